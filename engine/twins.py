"""Choosing among twins: bids alike in bidder, items and amount, which no lottery can tell apart."""

from collections.abc import Sequence

from ..rules.bids import Bid, can_win_together, exclusion_sets


def canonical_winners(winners: Sequence[Bid], bids: Sequence[Bid], exclusive: bool) -> list[Bid]:
    """The same winners, each as the twin that the bids alone decide, whichever a solver took."""
    needed = max((bid.level for bid in winners), default=0)
    twins: dict[object, list[Bid]] = {(b.bidder, b.items, b.amount): [] for b in winners}
    for bid in bids:
        if bid.level <= needed and (key := (bid.bidder, bid.items, bid.amount)) in twins:
            twins[key].append(bid)
    options = sorted(twins.values(), key=lambda alike: alike[0].items)
    for alike in options:
        alike.sort(key=lambda bid: (bid.level, bid.group or "", bid.more_groups))

    # A matching of winners to groups, by augmenting paths. One exists: the solver found it.
    chosen: dict[int, Bid] = {}
    holder: dict[object, int] = {}
    for start in range(len(options)):
        came_from: dict[object, tuple[int, Bid]] = {}
        frontier, free = [start], None
        for winner in frontier:
            for bid in options[winner]:
                slot = exclusion_sets(bid, exclusive) or bid.items
                if free is None and slot not in came_from:
                    came_from[slot] = (winner, bid)
                    if slot in holder:
                        frontier.append(holder[slot])
                    else:
                        free = slot
        while free is not None:
            winner, bid = came_from[free]
            left = chosen.get(winner)
            holder[free], chosen[winner] = winner, bid
            free = left and (exclusion_sets(left, exclusive) or left.items)
    # The matching cannot see that bids in several groups each may share just one of them.
    return list(chosen.values() if can_win_together(chosen.values(), exclusive) else winners)
