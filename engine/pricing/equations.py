"""Least squares under equations, which may depend on each other."""

import numpy as np
from numpy.typing import NDArray

from .factors import Matrix, Vector, factored

Mask = NDArray[np.bool_]

# Of numbers that are scaled to be at most 1.
ROUNDOFF = 1e-15
_MOST_CORRECTIONS = 40


class Equations:
    """`weights * move + rows.T @ forces = pull`, and `rows @ move - give * forces = wanted`.

    A row whose `give` is 0 is *firm*, and any other is a square with the weight `1 / give`.
    """

    def __init__(self, weights: Vector, rows: Matrix, give: Vector) -> None:
        self._weights, self._rows, self._columns, self._give = weights, rows, rows.T, give
        self._firm = give == 0
        # Factors need every row to give. With any less, roundoff would swamp the least weight.
        least = max(1e-12 / weights.min(), 1e-9)
        self._roughly = factored(weights, rows, np.where(self._firm, least, give))

    def solved(
        self, pull: Vector, wanted: Vector, guess: Vector, rounds: int = 2
    ) -> tuple[Vector, Vector]:
        """The move and the forces, given a `guess` at the forces. Each round mends the last."""
        move, forces = np.zeros(len(pull)), guess
        for _ in range(rounds):
            more, harder = self._firmly(
                pull - self._weights * move - self._columns @ forces,
                wanted - self._rows @ move + self._give * forces,
            )
            move, forces = move + more, forces + harder
        return move, forces

    def unfelt(self, move: Vector, rounds: int) -> Vector:
        """The part of `move` that changes no row, where the weights are slight and all alike."""
        for _ in range(rounds):
            move = move - self._columns @ self._roughly(move, np.zeros(len(self._give)))[1]
        return move

    def _firmly(self, pull: Vector, wanted: Vector) -> tuple[Vector, Vector]:
        """Takes up what the firm rows gave, by the method of conjugate residuals."""
        move, forces = self._roughly(pull, wanted)
        missed = (wanted - self._rows @ move) * self._firm
        way, before = (0, 0, 0), np.inf
        for _ in range(_MOST_CORRECTIONS):
            if np.abs(missed).max(initial=0) <= ROUNDOFF:
                break
            more, harder = self._roughly(np.zeros(len(pull)), missed)
            gain = (self._rows @ more) * self._firm
            now = float(missed @ gain)
            # Dependent rows may disagree by roundoff, and then no move helps.
            if not now > 1e-9 * float(missed @ missed):
                break
            way = tuple(
                new + now / before * old for new, old in zip((more, harder, gain), way, strict=True)
            )
            more, harder, gain = way
            length, before = float(missed @ gain) / float(gain @ gain), now
            move, forces = move + length * more, forces + length * harder
            missed = missed - length * gain
        return move, forces
