"""Bids recast as a set packing problem in integers, sorted into the rungs of the ladder.

A *rung* is a level that has bids, or level 0. A *row* is an item or a group, which at most one
winner may use. An *allocation* is a sorted tuple of bid indexes.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..rules.bids import Bid, exclusion_sets, lottery_number
from ..rules.money import to_units

Allocation = tuple[int, ...]


@dataclass(frozen=True)
class Ladder:
    amounts: list[int]
    lottery: list[int]
    rows: list[tuple[int, ...]]
    row_count: int
    # Rung r holds the bids before index ends[r].
    ends: list[int]
    # M1: the allocation that stays unless revenue strictly rises.
    standing: Allocation = ()
    # The rows that are groups and not items.
    groups: frozenset[int] = frozenset()

    @property
    def top(self) -> int:
        return len(self.ends) - 1

    def revenue(self, allocation: Allocation) -> int:
        return sum(self.amounts[bid] for bid in allocation)

    def luck(self, allocation: Allocation) -> int:
        return sum(self.lottery[bid] for bid in allocation)

    def rung_of(self, allocation: Allocation) -> int:
        """The lowest rung that holds all of `allocation`."""
        return bisect_right(self.ends, max(allocation)) if allocation else 0

    def is_packing(self, allocation: Allocation) -> bool:
        used = [row for bid in allocation for row in self.rows[bid]]
        return len(used) == len(set(used))

    @cached_property
    def revenue_ceiling(self) -> int:
        """A cheap bound on any revenue: each row at the best price per row offered for it."""
        best = [0] * self.row_count
        for amount, rows in zip(self.amounts, self.rows, strict=True):
            share = -(-amount // len(rows))
            for row in rows:
                best[row] = max(best[row], share)
        return sum(best)


def flat_ladder(amounts: list[int], rows: list[tuple[int, ...]], known: Allocation) -> Ladder:
    """One rung with no lottery, and an allocation to beat."""
    unit, row_count = math.gcd(*amounts) or 1, 1 + max(map(max, rows), default=0)
    small = [amount // unit for amount in amounts]
    return Ladder(small, [0] * len(rows), rows, row_count, [len(rows)], known)


# Three bids that conflict in pairs, to warm solvers up on: no relaxation settles them.
SAMPLE = Ladder([2, 2, 2], [1, 2, 3], [(0, 1), (1, 2), (0, 2)], 3, [3])


@dataclass(frozen=True)
class Encoding:
    """A ladder, and what is needed to read its answers as bids and money."""

    ladder: Ladder
    bids: list[Bid]
    levels: list[int]
    # Amounts are divided by their greatest common divisor, to keep solvers' numbers small.
    unit: int


def encode(
    bids: Sequence[Bid],
    *,
    decimals: int,
    seed: int | str,
    round_number: int,
    exclusive: bool,
    standing: Sequence[Bid] = (),
    rivals_count: bool = False,
) -> Encoding:
    """The same bids in any order give the same ladder.

    With `rivals_count`, a bid that another bidder beats is kept, as it may win without that one.
    """
    standing_bids = set(standing)
    chosen: list[tuple[Bid, int, int]] = []
    best_on: dict[object, tuple[int, int]] = {}
    for bid, units in sorted(
        ((b, to_units(b.amount, decimals)) for b in bids), key=_climbing_order
    ):
        # A bid that an earlier one beats on the very same rows can never win.
        claims = (bid.items, exclusion_sets(bid, exclusive), rivals_count and bid.bidder)
        rival = best_on.get(claims, (0, 0))
        stands = bool(standing_bids) and bid in standing_bids
        if units < rival[0] and not stands:
            continue
        score = (units, lottery_number(bid, seed, round_number))
        if score > rival or stands:
            best_on[claims] = max(score, rival)
            chosen.append((bid, *score))

    kept = [bid for bid, _, _ in chosen]
    row_of: dict[object, int] = {}
    rows = [
        tuple(row_of.setdefault(c, len(row_of)) for c in (*b.items, *exclusion_sets(b, exclusive)))
        for b in kept
    ]
    levels = sorted({0, *(bid.level for bid in kept)})
    bid_levels = [bid.level for bid in kept]
    unit = math.gcd(*(units for _, units, _ in chosen)) or 1
    index_of = {bid: index for index, bid in enumerate(kept)} if standing else {}
    ladder = Ladder(
        amounts=[units // unit for _, units, _ in chosen],
        lottery=[number for _, _, number in chosen],
        rows=rows,
        row_count=len(row_of),
        ends=[bisect_right(bid_levels, level) for level in levels],
        standing=tuple(sorted(index_of[bid] for bid in standing)),
        groups=frozenset(row for claim, row in row_of.items() if not isinstance(claim, str)),
    )
    return Encoding(ladder, kept, levels, unit)


def _climbing_order(entry: tuple[Bid, int]) -> tuple[object, ...]:
    bid, units = entry
    return bid.level, -units, bid.items, bid.bidder, bid.group or "", bid.more_groups
