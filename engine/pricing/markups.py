"""The steps from a `Problem` to its markups."""

import numpy as np
from scipy import sparse

from .fit import fit_markups
from .polish import polished
from .problem import Problem, Rows
from .rounding import rounded
from .sums import nearest_sums


def markups_for(problem: Problem) -> list[int]:
    room, last, budgets = problem.room, problem.last, problem.budgets
    members, covers = (_matrix(rows, len(room)) for rows in (problem.winners, problem.losers))
    sums = nearest_sums(members, budgets, np.array(room, float), np.array(problem.is_shared))
    gaps = np.array(problem.gaps, float)
    fitted = fit_markups(covers, gaps, sums, np.array(last, float)).tolist()
    if problem.has_large_counts:
        winners = zip(problem.winners, budgets, strict=True)
        losers = zip(problem.losers, problem.gaps, strict=True)
        fitted = polished(fitted, winners, losers, room, last) or fitted
    return rounded(fitted, problem)


def _matrix(rows: Rows, width: int) -> sparse.csr_array:
    parts = (np.array(rows.counts, float), np.array(rows.columns), np.array(rows.starts))
    return sparse.csr_array(parts, shape=(len(rows.starts) - 1, width))
