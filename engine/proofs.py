"""Completing one rung with integer programs: its revenue, its needed level, and its lottery."""

from collections.abc import Sequence
from operator import attrgetter

from .board import STANDING, Board, Found
from .ladder import Allocation
from .program import Program
from .solvers import OutOfTimeError

# Large amounts make long digit programs, which solvers find hard to get right. Listing a few
# dozen contenders first leaves those programs to auctions with a great many ties.
_MOST_CONTENDERS = 40


class Prover:
    def __init__(self, board: Board, solver: str) -> None:
        self._board = board
        self._solver = solver
        self._program = Program(board.ladder, solver)
        self._goal = 0

    def complete(self, rung: int, by: float) -> None:
        """Raises `OutOfTimeError` at the time `by`, or once another method has got there."""
        board, self._goal, self._program.by = self._board, rung, by
        self._prove(rung)
        while board.winners(rung) is None:
            best = board.best(rung)
            if self._list_contenders(best.rung, best):
                continue
            if board.is_needed(best):
                board.settle(self._program.luckiest(best.rung, best.revenue))
            else:
                self._prove(best.rung - 1)

    def bound(self, rung: int) -> None:
        self._board.limit(rung, self._program.relaxed_bound(rung), self._solver)

    def _prove(self, rung: int) -> None:
        board, program = self._board, self._program
        if board.is_proven(rung):
            return
        known = board.best(rung)
        better = self._best(rung, known.revenue + 1 - program.margin(known.revenue))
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
        if board.stopped or board.reached >= self._goal:
            raise OutOfTimeError
        try:
            return self._program.best(rung, at_least, other_than, board.highest_short_of(at_least))
        except OutOfTimeError as late:
            board.offer(late.allocation)
            raise
