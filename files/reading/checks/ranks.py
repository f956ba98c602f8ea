"""A column headed "Rank" may be the bidder's order of its packages, or the office's of the bids."""

from collections import Counter

from ..cells.text import plain
from ..table import Offer, Table


def drop_evaluation_ranks(table: Table, offers: list[Offer]) -> None:
    """Only where the ranks cannot be priorities, and do follow the amounts."""
    column = table.roles.get("priority")
    if column is None or "priority" in table.source.options.columns:
        return
    if plain(table.headers[column]) == "preference":
        _check_preferences(table, column, offers)
    if plain(table.headers[column]) not in ("rank", "ranking"):
        return
    ranked = [offer for offer in offers if offer.priority is not None]
    repeats = any(count > 1 for count in Counter((o.bidder, o.priority) for o in ranked).values())
    if not repeats and all(offer.priority or not offer.is_package for offer in offers):
        return
    by_lots: dict[object, list[Offer]] = {}
    for offer in ranked:
        by_lots.setdefault(offer.contents, []).append(offer)
    sign = table.source.options.side.sign
    orders = [
        [o.priority or 0 for o in sorted(some, key=lambda o: (-sign * o.amount, o.priority))]
        for some in by_lots.values()
    ]
    is_by_amount = all(order == sorted(order) and order[0] == 1 for order in orders)
    if repeats and (is_by_amount or all(not offer.is_package for offer in offers)):
        del table.roles["priority"]
        table.note(
            f"the column {table.headers[column]!r} ranks bids against others', so it is not used"
        )
        for offer in offers:
            offer.priority = None


def _check_preferences(table: Table, column: int, offers: list[Offer]) -> None:
    """With no first choice in it, the column may hold percentages (P5)."""
    ranked = [offer for offer in offers if offer.priority]
    if ranked and all(offer.priority != 1 for offer in ranked):
        ranked[0].row.fault(
            "the column of preferences may rank packages, or be meant to favour bidders; a "
            "percentage in a bidder's favour belongs in a table of bidders",
            table.using(column, "priority", "use it as the priority"),
            table.ignoring(column, "leave it out"),
        )
