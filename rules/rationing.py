"""S3: one free bid on each item or open package. The ladder rations all others."""

from collections.abc import Sequence
from dataclasses import replace

from .bids import MAX_PRIORITY, Bid, Package, label


def extra_priorities(bids: Sequence[Bid]) -> dict[int, int]:
    """The priority that each unranked bid gets if it is not free, by its position in `bids`."""
    last: dict[str, int] = {}
    free: dict[tuple[str, Package], int] = {}
    extras: list[int] = []

    def order(at: int) -> tuple[object, ...]:
        bid = bids[at]
        return bid.amount.copy_negate(), bid.items, bid.group or "", bid.more_groups

    for at, bid in enumerate(bids):
        if bid.priority is not None:
            last[bid.bidder] = max(bid.priority, last.get(bid.bidder, 0))
        elif bid.more_groups:
            # Each further group ties it to other bids, as a further item would.
            extras.append(at)
        elif (rival := free.setdefault((bid.bidder, bid.items), at)) != at:
            free[bid.bidder, bid.items], extra = sorted((rival, at), key=order)
            extras.append(extra)

    priorities = {}
    for at in sorted(extras, key=order):
        bidder = bids[at].bidder
        priorities[at] = last[bidder] = min(last.get(bidder, 0) + 1, MAX_PRIORITY)
    return priorities


def rationed(bids: Sequence[Bid]) -> list[Bid]:
    """`bids` in the same order, as the ladder counts them."""
    ranked = list(bids)
    for at, priority in extra_priorities(bids).items():
        ranked[at] = replace(bids[at], priority=priority)
    return ranked


def rationing_notes(bids: Sequence[Bid]) -> list[str]:
    """A sentence for each bidder that has more unranked bids than are free."""
    given: dict[str, list[tuple[int, Bid]]] = {}
    for at, priority in extra_priorities(bids).items():
        given.setdefault(bids[at].bidder, []).append((priority, bids[at]))
    notes = []
    for bidder, extras in given.items():
        (first, bid), (last, _) = extras[0], extras[-1]
        example = f"{label(bid.items)} for {bid.amount:f}"
        which = (
            f"its bid on {example} takes priority {first}"
            if len(extras) == 1
            else f"{len(extras):,} further bids, from {example}, take priorities {first} to {last}"
        )
        notes.append(f"S3: {bidder} has one free bid on each item or open package, so {which}")
    return notes
