"""P3: what the prices in each winning bid add up to, where its items have other winners too."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from ..ladder import components
from .fit import Sums, Vector

# How much more an equation weighs than the squares that are minimised under it.
_WEIGHT = 1e7


def nearest_sums(
    members: NDArray[np.float64],
    budgets: Sequence[Sequence[int]],
    room: Vector,
    is_shared: NDArray[np.bool_],
) -> Sums:
    """Each row of `members` is a winning package, and `budgets` has each of its winners' bids.

    Its markups add up to no more than any of them, and as near to them as can be in least squares.
    """
    least = np.array([min(some) for some in budgets], float)
    spread = np.array([sum(some) / len(some) for some in budgets]) - least
    winners = np.array([len(some) for some in budgets])
    # A package with no shared item adds up to its bid. The start only has to be feasible.
    shares = np.where(np.isfinite(room), room, 1) * ~is_shared
    alone = ~members[:, is_shared].any(axis=1)
    start = shares * ((least[alone] / (members[alone] @ shares)) @ members[alone])
    equations = [members[alone]]

    tied = np.flatnonzero(~alone)
    linked = components([np.flatnonzero(members[row]).tolist() for row in tied])
    for rows in (tied[some] for first, some in linked.items() if first == some[0]):
        columns = np.flatnonzero(members[rows].any(axis=0))
        part = members[np.ix_(rows, columns)]
        start[columns] = _nearest(part, least[rows], spread[rows], winners[rows], room[columns])
        # Packages that are nearly in proportion would make the fit's equations singular.
        basis = linalg.orth((part / part.max(axis=1)[:, None]).T, rcond=1e-12).T
        equations.append(np.zeros((len(basis), len(room))))
        equations[-1][:, columns] = basis
    return Sums(np.vstack(equations), start, room)


def _nearest(
    members: NDArray[np.float64], least: Vector, spread: Vector, winners: Vector, room: Vector
) -> Vector:
    """Least squares over markups, each package's slack under its least bid, and unused room."""
    # It is slow to load, and only auctions with several units of an item come here.
    from scipy.optimize import nnls

    rows, columns = members.shape
    capped, scale, most = np.flatnonzero(np.isfinite(room)), least.max(), members.max(axis=0)
    weights, unused = np.diag(np.sqrt(winners / winners.max())), np.eye(len(capped))
    system = np.block(
        [
            [_WEIGHT * members / most, _WEIGHT * np.eye(rows), np.zeros((rows, len(capped)))],
            [_WEIGHT * np.eye(columns)[capped], np.zeros((len(capped), rows)), _WEIGHT * unused],
            [np.zeros((rows, columns)), weights, np.zeros((rows, len(capped)))],
        ]
    )
    wanted = np.concatenate([_WEIGHT * least, _WEIGHT * (room * most)[capped], -weights @ spread])
    solution, _ = nnls(system, wanted / scale, maxiter=50 * system.shape[1])
    return np.minimum(solution[:columns] * scale / most, room)
