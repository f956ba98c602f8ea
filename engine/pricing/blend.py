"""M5's aims in one sum of squares. Bounds weigh a *stiffness*, losing bids 1, and nearness to the
last markups the inverse of the stiffness."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .equations import ROUNDOFF, Equations, Mask
from .factors import Matrix, Vector

STIFFEST = 1e8
_LIMIT_ROUNDS = 5


class Point(NamedTuple):
    """Markups in two parts. Added up, the overshoot of a stiff bound would be lost to roundoff."""

    inside: Vector
    beyond: Vector
    # Of the rows. A losing bid's is below 0 by as much as the bid exceeds the prices.
    forces: Vector


@dataclass(frozen=True)
class Blend:
    """A firm row's sum must be its target. The others are losing bids."""

    rows: Matrix
    targets: Vector
    is_firm: Mask
    room: Vector
    last: Vector

    def binding(self, point: Point) -> Mask:
        return self.is_firm | (self.targets > self.rows @ (point.inside + point.beyond))

    def _give(self, binding: Mask) -> Vector:
        return (~self.is_firm[binding]).astype(np.float64)

    def binds_alike(self, point: Point, markups: Vector) -> bool:
        """Whether `markups` keep the bounds and sums, and miss the same bids as `point`."""
        short = self.targets - self.rows @ markups
        wrong = np.where(self.is_firm, np.abs(short), np.where(self.binding(point), -short, short))
        return max(wrong.max(), -markups.min(), (markups - self.room).max()) < 1000 * ROUNDOFF

    def newton_step(self, point: Point, stiffness: float) -> tuple[Point, int]:
        """The least of the squares that count at `point`, and how many start or stop on the way."""
        inside, binding, held = point.inside, self.binding(point), point.beyond != 0
        short, forces = self.targets - self.rows @ inside, np.zeros(len(binding))
        equations = Equations(
            1 / stiffness + stiffness * held, self.rows[binding], self._give(binding)
        )
        move, forces[binding] = equations.solved(
            (self.last - inside) / stiffness, short[binding], point.forces[binding]
        )
        beyond = move - np.clip(move, -inside, self.room - inside)
        inside = np.where(beyond > 0, self.room, np.clip(inside + move, 0, self.room))
        short = short - self.rows @ move
        crossed = ~self.is_firm & ((short > 0) != binding) & (np.abs(short) > ROUNDOFF)
        turned = np.sign(beyond) != np.sign(point.beyond)
        turned &= np.abs(np.where(held, stiffness * move, beyond)) > ROUNDOFF
        return Point(inside, beyond, forces), int(crossed.sum() + turned.sum())

    def least_between(self, point: Point, goal: Point, stiffness: float) -> Point:
        """The best point on a Newton step from `point` to `goal`."""
        inside, loose = point.inside, ~self.is_firm
        step = (goal.inside - inside) + (goal.beyond - point.beyond)
        short, moved = self.targets - self.rows @ (inside + point.beyond), self.rows @ step
        # The firm rows' part is 0 but for roundoff, which it cancels.
        first = (goal.forces * moved) @ self.is_firm + (inside - self.last) @ step / stiffness
        short, moved, bend = short[loose], moved[loose], step @ step / stiffness

        def at(length: float) -> tuple[Vector, Vector]:
            move = point.beyond + length * step
            return move, move - np.clip(move, -inside, self.room - inside)

        def rises(length: float) -> bool:
            covered = np.maximum(short - length * moved, 0) @ moved
            return bool(first + length * bend + stiffness * at(length)[1] @ step > covered)

        if rises(0) or not rises(1):
            return goal
        # Just past the least, so that the square which stops this step counts in the next.
        low, high = 0.0, 1.0
        while high - low > high / 1000 and high > ROUNDOFF:
            middle = (low + high) / 2
            low, high = (low, middle) if rises(middle) else (middle, high)
        move, beyond = at(high)
        inside = np.where(beyond > 0, self.room, np.clip(inside + move, 0, self.room))
        return Point(inside, beyond, goal.forces)

    def limit(self, point: Point) -> Vector:
        """Where the least goes as nearness weighs ever less, while the same things bind."""
        free, exact, binding = point.beyond == 0, point.inside.copy(), self.binding(point)
        if not free.any():
            return exact
        rows, forces = self.rows[binding], point.forces[binding]
        targets, rows, found = (
            self.targets[binding] - rows @ (exact * ~free),
            rows[:, free],
            exact[free],
        )
        equations = Equations(np.full(len(found), 1 / STIFFEST), rows, self._give(binding))
        # Each move is drawn only to the one before it, so together they reach the least squares.
        for _ in range(_LIMIT_ROUNDS):
            move, forces = equations.solved(np.zeros(len(found)), targets - rows @ found, forces, 1)
            found = found + move
        exact[free] = found + equations.unfelt(self.last[free] - found, _LIMIT_ROUNDS)
        return exact
