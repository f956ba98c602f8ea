"""The two nested least squares problems of M5.

Prices must be right to the cent, and their optimum is usually degenerate, which leaves
interior-point solvers with about five good digits. So this finds which bids and reserves bind,
by Newton's method on one blended objective, and then solves for those alone by linear algebra.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

Vector = NDArray[np.float64]

# Bounds weigh `stiffness` and nearness its inverse. Each blend starts from the one before.
_STIFFNESSES = (1.0, 1e1, 1e2, 1e3, 1e4, 1e6, 1e8)
# Whole Newton steps usually settle in a few tries, but can cycle; then a line search takes over.
_WHOLE_STEPS = 12
_MAX_STEPS = 200


@dataclass(frozen=True)
class Sums:
    """What is asked of markups: from 0 to `room`, with `members @ markups` as it is at `start`."""

    # Its rows are independent.
    members: NDArray[np.float64]
    start: Vector
    room: Vector


def fit_markups(covers: sparse.csr_array, gaps: Vector, sums: Sums, last: Vector) -> Vector:
    """They minimise the squares by which `gaps` exceed `covers @ markups`, and then the distance
    to `last`."""
    # Or else the squares of large counts would outweigh the bounds.
    most = covers.data.max(initial=1)
    covers, gaps = covers / most, gaps / most
    scale = float(max(sums.start.max(), gaps.max(initial=0), np.abs(last).max(), 1))
    markups, room = sums.start / scale, sums.room / scale
    fit = _Fit(covers, gaps / scale, Sums(sums.members, markups, room), last / scale)
    for stiffness in _STIFFNESSES:
        markups = fit.minimise(markups, stiffness)
    exact = fit.limit(markups)
    # The limit is sound only if it is the point that the blend was approaching.
    return np.clip(exact if np.abs(exact - markups).max() < 1e-5 else markups, 0, room) * scale


def _solved(system: NDArray[np.float64], wanted: Vector) -> Vector:
    try:
        return np.asarray(np.linalg.solve(system, wanted), float)
    except np.linalg.LinAlgError:
        # Beside quantities in the thousands, the weight of nearness can be lost to roundoff.
        return np.asarray(np.linalg.lstsq(system, wanted)[0], float)


class _Fit:
    def __init__(self, covers: sparse.csr_array, gaps: Vector, sums: Sums, last: Vector) -> None:
        self.covers, self.gaps, self.last = covers, gaps, last
        self.members, self.budgets, self.room = sums.members, sums.members @ sums.start, sums.room

    def _outside(self, markups: Vector) -> Vector:
        return markups - np.clip(markups, 0, self.room)

    def minimise(self, markups: Vector, stiffness: float) -> Vector:
        nearness, start = 1 / stiffness, markups
        members, corner = self.members, np.zeros((len(self.budgets),) * 2)
        for attempt in range(_MAX_STEPS):
            if attempt == _WHOLE_STEPS:
                markups = start
            excess = self.gaps - self.covers @ markups
            binding, outside = excess > 0, self._outside(markups)
            rows = self.covers[binding]
            hessian = (rows.T @ rows).toarray() + np.diag(nearness + stiffness * (outside != 0))
            descent = rows.T @ excess[binding] + nearness * (self.last - markups)
            descent -= stiffness * outside
            system = np.block([[hessian, members.T], [members, corner]])
            solution = _solved(system, np.concatenate([descent, np.zeros(len(corner))]))
            step, multipliers = solution[: len(markups)], solution[len(markups) :]
            moved = self.covers @ step
            same_pieces = np.array_equal(excess - moved > 0, binding)
            if same_pieces and np.array_equal(
                np.sign(self._outside(markups + step)), np.sign(outside)
            ):
                return markups + step
            if attempt < _WHOLE_STEPS:
                markups = markups + step
                continue
            # Zero in exact arithmetic. Including it cancels the roundoff in the budgets.
            drift = float(multipliers @ (members @ step))
            low, high = 0.0, 1.0
            for _ in range(50):
                length = (low + high) / 2
                trial = markups + length * step
                slope = drift + nearness * (trial - self.last) @ step
                slope += stiffness * self._outside(trial) @ step
                slope -= np.maximum(excess - length * moved, 0) @ moved
                low, high = (length, high) if slope < 0 else (low, length)
            markups = markups + high * step
            if np.abs(step).max() < 1e-13:
                break
        return markups

    def limit(self, markups: Vector) -> Vector:
        """Where the blend goes as nearness weighs ever less, while the same things bind."""
        binding = self.gaps - self.covers @ markups > 0
        free = self._outside(markups) == 0
        exact = np.where(free, 0, np.clip(markups, 0, self.room))
        if not free.any():
            return exact
        budgets, gaps = (
            self.budgets - self.members @ exact,
            (self.gaps - self.covers @ exact)[binding],
        )
        members, rows = self.members[:, free], self.covers[binding][:, free]
        spread = members.T @ linalg.pinvh(members @ members.T, atol=1e-12, rtol=1e-12)
        # Moves that keep every package's sum.
        within = np.eye(int(free.sum())) - spread @ members
        point = self.last[free] + spread @ (budgets - members @ self.last[free])
        curvature = within @ (rows.T @ rows).toarray() @ within
        inverse = linalg.pinvh(curvature, atol=1e-9, rtol=1e-12)
        for _ in range(3):
            point = point + inverse @ (within @ (rows.T @ (gaps - rows @ point)))
        exact[free] = point
        return exact
