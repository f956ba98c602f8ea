"""The question that every weighty column gets."""

from ..findings import Choice, quoted
from ..table import Offer

CHANGES_WINNER = "could change the winner"


def ask_about(column: int, offer: Offer, what: str, *choices: Choice) -> bool:
    name = quoted(offer.row.table.name_of(column))
    offer.row.fault(f"the column {name} {CHANGES_WINNER}: {what}", *choices)
    return True
