"""The integer program as a method: it proves rungs and settles their ties on a board."""

import math

from .board import STANDING, Board, Found
from .program import Program


class Climber:
    def __init__(self, board: Board, solver: str, seconds: float) -> None:
        self._seconds = seconds
        self._board = board
        self._solver = solver
        self._program = Program(board.ladder, solver)

    def run(self) -> None:
        top = self._board.ladder.top
        skipping = self._seconds == math.inf and not self._board.every_level
        for rung in [top] if skipping else range(top + 1):
            if self._board.stopped:
                return
            self.prove(rung)
            self.settle(rung)

    def prove(self, rung: int) -> None:
        """Find the greatest revenue of `rung`."""
        board, program = self._board, self._program
        if board.is_proven(rung):
            return
        known = board.best(rung)
        better = program.best(rung, known.revenue + 1 - program.margin(known.revenue))
        best = known if better is None else max(known, board.offer(better), key=_revenue)
        if program.margin(best.revenue) and not self._stands_alone(rung, best):
            while (better := program.exactly_better(rung, best.revenue)) is not None:
                best = board.offer(better)
        board.limit(rung, best.revenue, self._solver)

    def settle(self, rung: int) -> None:
        """Find the needed level and the lottery's winner for a proven rung."""
        board = self._board
        while not board.stopped and board.winners(rung) is None:
            best = board.best(rung)
            if self._stands_alone(best.rung, best):
                continue
            if board.is_needed(best):
                board.settle(self._program.luckiest(best.rung, best.revenue))
            else:
                self.prove(best.rung - 1)

    def _stands_alone(self, rung: int, best: Found) -> bool:
        """Whether no other allocation of `rung` comes near `best`, which then needs no lottery."""
        board, program = self._board, self._program
        near = best.revenue - 2 * program.margin(best.revenue)
        rival = program.best(rung, near, other_than=best.allocation)
        if rival is not None:
            board.offer(rival)
            return False
        if best.rung != STANDING:
            board.settle(best.allocation)
        if best.rung > 0:
            board.limit(best.rung - 1, best.revenue - 1, self._solver)
        return True


def _revenue(found: Found) -> int:
    return found.revenue
