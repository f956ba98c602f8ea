"""P3's least squares once more, in long decimals, for bids on many units.

Squares of counts in the thousands swamp floating point, which then mistakes what binds. With 320
digits, each aim can simply outweigh the next beyond all doubt, in one sum of squares.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Context, Decimal, localcontext
from typing import NamedTuple

from .problem import Entries

_DIGITS = 320
_NEARNESS, _LOSERS, _WINNERS, _BOUNDS = (Decimal(10) ** (40 * rank) for rank in range(4))
# Far below what the lightest aim can move a bound by, and far above roundoff.
_SETTLED = Decimal("1e-150")
# Multiplications, not seconds, so that every machine stops at the same place.
_WORK_LIMIT = 3_000_000


class _Square(NamedTuple):
    """The weighted square of how far a sum falls short of `target`, or misses it `either_way`."""

    weight: Decimal
    entries: Entries
    target: int
    either_way: bool = False


def polished(
    start: Sequence[float],
    winners: Iterable[tuple[Entries, Sequence[int]]],
    losers: Iterable[tuple[Entries, int]],
    room: Sequence[float],
    last: Sequence[int],
) -> list[float] | None:
    """The markups that `start` is a guess at, or None if they are too tangled to find so."""
    squares = [_Square(_LOSERS, entries, gap) for entries, gap in losers]
    for entries, budgets in winners:
        squares += (_Square(_WINNERS, entries, budget) for budget in budgets)
        squares.append(_Square(_BOUNDS, [(at, -count) for at, count in entries], -min(budgets)))
    for at, (most, before) in enumerate(zip(room, last, strict=True)):
        squares += (_Square(_NEARNESS, [(at, 1)], before, True), _Square(_BOUNDS, [(at, 1)], 0))
        if math.isfinite(most):
            squares.append(_Square(_BOUNDS, [(at, -1)], -int(most)))
    with localcontext(Context(prec=_DIGITS)):
        try:
            return [float(markup) for markup in _Newton(squares).minimise(map(Decimal, start))]
        except _TooTangledError:
            return None


class _TooTangledError(Exception):
    pass


class _Newton:
    def __init__(self, squares: Sequence[_Square]) -> None:
        self.squares, self.work = squares, 0

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > _WORK_LIMIT:
            raise _TooTangledError

    def _sums(self, vector: Sequence[Decimal]) -> Iterator[Decimal]:
        for square in self.squares:
            self._spend(len(square.entries) + 4)
            yield sum((count * vector[at] for at, count in square.entries), Decimal(0))

    def minimise(self, start: Iterable[Decimal]) -> list[Decimal]:
        point = list(start)
        while True:
            short = [s.target - has for s, has in zip(self.squares, self._sums(point), strict=True)]
            step = self._step(short, len(point))
            if max(map(abs, step)) < _SETTLED:
                return point
            length = self._best_length(short, list(self._sums(step)))
            point = [at + length * by for at, by in zip(point, step, strict=True)]

    def _step(self, short: Sequence[Decimal], size: int) -> list[Decimal]:
        """To the least of the squares that count now."""
        system: dict[int, dict[int, Decimal]] = {at: {} for at in range(size)}
        pull = [Decimal(0)] * size
        for (weight, entries, _, either_way), missing in zip(self.squares, short, strict=True):
            if either_way or missing > 0:
                self._spend(len(entries) ** 2)
                for at, count in entries:
                    pull[at] += weight * count * missing
                    for other, times in entries:
                        system[at][other] = system[at].get(other, 0) + weight * (count * times)
        # Eliminating the shortest row first keeps the others short.
        eliminated = []
        while system:
            at = min(system, key=lambda each: len(system[each]))
            row = system.pop(at)
            pivot = row.pop(at)
            self._spend(len(row) ** 2 + len(system) // 16)
            for other in row:
                changed = system[other]
                share = changed.pop(at) / pivot
                pull[other] -= share * pull[at]
                for column, value in row.items():
                    changed[column] = changed.get(column, 0) - share * value
            eliminated.append((at, pivot, row))
        for at, pivot, row in reversed(eliminated):
            pull[at] = (pull[at] - sum(value * pull[other] for other, value in row.items())) / pivot
        return pull

    def _best_length(self, short: Sequence[Decimal], moved: Sequence[Decimal]) -> Decimal:
        """The slope along a step is linear, but for kinks where a square starts or stops."""
        fall, bend, kinks = Decimal(0), Decimal(0), []
        for square, missing, by in zip(self.squares, short, moved, strict=True):
            counts, pace = square.either_way or missing > 0, square.weight * by
            if counts:
                fall, bend = fall + pace * missing, bend + pace * by
            if not square.either_way and (by > 0 if counts else by < 0):
                kinks.append((missing / by, -pace if counts else pace, missing, by))
        for length, pace, missing, by in sorted(kinks):
            if fall <= bend * length:
                break
            fall, bend = fall + pace * missing, bend + pace * by
        return fall / bend
