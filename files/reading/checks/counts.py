"""A column that says how many a bid is for, where lots come in several units (P3)."""

import re

from ..cells.amounts import rough_value
from ..cells.text import plain, shown
from ..cells.words import COUNT
from ..table import Offer, Table
from .asking import ask_about

_HOW_MANY = re.compile(
    rf"{COUNT.pattern}|\b(units?|count|how many|blocks|pieces|pcs|volume|loads|shares|tons?|tonnes?"
    r"|mwh?|(no|number) of \w+)$",
    re.IGNORECASE,
)


def check_counts(table: Table, column: int, offers: list[Offer]) -> bool:
    """True if the column has been asked about."""
    quantities = table.source.quantities
    if not quantities or not _HOW_MANY.search(plain(table.headers[column])):
        return False
    for offer in offers:
        cell = offer.row.cells[column]
        is_plain = not offer.counts and not quantities.keys().isdisjoint(offer.lots)
        if is_plain and rough_value(cell) not in (None, 0, 1):
            return ask_about(
                column,
                offer,
                f"{offer.bidder} may be bidding for {shown(cell)} and not for one",
                table.using(column, "count", "take it as how many, with the amount for them all"),
                table.using(
                    column, "priced count", "take it as how many, with the amount for each"
                ),
                table.ignoring(column, "leave it out"),
            )
    return False
