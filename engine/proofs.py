"""Completing one rung with integer programs: its revenue, its needed level, and its lottery."""

from collections.abc import Sequence
from operator import attrgetter

from .board import STANDING, Board, Found
from .interrupts import give_up_when
from .ladder import Allocation
from .program import Program
from .solvers import OutOfTimeError

# Large amounts make long digit programs, which solvers find hard to get right. Listing a few
# dozen contenders first leaves those programs to auctions with a great many ties.
_MOST_CONTENDERS = 40
# After a long skip there is no good revenue to beat. Aiming just under the relaxation's bound
# rules most bids out, and on easy auctions it succeeds.
_HOPE = 0.996


class Prover:
    def __init__(self, board: Board, solver: str) -> None:
        self._board = board
        self._solver = solver
        self._program = Program(board.ladder, solver)

    def complete(self, rung: int, by: float) -> None:
        """Raises `OutOfTimeError` at the time `by`, or once another method has got there."""
        board, self._program.by = self._board, by
        give_up_when(lambda: board.stopped or board.reached >= rung)
        self._prove(rung)
        best = board.best(rung)
        if board.winners(rung) or self._list_contenders(best.rung, best):
            return
        while not board.is_needed(best := board.best(rung)):
            self._match(best.rung - 1, best.revenue)
        if board.winners(rung) is None:
            board.settle(self._program.luckiest(best.rung, best.revenue))

    def _match(self, rung: int, revenue: int) -> None:
        """Find out whether `rung` earns `revenue`, which is the most that it can."""
        if self._program.margin(revenue):
            self._prove(rung)
        elif allocation := self._best(rung, revenue):
            self._board.offer(allocation)
        else:
            self._board.limit(rung, revenue - 1, self._solver)

    def bound(self, rung: int) -> None:
        give_up_when(lambda: False)
        self._board.limit(rung, self._program.relaxed_bound(rung), self._solver)

    def _prove(self, rung: int) -> None:
        board, program = self._board, self._program
        if board.is_proven(rung):
            return
        known = board.best(rung)
        better, hope = None, int(program.relaxed_bound(rung) * _HOPE)
        if known.revenue < 0.8 * hope:
            better = self._best(rung, hope)
        better = better or self._best(rung, known.revenue + 1 - program.margin(known.revenue))
        best = max(known, board.offer(better or ()), key=attrgetter("revenue"))
        if program.margin(best.revenue):
            if self._list_contenders(rung, best):
                return
            while (better := program.exactly_better(rung, best.revenue)) is not None:
                best = board.offer(better)
        board.limit(rung, best.revenue, self._solver)

    def _list_contenders(self, rung: int, best: Found) -> bool:
        """Try to list the allocations of `rung` that come near `best`, to judge them exactly."""
        board, ladder = self._board, self._board.ladder
        near = best.revenue - 2 * self._program.margin(best.revenue)
        contenders = [best]
        while rival := self._best(rung, near, [each.allocation for each in contenders]):
            contenders.append(board.offer(rival))
            if len(contenders) > (1 if self._program.has_small_amounts else _MOST_CONTENDERS):
                return False
        winner = max(contenders, key=lambda c: (c.revenue, -c.rung, ladder.luck(c.allocation)))
        if winner.revenue > board.best(STANDING).revenue:
            board.settle(winner.allocation)
            if winner.rung > 0:
                board.limit(winner.rung - 1, winner.revenue - 1, self._solver)
        board.limit(rung, winner.revenue, self._solver)
        return True

    def _best(
        self, rung: int, at_least: int, other_than: Sequence[Allocation] = ()
    ) -> Allocation | None:
        board = self._board
        try:
            return self._program.best(rung, at_least, other_than, board.highest_short_of(at_least))
        except OutOfTimeError as late:
            board.offer(late.allocation)
            raise
