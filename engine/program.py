"""Winner determination as CVXPY mixed-integer programs.

Solvers work in floating point, so each answer is rounded and rescored in integers. Where one unit
of money is finer than a solver can be trusted to see, revenue is written in small digits instead.
"""

import math
import time
from collections.abc import Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from . import solvers
from .ladder import Allocation, Ladder

Indexes = NDArray[np.intp]

# Objective coefficients are scaled to below 2**23: far above tolerances, far below roundoff.
_OBJECTIVE_BITS = 23
# A digit times a solver's integrality tolerance (1e-5 at worst) stays far below one.
_DIGIT_BITS = 8
# With a cut-off to beat, HiGHS proves these programs sooner without its heuristics and restarts.
_LEAN_HIGHS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}


def incidence(ladder: Ladder) -> sparse.csc_array:
    """Rows by bids: 1 where the bid uses the row."""
    starts = np.cumsum([0, *map(len, ladder.rows)])
    rows = np.fromiter((row for rows in ladder.rows for row in rows), np.int32, starts[-1])
    shape = (ladder.row_count, len(ladder.rows))
    return sparse.csc_array((np.ones(len(rows)), rows, starts), shape=shape)


def _scale_for(amounts: NDArray[np.float64]) -> float:
    """Each program is scaled by its own bids, or a huge bid on a higher rung would blur it."""
    return 2.0 ** -max(0, int(amounts.max()).bit_length() - _OBJECTIVE_BITS)


class Program:
    def __init__(self, ladder: Ladder, solver: str) -> None:
        self._ladder = ladder
        self._solver = solver
        self._matrix = incidence(ladder)
        self._amounts = np.array(ladder.amounts, dtype=float)
        # The time, by `time.monotonic`, at which solves give up.
        self.by = math.inf
        self._prices: dict[int, NDArray[np.float64]] = {}

    @property
    def has_small_amounts(self) -> bool:
        return self._amounts.max(initial=0) < 2 ** (2 * _DIGIT_BITS)

    def margin(self, revenue: int) -> int:
        """By how many units `best` may miss the optimum. It is 0 for everyday amounts."""
        return revenue >> (30 if solvers.has_zero_gap(self._solver) else 7)

    def best(
        self, rung: int, at_least: int, other_than: Sequence[Allocation] = (), beyond: int = -1
    ) -> Allocation | None:
        """The best allocation of `rung` to within `margin`, unless it earns under `at_least`.

        The rung `beyond` is known to earn less than that, so a later bid must be among the winners.
        """
        bids = self._candidates(rung, at_least)
        is_new = bids >= (self._ladder.ends[beyond] if beyond >= 0 else 0)
        everything = tuple(bids.tolist())
        if not is_new.any() or any(set(everything) <= set(each) for each in other_than):
            return None
        if self._ladder.is_packing(everything):
            return everything if self._ladder.revenue(everything) >= at_least else None
        x, constraints = self._packing(bids, other_than)
        if not is_new.all():
            constraints.append(is_new.astype(float) @ x >= 1)
        scale = _scale_for(self._amounts[bids])
        options: dict[str, Any] = {}
        if self._solver == "highs":
            options = _LEAN_HIGHS | {"objective_bound": -(at_least - 0.5) * scale}
        objective = cp.Maximize((self._amounts[bids] * scale) @ x)
        allocation = self._solve(cp.Problem(objective, constraints), x, bids, **options)
        if allocation is None or self._ladder.revenue(allocation) < at_least:
            return None
        return allocation

    def exactly_better(self, rung: int, revenue: int) -> Allocation | None:
        """An allocation that earns more than `revenue`, which is within `margin` of the best."""
        return self._in_digits(rung, revenue + 1, room=2 * self.margin(revenue) + 1)

    def luckiest(self, rung: int, revenue: int) -> Allocation:
        """S6: the greatest lottery sum among the allocations that earn `revenue`, the optimum."""
        allocation = self._in_digits(rung, revenue, room=0)
        if allocation is None:
            raise solvers.UnprovenError(f"{self._solver} lost an allocation that it had found")
        return allocation

    def _in_digits(self, rung: int, target: int, room: int) -> Allocation | None:
        """Earn from `target` to `target + room`, by long addition that no tolerance can blur."""
        bids = self._candidates(rung, target)
        amounts = [self._ladder.amounts[bid] for bid in bids]
        if not amounts or sum(amounts) < target:
            return None
        base, rejected = 1 << _DIGIT_BITS, []
        places = math.ceil(max(*amounts, target + room).bit_length() / _DIGIT_BITS)
        while True:
            x, constraints = self._packing(bids, rejected)
            excess_places = math.ceil(room.bit_length() / _DIGIT_BITS)
            excess = cp.Variable(places, integer=True)
            carry = cp.Variable(places + 1, integer=True)
            most = [base - 1 if place < excess_places else 0 for place in range(places)]
            constraints += [excess >= 0, excess <= most, carry[0] == 0, carry[places] == 0]
            constraints += [carry >= -2, carry <= len(bids)]
            for place in range(places):
                shift = place * _DIGIT_BITS
                digits = np.array([(amount >> shift) % base for amount in amounts], dtype=float)
                wanted = (target >> shift) % base + excess[place] + base * carry[place + 1]
                constraints.append(digits @ x + carry[place] == wanted)
            if room:
                worth = [float(base**place) * bool(most[place]) for place in range(places)]
                objective = np.array(worth) @ excess
            else:
                objective = np.array([self._ladder.lottery[bid] for bid in bids]) / 2**28 @ x
            # On long programs HiGHS now and then loses a solution, with presolve or without it,
            # though seldom both ways at once.
            ways: list[dict[str, Any]] = [{}]
            if self._solver == "highs" and not self.has_small_amounts:
                ways.append({"presolve": "off"})
            problem, ladder = cp.Problem(cp.Maximize(objective), constraints), self._ladder
            answers = filter(None, (self._solve(problem, x, bids, **way) for way in ways))
            allocation = max(
                answers, key=lambda a: (ladder.revenue(a), ladder.luck(a)), default=None
            )
            if allocation is None or self._ladder.revenue(allocation) >= target:
                return allocation
            rejected.append(allocation)

    def _packing(
        self, bids: Indexes, excluded: Sequence[Allocation]
    ) -> tuple[cp.Variable, list[Any]]:
        x = cp.Variable(len(bids), boolean=True)
        matrix = self._matrix[:, bids].tocsr()
        contested = matrix[np.diff(matrix.indptr) > 1]
        constraints: list[Any] = [contested @ x <= 1] if contested.shape[0] else [x <= 1]
        for allocation in excluded:
            # This excludes its subsets too, which all earn less.
            constraints.append((~np.isin(bids, allocation)).astype(float) @ x >= 1)
        return x, constraints

    def _solve(
        self, problem: cp.Problem, x: cp.Variable, bids: Indexes, **options: Any
    ) -> Allocation | None:
        def chosen() -> Allocation:
            return () if x.value is None else tuple(bids[np.asarray(x.value) > 0.5].tolist())

        try:
            if not solvers.solve(problem, self._solver, self.by - time.monotonic(), **options):
                return None
        except solvers.OutOfTimeError as late:
            late.allocation = chosen() if self._ladder.is_packing(chosen()) else ()
            raise
        allocation = chosen()
        if not self._ladder.is_packing(allocation):
            raise solvers.UnprovenError(f"{self._solver} sold an item twice")
        return allocation

    def relaxed_bound(self, rung: int) -> int:
        return math.floor(self._relaxation(rung)[0])

    def _candidates(self, rung: int, at_least: int) -> Indexes:
        """The bids of `rung` that the linear relaxation cannot rule out of earning `at_least`."""
        bound, surplus = self._relaxation(rung)
        return np.flatnonzero(bound + np.minimum(surplus, 0) >= at_least)

    def _relaxation(self, rung: int) -> tuple[float, NDArray[np.float64]]:
        """A bound on revenue, and each bid's surplus over the prices behind it.

        Any prices of 0 or more bound revenue by their sum plus the bids' surpluses, so this
        holds however roughly the relaxation was solved.
        """
        count = self._ladder.ends[rung]
        if not count:
            return 0, np.zeros(0)
        if rung not in self._prices:
            recent = dict(list(self._prices.items())[-4:])
            self._prices = recent | {rung: self._relaxed_prices(count)}
        prices = self._prices[rung]
        surplus = self._amounts[:count] - prices @ self._matrix[:, :count]
        return (prices.sum() + np.maximum(surplus, 0).sum()) * (1 + 1e-11), surplus

    def _relaxed_prices(self, count: int) -> NDArray[np.float64]:
        x, scale = cp.Variable(count, nonneg=True), _scale_for(self._amounts[:count])
        rows = self._matrix[:, :count] @ x <= 1
        objective = cp.Maximize((self._amounts[:count] * scale) @ x)
        try:
            # Always HiGHS: not every mixed-integer solver returns usable duals.
            solvers.solve(cp.Problem(objective, [rows]), "highs", self.by - time.monotonic())
        except solvers.UnprovenError:
            return np.zeros(self._ladder.row_count)
        if rows.dual_value is None:
            return np.zeros(self._ladder.row_count)
        return np.maximum(np.asarray(rows.dual_value, dtype=float).ravel(), 0) / scale
