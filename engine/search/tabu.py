"""A tabu search for good allocations over all bids. It proves nothing."""

import numpy as np

from ..board import Board
from .compiled import Ints, has_bit, kernel, lowest_bit
from .graph import Graph

_WALK_STEPS = 2000


def wander(board: Board, graph: Graph) -> None:
    """Offer ever better allocations until the board stops."""
    seed = 0
    while not board.stopped and len(graph.amounts):
        seed += 1
        board.offer(graph.allocation(np.flatnonzero(walk(graph.amounts, graph.conflicts, seed))))


@kernel
def _flip(bid: int, sign: int, amounts: Ints, conflicts: Ints, gains: Ints) -> None:
    for word in range(conflicts.shape[1]):
        rest = conflicts[bid, word]
        while rest:
            gains[(word << 6) + lowest_bit(rest)] -= sign * amounts[bid]
            rest &= rest - 1


@kernel
def walk(amounts: Ints, conflicts: Ints, seed: int) -> Ints:
    """From a random start, keep letting in the bid that gains most over those it pushes out."""
    np.random.seed(seed)
    count = len(amounts)
    gains, barred_until = amounts.copy(), np.zeros(count, np.int64)
    inside, best = np.zeros(count, np.int64), np.zeros(count, np.int64)
    revenue = best_revenue = 0
    for step in range(_WALK_STEPS + count // 4):
        entering = np.random.randint(count)
        for bid in range(count if step > 2 and step % 100 else 0):
            if (
                not inside[bid]
                and barred_until[bid] <= step
                and (inside[entering] or gains[bid] > gains[entering])
            ):
                entering = bid
        if inside[entering]:
            continue
        revenue += gains[entering]
        for bid in range(count):
            if inside[bid] and has_bit(conflicts[entering], bid):
                inside[bid], barred_until[bid] = 0, step + 5 + np.random.randint(10)
                _flip(bid, -1, amounts, conflicts, gains)
        inside[entering] = 1
        _flip(entering, 1, amounts, conflicts, gains)
        if revenue > best_revenue:
            best_revenue, best = revenue, inside.copy()
    return best
