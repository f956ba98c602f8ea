"""The linear relaxation of a rung, and what it rules out of any allocation that earns enough.

Any prices of 0 or more bound revenue by their sum plus the columns' surpluses over them. So all of
this holds however roughly the relaxation was solved.
"""

import math
import time
from collections.abc import Collection
from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from . import solvers
from .ladder import Ladder
from .matrix import constraints_of

Indexes = NDArray[np.intp]
Floats = NDArray[np.float64]

# Objective coefficients are scaled to below 2**23: far above tolerances, far below roundoff.
_OBJECTIVE_BITS = 23
# A limit on winners adds a row for each bidder and item. Past this, an interior point is quicker.
_MOST_SIMPLEX_ROWS = 40_000


def scale_for(amounts: Floats) -> float:
    """Each program is scaled by its own bids, or a huge bid on a higher rung would blur it."""
    return 2.0 ** -max(0, int(np.abs(amounts).max()).bit_length() - _OBJECTIVE_BITS)


@dataclass(frozen=True)
class Narrowed:
    """What is left to decide. It holds every allocation that earns what it was narrowed to."""

    # The bids that may win. The columns are those, and then the helpers.
    bids: Indexes
    matrix: sparse.csr_array
    most: NDArray[np.int64]
    # The rows that must be full, and each column's range.
    full: NDArray[np.bool_]
    lower: NDArray[np.int64]
    upper: NDArray[np.int64]
    # Revenue is `offset + amounts @ x`. Full rows and sure winners earn the same in any allocation,
    # and taking that out leaves numbers small enough for a solver to see their last digit.
    amounts: list[int]
    offset: int
    # About the largest number that a solver meets.
    size: int


class Relaxation:
    def __init__(self, ladder: Ladder) -> None:
        self._ladder = ladder
        self._all = constraints_of(ladder)
        self._helpers = np.arange(len(ladder.amounts), len(self._all.upper))
        self._exact = ladder.amounts + [0] * len(self._helpers)
        self._amounts = np.array(self._exact, dtype=float)
        self._prices: dict[int, Floats] = {}
        # The time, by `time.monotonic`, at which a solve gives up.
        self.by = math.inf

    def bound(self, rung: int) -> int:
        return math.floor(self._priced(rung)[0])

    def revenue_keeping(self, rung: int, count: int) -> int:
        """The revenue that, narrowed to, leaves about `count` bids."""
        bound, _, _, surplus = self._priced(rung)
        return math.floor(bound + min(0, np.sort(surplus[: self._ladder.ends[rung]])[-count]))

    def narrowed(
        self, rung: int, at_least: int, reduces: bool, among: Collection[int] | None = None
    ) -> Narrowed:
        """Without `reduces`, it only leaves out bids. With `among`, it leaves out all others."""
        bound, prices, columns, surplus = self._priced(rung)
        gap = bound - at_least
        may_win = np.minimum(surplus, 0) + gap >= 0
        if among is not None:
            may_win &= np.isin(columns, list(among))
        stays = may_win | (columns >= len(self._ladder.amounts))
        columns, surplus = columns[stays], surplus[stays]
        bids = columns[: len(columns) - len(self._helpers)]
        matrix, most, upper = (
            self._all.matrix[:, columns].tocsr(),
            self._all.most,
            self._all.upper[columns],
        )
        amounts, offset = [self._exact[column] for column in columns.tolist()], 0
        # Leaving a row one short, or a column one below its end, would lose more than the gap.
        reduces = reduces and gap >= 0 and bound < 2**60
        full, lower = (prices > gap) & reduces, np.where((surplus > gap) & reduces, upper, 0)
        if reduces:
            whole = np.where(full, prices, 0).astype(np.int64)
            rest = np.array(amounts, np.int64) - whole @ matrix
            offset = _exact_product(whole, most) + _exact_product(rest, lower)
            amounts = np.where(lower > 0, 0, rest).tolist()
        reach = (matrix.maximum(0) @ upper) if len(columns) else np.zeros(len(most))
        rows = np.flatnonzero(full | (reach > most))
        size = int(abs(bound - offset)) + (max(map(abs, amounts), default=0) if reduces else 0)
        return Narrowed(
            bids, matrix[rows], most[rows], full[rows], lower, upper, amounts, offset, size
        )

    def _priced(self, rung: int) -> tuple[float, Floats, Indexes, Floats]:
        """A bound on revenue, the prices behind it, the rung's columns, and the surplus of each."""
        columns = np.concatenate([np.arange(self._ladder.ends[rung]), self._helpers])
        if rung not in self._prices:
            recent = dict(list(self._prices.items())[-4:])
            self._prices = recent | {rung: self._relaxed_prices(columns)}
        prices, upper = self._prices[rung], self._all.upper[columns]
        surplus = self._amounts[columns] - prices @ self._all.matrix[:, columns]
        bound = prices @ self._all.most + np.maximum(surplus, 0) @ upper
        # Roundoff in a surplus goes by the prices in it, which a helper's row can make cancel.
        roundoff = 1e-11 * bound + 1e-14 * (prices @ abs(self._all.matrix[:, self._helpers])).sum()
        return float(bound + roundoff), prices, columns, surplus

    def _relaxed_prices(self, columns: Indexes) -> Floats:
        none, amounts = np.zeros(len(self._all.most)), self._amounts[columns]
        if not amounts.any():
            return none
        bounds = [0, self._all.upper[columns] if self._ladder.caps else np.inf]
        x, scale = cp.Variable(len(columns), bounds=bounds), scale_for(amounts)
        rows = self._all.matrix[:, columns] @ x <= self._all.most
        problem = cp.Problem(cp.Maximize((amounts * scale) @ x), [rows])
        is_huge = len(self._all.most) > _MOST_SIMPLEX_ROWS
        options = {"highs_options": {"solver": "ipm"}} if is_huge else {}
        try:
            # Always HiGHS: not every mixed-integer solver returns usable duals.
            solvers.solve(problem, "highs", self.by - time.monotonic(), **options)
        except solvers.UnprovenError:
            return none
        if rows.dual_value is None:
            return none
        return np.maximum(np.asarray(rows.dual_value, dtype=float).ravel(), 0) / scale


def _exact_product(left: NDArray[np.int64], right: NDArray[np.int64]) -> int:
    return sum(a * b for a, b in zip(left.tolist(), right.tolist(), strict=True))
