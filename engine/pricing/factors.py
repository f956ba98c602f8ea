"""Factoring the fit's linear systems, in whichever way their shape makes cheap."""

from collections.abc import Callable

import numpy as np
import qdldl
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import get_blas_funcs, get_lapack_funcs
from scipy.sparse.csgraph import reverse_cuthill_mckee

Vector = NDArray[np.float64]
Matrix = sparse.csr_array | NDArray[np.float64]
Solve = Callable[[Vector, Vector], tuple[Vector, Vector]]
Inverse = Callable[[Vector], Vector]

# SciPy's own wrappers would copy, check and warn, where these work in place and return a flag.
_getrf, _getrs, _potrf, _pbtrf, _pbtrs = get_lapack_funcs(
    ("getrf", "getrs", "potrf", "pbtrf", "pbtrs"), dtype=float
)
_syrk, _trsv = get_blas_funcs(("syrk", "trsv"), dtype=float)

# Scattered packages fill in any factor, and LAPACK then beats a sparse one many times over. It gets
# a square of 24 MB, of 200 MB if they are tangled, or in proportion to the bids' own entries.
_MOST_CELLS, _TANGLED_CELLS, _CELLS_FOR_AN_ENTRY = 3_000_000, 25_000_000, 20
# How many long rows are multiplied out at a time.
_BLOCK = 256
# A row is faint if it weighs less than this share of what its columns do.
_FAINT = 1e-3


def factored(weights: Vector, rows: Matrix, give: Vector) -> Solve:
    """Solves `weights * x + rows.T @ y = pull` and `rows @ x - give * y = wanted` for x and y."""
    if isinstance(rows, np.ndarray):
        whole, size = np.diag(np.concatenate([weights, -give])), len(weights)
        whole[size:, :size], whole[:size, size:] = rows, rows.T
        lu, pivots, _ = _getrf(whole)
        return _in_parts(lambda both: _getrs(lu, pivots, both)[0])
    if (faint := rows.power(2) @ (1 / weights) < _FAINT * give).any():
        return _without(faint, weights, rows, give)
    long = np.diff(rows.indptr) > 1
    if np.count_nonzero(long) >= len(weights):
        return _by_columns(weights, rows, give)
    # A row of one entry only adds to its column's weight. The other rows are then the fewer.
    single, others = rows[~long], rows[long]
    heavier = weights + (1 / give[~long]) @ single.power(2)
    solve = _by_columns(give[long], sparse.csr_array(others.T), heavier)
    singles = single.T

    def by_rows(pull: Vector, wanted: Vector) -> tuple[Vector, Vector]:
        y = np.empty(len(wanted))
        y[long], back = solve(-wanted[long], pull + singles @ (wanted / give)[~long])
        y[~long] = (single @ -back - wanted[~long]) / give[~long]
        return -back, y

    return by_rows


def _without(
    faint: NDArray[np.bool_], weights: Vector, rows: sparse.csr_array, give: Vector
) -> Solve:
    """Nearly right, and cheaper: the `faint` rows pull, but add nothing to the factors."""
    solve, left = factored(weights, rows[~faint], give[~faint]), rows[faint]
    columns = left.T

    def without(pull: Vector, wanted: Vector) -> tuple[Vector, Vector]:
        y = np.empty(len(wanted))
        x, y[~faint] = solve(pull + columns @ (wanted / give)[faint], wanted[~faint])
        y[faint] = (left @ x - wanted[faint]) / give[faint]
        return x, y

    return without


def _in_parts(solve: Inverse) -> Solve:
    def in_parts(pull: Vector, wanted: Vector) -> tuple[Vector, Vector]:
        both = solve(np.concatenate([pull, wanted]))
        return both[: len(pull)], both[len(pull) :]

    return in_parts


def _by_columns(weights: Vector, rows: sparse.csr_array, give: Vector) -> Solve:
    """As `factored`, with one equation left for each column."""
    size, columns = len(weights), rows.T
    if size**2 > _most_cells(rows, size):
        upper = sparse.block_array(
            [[sparse.diags_array(weights), columns], [None, sparse.diags_array(-give)]],
            format="csc",
        )
        return _in_parts(qdldl.Solver(upper, upper=True).solve)
    scaled = rows.copy()
    scaled.data /= np.repeat(np.sqrt(give), np.diff(rows.indptr))
    solve = _cholesky(weights, scaled) if size else np.copy

    def by_columns(pull: Vector, wanted: Vector) -> tuple[Vector, Vector]:
        x = solve(pull + columns @ (wanted / give))
        return x, (rows @ x - wanted) / give

    return by_columns


def _most_cells(rows: sparse.csr_array, size: int) -> int:
    """Of a square that is worth factoring whole. A tree fills in nothing, even with one hub."""
    lengths = np.diff(rows.indptr)
    hubs = lengths.max(initial=0) + np.bincount(rows.indices).max(initial=0)
    is_tangled = rows.nnz - len(lengths) - hubs > 2 * size
    return max(_TANGLED_CELLS if is_tangled else _MOST_CELLS, _CELLS_FOR_AN_ENTRY * rows.nnz)


def _cholesky(weights: Vector, rows: sparse.csr_array) -> Inverse:
    """Of `diag(weights) + rows.T @ rows`."""
    size = len(weights)
    is_long = np.diff(rows.indptr) > max(size / 16, 32)
    short, long = rows[~is_long], np.flatnonzero(is_long)
    gram = sparse.csr_array(short.T.tocsr() @ short)
    if not len(long) and gram.nnz < size**2 / 8 and (inverse := _banded(weights, gram)):
        return inverse
    full = gram.toarray().T
    for first in range(0, len(long), _BLOCK):
        block = rows[long[first : first + _BLOCK]].toarray().T
        full = _syrk(1.0, block, beta=1.0, c=full, lower=1, overwrite_c=1)
    np.fill_diagonal(full, diagonal := full.diagonal() + weights)
    full, failed = _potrf(full, lower=1, overwrite_a=1, clean=0)
    if failed and np.isfinite(diagonal).all():
        # Roundoff swamped the least weights. Whoever solves by these factors mends the difference.
        return _cholesky(10 * weights + 1e-14 * diagonal, rows)
    return lambda pull: _trsv(full, _trsv(full, pull, lower=1), lower=1, trans=1)


def _banded(weights: Vector, gram: sparse.csr_array) -> Inverse | None:
    """For regions and unconnected parts, whose entries can all be brought near the diagonal."""
    order = reverse_cuthill_mckee(gram, symmetric_mode=True)
    place = np.argsort(order)
    across = np.repeat(place, np.diff(gram.indptr))
    down = place[gram.indices] - across
    if (width := down.max(initial=0) + 1) >= len(weights) / 2:
        return None
    band, lower = np.zeros((width, len(weights)), order="F"), down >= 0
    band[down[lower], across[lower]] = gram.data[lower]
    band[0] += weights[order]
    band, failed = _pbtrf(band, lower=1, overwrite_ab=1)
    return None if failed else lambda pull: _pbtrs(band, pull[order], lower=1)[0][place]
