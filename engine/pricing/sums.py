"""P3: what the prices in each winning bid add up to, where its items have other winners too."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from .equations import Mask
from .factors import Vector
from .fit import Sums, fit_markups


def nearest_sums(
    members: sparse.csr_array, budgets: Sequence[Sequence[int]], room: Vector, is_shared: Mask
) -> Sums:
    """Each row of `members` is a winning package, and `budgets` has each of its winners' bids.

    Its markups add up to no more than any of them, and as near to them as can be in least squares.
    """
    least = np.array([min(some) for some in budgets], float)
    # A package with no shared item adds up to its bid. The start only has to be feasible.
    shares = np.where(np.isfinite(room), room, 1) * ~is_shared
    alone = members @ is_shared == 0
    parts = np.divide(least, members @ shares, out=np.zeros(len(least)), where=alone)
    start = shares * (parts @ members)
    if len(tied := np.flatnonzero(~alone)):
        columns = np.unique(members[tied].indices)
        start[columns] = _nearest(
            members[tied][:, columns], [budgets[row] for row in tied.tolist()], room[columns]
        )
    return Sums(members, start, room)


def _nearest(members: sparse.csr_array, budgets: Sequence[Sequence[int]], room: Vector) -> Vector:
    """The same kind of fit, in which each package has one more column: its slack under its least
    bid. The squares are those of the slacks."""
    least = np.array([min(some) for some in budgets], float)
    spread = np.array([sum(some) / len(some) for some in budgets]) - least
    weights = np.sqrt([len(some) for some in budgets])
    weights /= weights.max()
    rows, columns = len(budgets), len(room)
    # Only sums matter here, so each column may be in the unit that suits it.
    most = members.max(axis=0).toarray()
    sums = Sums(
        sparse.csr_array(sparse.hstack([members / most, sparse.eye_array(rows)])),
        start=np.concatenate([np.zeros(columns), least]),
        room=np.concatenate([room * most, np.full(rows, np.inf)]),
    )
    slacks = sparse.csr_array(sparse.eye_array(rows, columns + rows, k=columns) * -weights[:, None])
    found = fit_markups(slacks, weights * spread, sums, None)
    return np.minimum(found[:columns] / most, room)
