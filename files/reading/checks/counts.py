"""A column that says how many a bid is for, where lots come in several units (P3)."""

import re

from ..cells.amounts import rough_value
from ..cells.text import plain, shown
from ..cells.words import COUNT, PER_UNIT
from ..table import Offer, Table
from .asking import ask_about

_HOW_MANY = re.compile(
    rf"{COUNT.pattern}|\b(units?|count|how many|blocks|pieces|pcs|volume|loads|shares|tons?|tonnes?"
    r"|mwh?|(no|number) of)\b",
    re.IGNORECASE,
)


def check_counts(table: Table, column: int, offers: list[Offer]) -> bool:
    """True if the column has been asked about."""
    quantities = table.source.quantities
    header = plain(table.headers[column])
    is_a_price = PER_UNIT.search(header) or re.search(r"\b(price|cost|amount|value)\b", header)
    if not quantities or is_a_price or not _HOW_MANY.search(header):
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
