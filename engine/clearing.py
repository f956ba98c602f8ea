"""Clearing one round: hand its ladder to a worker, hold the deadline, and recheck the answer."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..rules.bids import Bid
from ..rules.errors import InputError
from ..rules.money import from_units, total
from ..rules.names import natural_key
from ..rules.result import Level, Result, check_result
from .board import STANDING, Completion, Found, Span
from .jobs import AUTO, SEARCHES, ClearingError, DeadlineError, Failed, Incumbent, Job
from .ladder import Allocation, Encoding, Ladder, encode
from .pool import SolverPool, Worker
from .twins import canonical_winners

DEFAULT_SOLVER = AUTO
# The integer program clears this many bids in less time than the searches take to load.
_FEW_BIDS = 60
# A longer run of levels with one revenue, as after a huge priority, is listed by its two ends.
_LONGEST_LISTED = 1000
# S5: how far past the deadline level 0 may run before the round fails.
LEVEL_ZERO_OVERRUN_SECONDS = 60.0
# Kept back from the deadline to kill the worker.
_STOPPING_SECONDS = 0.02

OnLevel = Callable[[Level], None]


@dataclass(frozen=True)
class Task:
    """One round to clear. Its bids have passed the rules."""

    bids: Sequence[Bid]
    items: Sequence[str]
    decimals: int
    deadline: float | None
    seed: int | str
    round: int = 1
    standing: Sequence[Bid] = ()
    exclusive: bool = False
    max_level: int | None = None
    every_level: bool = False
    solver: str = DEFAULT_SOLVER
    best_found: bool = False


def check_solver(name: str, installed: Sequence[str]) -> str:
    if name.lower() not in installed:
        raise InputError(
            f"no solver named {name!r} is installed; choose from {', '.join(installed)}"
        )
    return name.lower()


def _prepare(worker: Worker, name: str, bid_count: int) -> str:
    solver = check_solver(name, worker.solvers)
    if solver in SEARCHES or (solver == AUTO and bid_count > _FEW_BIDS):
        worker.load_searches()
    return solver


def _next_message(worker: Worker, seconds: float, cancelled: threading.Event | None) -> object:
    if cancelled and cancelled.is_set():
        raise ClearingError("the clearing was called off")
    message = worker.receive(min(seconds, 0.1))
    if isinstance(message, Failed):
        # Any levels proven so far would be a ladder cut short by our own fault.
        raise ClearingError(message.reason)
    return message


def prove_revenue(
    ladder: Ladder, solver: str, seconds: float, pool: SolverPool, cancelled: threading.Event | None
) -> Allocation:
    """Any best allocation of a ladder with one rung."""
    ends_at = time.monotonic() + seconds
    with pool.lease() as worker:
        worker.send(Job(ladder, _prepare(worker, solver, len(ladder.amounts)), revenue_only=True))
        while (left := ends_at - time.monotonic()) > 0:
            if isinstance(message := _next_message(worker, left, cancelled), Completion):
                return message.winners.allocation
        raise DeadlineError


def clear_task(
    task: Task,
    pool: SolverPool,
    on_level: OnLevel | None = None,
    cancelled: threading.Event | None = None,
) -> Result:
    with pool.lease() as worker:
        solver = _prepare(worker, task.solver, len(task.bids))
        started = time.monotonic()
        climb = _Climb(task, on_level)
        stop_at = math.inf if task.deadline is None else started + task.deadline - _STOPPING_SECONDS
        left = stop_at - time.monotonic()
        worker.send(Job(climb.encoding.ladder, solver, task.every_level, left, task.best_found))
        climb.follow(worker, stop_at, cancelled)
        seconds = time.monotonic() - started
    return climb.result(seconds)


class _Climb:
    """The progress of one worker, read back as levels, money and bids."""

    def __init__(self, task: Task, on_level: OnLevel | None) -> None:
        self._task = task
        self._on_level = on_level
        self._count = max((bid.level for bid in task.bids), default=0)
        self._last = self._count if task.max_level is None else min(self._count, task.max_level)
        self._levels: list[Level] = []
        self._completion: Completion | None = None
        self._incumbent: Incumbent | None = None
        self.encoding: Encoding = encode(
            [bid for bid in task.bids if bid.level <= self._last],
            decimals=task.decimals,
            seed=task.seed,
            round_number=task.round,
            exclusive=task.exclusive,
            standing=task.standing,
        )

    def follow(self, worker: Worker, stop_at: float, cancelled: threading.Event | None) -> None:
        while self._completion is None or self._completion.rung < self.encoding.ladder.top:
            overrun = 0 if self._completion else LEVEL_ZERO_OVERRUN_SECONDS
            left = stop_at + overrun - time.monotonic()
            if left <= 0 and self._completion is None:
                raise DeadlineError(f"S5: level 0 was not proven {overrun:g} s after the deadline")
            if left <= 0:
                worker.kill()
                return
            match _next_message(worker, left, cancelled):
                case Incumbent() as incumbent:
                    self._incumbent = incumbent
                case Completion() as completion:
                    self._completion = completion
                    for span in completion.spans:
                        self._note(span)

    def _note(self, span: Span) -> None:
        revenue = self._money(span.revenue)
        first, last = self.encoding.levels[span.first], self._top_level_of(span.last)
        for number in range(first, last + 1) if last - first < _LONGEST_LISTED else (first, last):
            self._levels.append(Level(number, revenue, span.method))
            if self._on_level:
                self._on_level(self._levels[-1])

    def _top_level_of(self, rung: int) -> int:
        """Levels that add no bid worth counting are complete with the rung below them."""
        levels = self.encoding.levels
        return levels[rung + 1] - 1 if rung + 1 < len(levels) else self._last

    def _money(self, revenue: int) -> Decimal:
        return from_units(revenue * self.encoding.unit, self._task.decimals)

    def result(self, seconds: float) -> Result:
        task, completion = self._task, self._completion
        assert completion is not None
        ladder, found, incumbent = self.encoding.ladder, completion.winners, self._incumbent
        bound = gap = None
        if incumbent and completion.rung < ladder.top:
            if (revenue := ladder.revenue(incumbent.allocation)) > found.revenue:
                found = Found(ladder.rung_of(incumbent.allocation), revenue, incumbent.allocation)
            bound, gap = self._money(incumbent.bound), round(1 - found.revenue / incumbent.bound, 6)
        winners = [self.encoding.bids[index] for index in found.allocation]
        if found.rung != STANDING:
            winners = canonical_winners(winners, task.bids, task.exclusive)
        winners.sort(key=lambda bid: (natural_key(bid.bidder), natural_key(bid.items[0])))
        payments: dict[str, Decimal] = {}
        for bid in winners:
            payments[bid.bidder] = total([bid.amount], payments.get(bid.bidder, self._money(0)))
        sold = {item for bid in winners for item in bid.items}
        reached = self._top_level_of(completion.rung)
        result = Result(
            revenue=self._money(found.revenue),
            level_reached=reached,
            level_needed=self.encoding.levels[max(0, found.rung)]
            if bound is None
            else max((b.level for b in winners), default=0),
            level_count=self._count,
            complete=reached == self._count,
            seconds=round(seconds, 4),
            winners=tuple(winners),
            payments=payments,
            unsold=tuple(item for item in task.items if item not in sold),
            levels=tuple(self._levels),
            proven=bound is None,
            bound=bound,
            gap=gap,
        )
        try:
            check_result(result, task.bids, task.exclusive)
        except InputError as error:
            raise ClearingError(f"the solver's answer failed the recheck: {error}") from error
        return result
