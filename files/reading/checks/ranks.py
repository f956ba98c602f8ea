"""A column headed "Rank" may be the bidder's order of its packages, or the office's of the bids."""

from collections import Counter

from ..cells.text import plain
from ..table import Offer, Table


def drop_evaluation_ranks(table: Table, offers: list[Offer]) -> None:
    """Only where the ranks cannot be priorities, and do follow the amounts."""
    column = table.roles.get("priority")
    if column is None or "priority" in table.source.options.columns:
        return
    if plain(table.headers[column]) not in ("rank", "ranking"):
        return
    ranked = [offer for offer in offers if offer.priority is not None]
    repeats = any(count > 1 for count in Counter((o.bidder, o.priority) for o in ranked).values())
    if not repeats and all(offer.priority or len(offer.lots) < 2 for offer in offers):
        return
    by_lots: dict[frozenset[str], list[Offer]] = {}
    for offer in ranked:
        by_lots.setdefault(frozenset(offer.lots), []).append(offer)
    orders = [
        [o.priority or 0 for o in sorted(some, key=lambda o: (-o.amount, o.priority))]
        for some in by_lots.values()
    ]
    is_by_amount = all(order == sorted(order) and order[0] == 1 for order in orders)
    if repeats and (is_by_amount or all(len(offer.lots) < 2 for offer in offers)):
        del table.roles["priority"]
        table.note(
            f"the column {table.headers[column]!r} ranks bids against others', so it is not used"
        )
        for offer in offers:
            offer.priority = None
