"""The integer program as a method: which rung to try next, and for how long."""

import math
import threading
import time

from . import solvers
from .board import Board
from .jobs import Job
from .proofs import Prover

# The share of the time to spend on trying the top rung outright.
_LEAP_SHARE = 0.12
# After losing a race to the searches, it rests this many times as long as it had worked.
_REST_FACTOR = 10


class Climber:
    def __init__(
        self, board: Board, job: Job, solver: str, resting: threading.Event | None = None
    ) -> None:
        self._board = board
        self._job = job
        self._solver = solver
        self._resting = resting
        self._ends_at = time.monotonic() + job.seconds

    @property
    def _left(self) -> float:
        return self._ends_at - time.monotonic()

    def run(self, leaps: bool = True) -> None:
        try:
            self._prover = Prover(self._board, self._solver)
            self._climb(leaps)
        finally:
            if self._resting:
                self._resting.set()

    def leap(self) -> None:
        """Spend all the time on the top rung."""
        self._prover = Prover(self._board, self._solver)
        self._complete(self._board.ladder.top)

    def _climb(self, leaps: bool) -> None:
        board, job, top = self._board, self._job, self._board.ladder.top
        may_skip = not job.every_level and solvers.has_time_limit(self._solver)
        if job.seconds == math.inf and not job.every_level:
            self._complete(top)
            return
        self._complete(0)
        if job.best_found:
            self._improve_top()
        elif may_skip and leaps:
            self._complete(top, _LEAP_SHARE * self._left)

        stride, longest = 1, 0.0
        while not board.stopped and board.reached < top:
            rung, started = min(top, board.reached + stride), time.monotonic()
            limit = math.inf if stride == 1 else self._left / 2
            # Beside the searches, an attempt that is being outrun must end to free its core.
            if self._resting and may_skip:
                limit = min(limit, max(4 * longest, self._left / 30))
            won = self._complete(rung, limit)
            seconds = time.monotonic() - started
            longest = max(longest, seconds)
            if self._resting and not won and board.reached >= rung - stride + 1:
                self._rest(_REST_FACTOR * seconds)
            # Rungs get harder geometrically, so strides grow only while attempts are cheap.
            cheap = may_skip and won and seconds < self._left / 25
            stride = 2 * stride if cheap else max(1, stride // 2)

    def _improve_top(self) -> None:
        """In ever longer attempts, since a solver that overruns the deadline reports nothing."""
        top, seconds = self._board.ladder.top, self._left / 10
        self._prover.bound(top)
        while not self._board.stopped and self._left > seconds and not self._complete(top, seconds):
            seconds = max(0.1, min(3 * seconds, 0.7 * self._left))

    def _complete(self, rung: int, seconds: float = math.inf) -> bool:
        """Whether this method completed `rung` in time, and before any other did."""
        try:
            self._prover.complete(rung, time.monotonic() + seconds)
        except solvers.OutOfTimeError:
            return False
        return self._board.advance(rung)

    def _rest(self, seconds: float) -> None:
        assert self._resting is not None
        self._resting.set()
        self._board.stopping.wait(seconds)
        self._resting.clear()
