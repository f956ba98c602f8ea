"""The bids of a ladder as arrays, in the order in which the searches add them."""

from dataclasses import dataclass

import numpy as np

from ..ladder import Allocation, Ladder
from .compiled import Ints, bit_count, kernel

# The conflicts of this many bids take 32 MB. Higher rungs are left to the integer program.
MOST_BIDS = 16_384
_FIRST_STAGE_RUNGS = 64
# A bid this many times any before it would blur the relaxations of the rungs below.
_OUTSIZED = 1000


@dataclass(frozen=True)
class Graph:
    # The ladder's index of each bid here. Bids move only within their rung.
    original: Ints
    ends: list[int]
    amounts: Ints
    lottery: Ints
    # Bid b uses rows[starts[b]:starts[b + 1]]. Rows that constrain nothing are left out.
    starts: Ints
    rows: Ints
    row_count: int
    # A bit set for each bid, of the others that share a row with it.
    conflicts: Ints
    # For a bid on one item in at most one group, those two as nodes of a matching; else -1.
    sides: Ints

    def allocation(self, bids: Ints) -> Allocation:
        return tuple(sorted(self.original[bids].tolist()))


def stages(ladder: Ladder) -> list[int]:
    """How many rungs each of a series of graphs holds.

    Every bid in a graph costs its searches time. So that nobody can slow the lower rungs with
    bids that will never be counted, higher ones are let in only as the searches get there.
    """
    sizes, most, highest, start = [], _FIRST_STAGE_RUNGS, 0, 0
    for rung, end in enumerate(ladder.ends):
        dearest = max(ladder.amounts[start:end], default=0)
        if rung == most or 0 < highest * _OUTSIZED < dearest:
            sizes.append(rung)
            most = max(most, 4 * rung)
        highest, start = max(highest, dearest), end
    return [*sizes, len(ladder.ends)]


def build_graph(ladder: Ladder, rungs: int | None = None) -> Graph | None:
    """None if not even level 0 fits, or if sums could overflow."""
    ends = [end for end in ladder.ends[:rungs] if end <= MOST_BIDS]
    if not ends or sum(ladder.amounts[: ends[-1]]) >= 1 << 61:
        return None
    count = ends[-1]
    sizes = np.array([len(rows) for rows in ladder.rows[:count]], np.int64)
    rows = np.fromiter((row for rows in ladder.rows[:count] for row in rows), np.int64)
    starts = np.concatenate([[0], np.cumsum(sizes)])
    owner = np.repeat(np.arange(count), sizes)
    # Each bid keeps at least one row, which stops it from winning twice over.
    contested = np.bincount(rows)[rows] > 1
    contested[starts[:-1][np.bincount(owner, contested, count) == 0]] = True
    owner, (names, rows) = owner[contested], np.unique(rows[contested], return_inverse=True)

    def arrays(original: Ints) -> tuple[Ints, Ints, Ints]:
        moved = np.argsort(original)[owner]
        starts = np.concatenate([[0], np.cumsum(np.bincount(moved, minlength=count))])
        ordered = rows[np.argsort(moved, kind="stable")]
        return starts, ordered, _conflicts(starts, ordered, len(names))

    # Bids with many conflicts go last in their rung: they leave few candidates for their hunt.
    # Trifling bids go first, where they seldom need a hunt at all.
    amounts, lottery = (
        np.array(each[:count], np.int64) for each in (ladder.amounts, ladder.lottery)
    )
    degrees = _degrees(arrays(np.arange(count))[2])
    degrees[amounts < amounts.max(initial=0) // _OUTSIZED] = -1
    original = np.lexsort((degrees, np.searchsorted(ends, np.arange(count), side="right")))
    starts, ordered, conflicts = arrays(original)
    is_group = np.isin(names, list(ladder.groups))
    return Graph(
        original=original,
        ends=ends,
        amounts=amounts[original],
        lottery=lottery[original],
        starts=starts,
        rows=ordered,
        row_count=len(names),
        conflicts=conflicts,
        sides=_sides(starts, ordered, is_group.astype(np.int64)),
    )


def _sides(starts: Ints, rows: Ints, side_of_row: Ints) -> Ints:
    count = len(starts) - 1
    owner, side = np.repeat(np.arange(count), np.diff(starts)), side_of_row[rows]
    # A bid that lacks a row on one side gets a node of its own there.
    sides = np.repeat(len(side_of_row) + np.arange(count), 2).reshape(count, 2)
    sides[owner, side] = rows
    sides[np.bincount(2 * owner + side, minlength=2 * count).reshape(count, 2).max(axis=1) > 1] = -1
    return sides


@kernel
def _conflicts(starts: Ints, rows: Ints, row_count: int) -> Ints:
    count = len(starts) - 1
    words = (count + 63) >> 6
    users = np.zeros((row_count, words), np.int64)
    conflicts = np.zeros((count, words), np.int64)
    for bid in range(count):
        for at in range(starts[bid], starts[bid + 1]):
            users[rows[at], bid >> 6] |= 1 << (bid & 63)
    for bid in range(count):
        for at in range(starts[bid], starts[bid + 1]):
            for word in range(words):
                conflicts[bid, word] |= users[rows[at], word]
        conflicts[bid, bid >> 6] &= ~(1 << (bid & 63))
    return conflicts


@kernel
def _degrees(conflicts: Ints) -> Ints:
    degrees = np.zeros(len(conflicts), np.int64)
    for bid in range(len(conflicts)):
        for word in conflicts[bid]:
            degrees[bid] += bit_count(word)
    return degrees
