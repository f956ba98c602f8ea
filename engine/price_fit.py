"""The two nested least squares problems of M5.

Prices must be right to the cent, and their optimum is usually degenerate, which leaves
interior-point solvers with about five good digits. So this finds which bids and reserves bind,
by Newton's method on one blended objective, and then solves for those alone by linear algebra.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

Vector = NDArray[np.float64]

# Reserves weigh `stiffness` and nearness its inverse. Each blend starts from the one before.
_STIFFNESSES = (1.0, 1e1, 1e2, 1e3, 1e4, 1e6, 1e8)
# Whole Newton steps usually settle in a few tries, but can cycle; then a line search takes over.
_WHOLE_STEPS = 12
_MAX_STEPS = 200


def fit_markups(
    covers: sparse.csr_array,
    gaps: Vector,
    package_of: NDArray[np.intp],
    budgets: Vector,
    last: Vector,
) -> Vector:
    """Markups over the reserves, 0 or more, that add up to each package's budget.

    They minimise the squares by which `gaps` exceed `covers @ markups`, and then the distance
    to `last`.
    """
    scale = float(max(budgets.max(), gaps.max(initial=0), np.abs(last).max()))
    fit = _Fit(covers, gaps / scale, package_of, budgets / scale, last / scale)
    markups = (fit.budgets / np.bincount(package_of))[package_of]
    for stiffness in _STIFFNESSES:
        markups = fit.minimise(markups, stiffness)
    exact = fit.limit(markups)
    # The limit is sound only if it is the point that the blend was approaching.
    markups = np.maximum(exact if np.abs(exact - markups).max() < 1e-5 else markups, 0)
    sums = np.bincount(package_of, markups)[package_of]
    even = 1 / np.bincount(package_of)[package_of]
    return budgets[package_of] * np.divide(markups, sums, out=even, where=sums > 0)


class _Fit:
    def __init__(
        self,
        covers: sparse.csr_array,
        gaps: Vector,
        package_of: NDArray[np.intp],
        budgets: Vector,
        last: Vector,
    ) -> None:
        self.covers, self.gaps, self.budgets, self.last = covers, gaps, budgets, last
        self.members = (package_of == np.arange(len(budgets))[:, None]).astype(float)

    def minimise(self, markups: Vector, stiffness: float) -> Vector:
        nearness, start = 1 / stiffness, markups
        members, corner = self.members, np.zeros((len(self.budgets),) * 2)
        for attempt in range(_MAX_STEPS):
            if attempt == _WHOLE_STEPS:
                markups = start
            excess = self.gaps - self.covers @ markups
            binding, below = excess > 0, markups < 0
            rows = self.covers[binding]
            hessian = (rows.T @ rows).toarray() + np.diag(nearness + stiffness * below)
            descent = rows.T @ excess[binding] + nearness * (self.last - markups)
            descent -= stiffness * np.minimum(markups, 0)
            system = np.block([[hessian, members.T], [members, corner]])
            solution = np.linalg.solve(system, np.concatenate([descent, np.zeros(len(corner))]))
            step, multipliers = solution[: len(markups)], solution[len(markups) :]
            moved = self.covers @ step
            same_pieces = np.array_equal(excess - moved > 0, binding)
            if same_pieces and np.array_equal(markups + step < 0, below):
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
                slope += stiffness * np.minimum(trial, 0) @ step
                slope -= np.maximum(excess - length * moved, 0) @ moved
                low, high = (length, high) if slope < 0 else (low, length)
            markups = markups + high * step
            if np.abs(step).max() < 1e-13:
                break
        return markups

    def limit(self, markups: Vector) -> Vector:
        """Where the blend goes as nearness weighs ever less, while the same things bind."""
        binding = self.gaps - self.covers @ markups > 0
        free = markups >= 0
        members, rows = self.members[:, free], self.covers[binding][:, free]
        sizes = np.maximum(members.sum(axis=1), 1)
        # Moves that keep every package's sum.
        within = np.eye(int(free.sum())) - members.T @ (members / sizes[:, None])
        point = self.last[free] + members.T @ ((self.budgets - members @ self.last[free]) / sizes)
        curvature = within @ (rows.T @ rows).toarray() @ within
        inverse = linalg.pinvh(curvature, atol=1e-9, rtol=1e-12)
        for _ in range(3):
            point = point + inverse @ (within @ (rows.T @ (self.gaps[binding] - rows @ point)))
        exact = np.zeros_like(markups)
        exact[free] = point
        return exact
