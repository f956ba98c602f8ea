"""Which rungs a method attempts: the top, and a *safe* one that looks provable soon.

An attempt that is set aside keeps its work, and may be taken up again. In the early part of the
time no choice depends on the deadline, so a ladder that is finished then under one deadline is
finished as soon under any other. After that, the safe rung is the highest that fits the time left.
"""

import math
import time
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from .board import Board
from .pace import Effort, Pace
from .schedule import Claim, Clock, Work

_EARLY_PART = 0.4
# The top's share of a method's time, by whether it looks in reach.
_HOPEFUL, _DOUBTFUL = 0.7, 0.08
# Early on, in reach means within this many times the work done so far.
_PATIENCE = 30
# Early on, a leap may cost this many times the last one, or this share of the time so far.
_GROWTH, _SHARE_OF_PAST = 4, 0.25
# Later, it may cost this share of the time left. Forecasts err on the hopeful side.
_SHARE_OF_REST = 0.5
# A leap is set aside once it looks this many times as dear as was allowed.
_OVERRUN = 3
# However quick the last leap was, the next adds no more bids than it had, and these.
_FIRST_BIDS = 100
_LEVEL_ZERO_SECONDS = 0.2


class Attempt(Work, Protocol):
    """Work that ends in one rung being complete."""

    is_finished: bool

    def drop(self) -> None: ...


@dataclass(frozen=True)
class Habits:
    # The highest rung that it can take.
    highest: int
    # The least that an attempt costs, in seconds.
    overhead: float
    threads: int = 1
    # Without these two it takes each rung in turn.
    tries_top: bool = True
    skips: bool = True
    # When the safe track may start, and the top. None is once level 0 is in hand, or is slow.
    safe_from: float = 0
    top_from: float | None = None
    # For this many seconds the top has a share of its own, however the method is doing.
    trial: float = 0


class _Leap:
    def __init__(self, attempt: Attempt, bids: int) -> None:
        self.attempt = attempt
        self._bids = bids
        self._seconds = 0.0
        self._under_way: list[float] = []

    @property
    def width(self) -> int:
        return self.attempt.width

    @property
    def effort(self) -> Effort:
        now = time.monotonic()
        return Effort(self._bids, self._seconds + sum(now - each for each in self._under_way[:]))

    def advance(self, seconds: float) -> None:
        self._under_way.append(started := time.monotonic())
        self.attempt.advance(seconds)
        self._seconds += time.monotonic() - started
        self._under_way.remove(started)


class Leaps:
    def __init__(
        self, board: Board, clock: Clock, attempt: Callable[[int], Attempt], habits: Habits
    ) -> None:
        self._board = board
        self._clock = clock
        self._attempt = attempt
        self._habits = habits
        self._pace = Pace(habits.overhead)
        self._open: dict[int, _Leap] = {}
        self._safe, self._allowed = -1, 0.0

    def forecast(self, rung: int) -> float:
        if rung > self._habits.highest:
            return math.inf
        efforts = {each: leap.effort for each, leap in self._open.items()}
        whole = self._pace.forecast(self._board.ladder.ends[rung], efforts.values())
        return whole - (efforts[rung].seconds if rung in efforts else 0)

    def claims(self, favour: float) -> list[Claim] | None:
        habits, reached, top = self._habits, self._board.reached, self._board.ladder.top
        self._forget_up_to(reached)
        if reached >= habits.highest:
            return None
        claims, share, highest = [], favour, habits.highest
        if habits.tries_top and highest == top and self._is_top_due():
            highest -= 1
            own = favour * (self._top_share(favour) if reached < highest else 1)
            on_trial = self._leap(top).effort.seconds < habits.trial
            claims.append(Claim("top", self._leap(top), 1 if on_trial else own))
            share -= own
        if reached < highest and self._clock.elapsed >= habits.safe_from:
            claims.append(Claim("safe", self._leap(self._choose(reached, highest, share)), share))
        return claims

    def close(self) -> None:
        for leap in self._open.values():
            leap.attempt.drop()

    def _leap(self, rung: int) -> _Leap:
        if rung not in self._open:
            self._open[rung] = _Leap(self._attempt(rung), self._board.ladder.ends[rung])
        return self._open[rung]

    def _forget_up_to(self, reached: int) -> None:
        leaps = [self._open.pop(rung) for rung in sorted(self._open) if rung <= reached]
        for leap in leaps:
            note = (
                self._pace.note_finished if leap.attempt.is_finished else self._pace.note_overtaken
            )
            note(leap.effort)
            leap.attempt.drop()

    def _is_top_due(self) -> bool:
        if self._habits.top_from is not None:
            return self._clock.elapsed >= self._habits.top_from
        return self._board.reached >= 0 or self._clock.elapsed > _LEVEL_ZERO_SECONDS

    @property
    def _is_early(self) -> bool:
        return self._clock.elapsed < _EARLY_PART * self._clock.seconds

    def _budget(self, share: float) -> float:
        """The seconds of work that a track with this share gets before the deadline."""
        return self._clock.left * min(self._habits.threads, share * self._clock.cores)

    def _top_share(self, favour: float) -> float:
        clock = self._clock
        early = _PATIENCE * (clock.elapsed * clock.cores + 0.1)
        most = early if self._is_early else self._budget(favour)
        return _HOPEFUL if self.forecast(self._board.ladder.top) <= most else _DOUBTFUL

    def _choose(self, reached: int, highest: int, share: float) -> int:
        if reached < 0 or not self._habits.skips:
            return reached + 1
        most = _OVERRUN * self._allowed if self._is_early else self._budget(share)
        if reached < self._safe <= highest and self.forecast(self._safe) <= most:
            return self._safe
        if self._is_early:
            last = max(self._pace.latest.seconds if self._pace.latest else 0, self._habits.overhead)
            self._allowed = max(_GROWTH * last, _SHARE_OF_PAST * self._clock.elapsed)
        else:
            self._allowed = _SHARE_OF_REST * most
        ends = self._board.ladder.ends
        highest = min(highest, bisect_right(ends, 2 * ends[reached] + _FIRST_BIDS) - 1)
        rungs = range(reached + 2, highest + 1)
        self._safe = reached + 1 + bisect_right(rungs, self._allowed, key=self.forecast)
        return self._safe
