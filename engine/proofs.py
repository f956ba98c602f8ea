"""Completing one rung with integer programs: its revenue, its needed level, and its lottery."""

from collections.abc import Iterator, Sequence

from .board import STANDING, Board, Found
from .interrupts import give_up_when
from .ladder import Allocation
from .program import Program, margin_for
from .relaxation import Relaxation
from .solvers import OutOfTimeError, has_zero_gap

# Large amounts make long digit programs, which solvers find hard to get right. Listing a few
# dozen contenders first leaves those programs to auctions with a great many ties.
_MOST_CONTENDERS = 40
# After a long skip there is no good revenue to beat. Aiming this share under the relaxation's
# bound rules most bids out, and on easy auctions it succeeds.
_HOPE = 0.004


class Prover:
    def __init__(self, board: Board, solver: str) -> None:
        self._board = board
        self._solver = solver
        self._relaxation = Relaxation(board.ladder)

    def complete(self, rung: int, by: float) -> None:
        """Raises `OutOfTimeError` at the time `by`, or once another method has got there."""
        board, self._relaxation.by = self._board, by
        give_up_when(lambda: board.stopped or board.reached >= rung)
        self._prove(rung)
        best = board.best(rung)
        if board.winners(rung) or self._list_contenders(best.rung, best):
            return
        while not board.is_needed(best := board.best(rung)):
            self._match(best.rung - 1, best.revenue)
        if board.winners(rung) is None:
            board.settle(self._program(best.rung, best.revenue).luckiest(best.revenue))

    def bound(self, rung: int) -> None:
        give_up_when(lambda: False)
        self._board.limit(rung, self._relaxation.bound(rung), self._solver)

    def _program(self, rung: int, at_least: int) -> Program:
        ladder, solver = self._board.ladder, self._solver
        reduces = has_zero_gap(solver) and (ladder.stake or margin_for(at_least, solver)) > 0
        narrowed = self._relaxation.narrowed(rung, at_least, reduces)
        return Program(ladder, narrowed, solver, self._relaxation.by)

    def _match(self, rung: int, revenue: int) -> None:
        """Find out whether `rung` earns `revenue`, which is the most that it can."""
        if (program := self._program(rung, revenue)).margin:
            self._prove(rung)
        elif not self._best(program, revenue):
            self._board.limit(rung, revenue - 1, self._solver)

    def _aims(self, rung: int) -> Iterator[int]:
        """Revenues to try for. The last only betters the best that is known."""
        board, bound = self._board, self._relaxation.bound(rung)
        stake = min(bound, board.ladder.stake or bound)
        if board.best(rung).revenue < bound - 0.2 * stake:
            yield bound - int(stake * _HOPE)
        # As many items as the relaxation buys, at any cost.
        if board.ladder.stake and board.best(rung).revenue < bound - stake:
            yield bound - stake
        yield board.best(rung).revenue + 1

    def _prove(self, rung: int) -> None:
        board, margin = self._board, 0
        if board.is_proven(rung):
            return
        for aim in self._aims(rung):
            margin = (program := self._program(rung, aim)).margin
            if (found := self._best(program, aim - margin)) and found.revenue >= aim:
                break
        best = board.best(rung)
        if margin:
            if self._list_contenders(rung, best):
                return
            while better := self._program(rung, best.revenue + 1).exactly_better(
                best.revenue, margin
            ):
                best = board.offer(better)
        board.limit(rung, best.revenue, self._solver)

    def _list_contenders(self, rung: int, best: Found) -> bool:
        """Try to list the allocations of `rung` that come near `best`, to judge them exactly."""
        board, ladder, program = self._board, self._board.ladder, self._program(rung, best.revenue)
        near, contenders = best.revenue - 2 * program.margin, [best]
        while rival := self._best(program, near, [each.allocation for each in contenders]):
            contenders.append(rival)
            if len(contenders) > (1 if program.has_small_amounts else _MOST_CONTENDERS):
                return False
        winner = max(contenders, key=lambda c: (c.revenue, -c.rung, ladder.luck(c.allocation)))
        if winner.revenue > board.best(STANDING).revenue:
            board.settle(winner.allocation)
            if winner.rung > 0:
                board.limit(winner.rung - 1, winner.revenue - 1, self._solver)
        board.limit(rung, winner.revenue, self._solver)
        return True

    def _best(
        self, program: Program, at_least: int, other_than: Sequence[Allocation] = ()
    ) -> Found | None:
        """The program's best, if that earns `at_least`. The board hears of it in any case."""
        board = self._board
        try:
            allocation = program.best(at_least, other_than, board.highest_short_of(at_least))
        except OutOfTimeError as late:
            board.offer(late.allocation)
            raise
        found = board.offer(allocation or ())
        return found if allocation and found.revenue >= at_least else None
