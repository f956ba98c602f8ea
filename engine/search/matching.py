"""The best choice among bids on single items, by revenue and then by lottery.

Each such bid joins an item to a group, so the choice is a bipartite matching. Branching would
visit every tie, and one bidder's equal bids in k groups can make 2**k of them.
"""

import numpy as np

from .compiled import Ints, kernel


@kernel
def best_matching(bids: Ints, sides: Ints, amounts: Ints, lottery: Ints) -> Ints:
    """Those of `bids` that win. `sides` holds each bid's item and group, as numbered nodes."""
    nodes = 1 + sides.max()
    chosen = np.zeros(len(bids), np.bool_)
    matched = np.zeros(nodes, np.bool_)
    # The best alternating path to each node: its gain, its luck, and the bid that it came by.
    gain, luck, via = (
        np.zeros(nodes, np.int64),
        np.zeros(nodes, np.int64),
        np.zeros(nodes, np.int64),
    )
    seen = np.zeros(nodes, np.bool_)
    while True:
        for bid in bids:
            for side in range(2):
                node = sides[bid, side]
                seen[node] = side == 0 and not matched[node]
                gain[node], luck[node], via[node] = 0, 0, -1
        improved = True
        while improved:
            improved = False
            for at, bid in enumerate(bids):
                side = 1 if chosen[at] else 0
                start, end, sign = sides[bid, side], sides[bid, 1 - side], 1 - 2 * side
                score = (gain[start] + sign * amounts[bid], luck[start] + sign * lottery[bid])
                if seen[start] and (not seen[end] or score > (gain[end], luck[end])):
                    gain[end], luck[end] = score
                    seen[end], via[end], improved = True, at, True
        last, best = -1, (0, 0)
        for bid in bids:
            node = sides[bid, 1]
            score = (int(gain[node]), int(luck[node]))
            if seen[node] and not matched[node] and score > best:
                last, best = node, score
        if last < 0:
            return bids[chosen]
        matched[last] = True
        while via[last] >= 0:
            at = via[last]
            last = sides[bids[at], 1 if chosen[at] else 0]
            chosen[at] = not chosen[at]
        matched[last] = True
