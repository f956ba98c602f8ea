"""The two nested least squares problems of M5.

Prices must be right to the cent, and their optimum is usually degenerate, which leaves
interior-point solvers with about five good digits. So this finds which bids and reserves bind,
by Newton's method on one blended objective, and then solves for those alone by linear algebra.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from .blend import STIFFEST, Blend, Point
from .factors import Vector
from .guesses import by_descent, by_interior

# Each blend starts from the one before.
_STIFFNESSES = (1.0, 1e1, 1e2, 1e3, 1e4, 1e6, STIFFEST)
# Newton's steps usually settle in a few tries. This many cost about as much as `by_interior`.
_MOST_STEPS = 25
_LAST_CHANGES = 40
# Up to this many rows and columns together, sparse arrays cost more than they save.
_FEW = 120
# From this many rows and columns each, the softest blends are not worth their factors.
_MANY = 500


@dataclass(frozen=True)
class Sums:
    """What is asked of markups: from 0 to `room`, with `members @ markups` as it is at `start`."""

    members: sparse.csr_array
    start: Vector
    room: Vector


def fit_markups(covers: sparse.csr_array, gaps: Vector, sums: Sums, last: Vector | None) -> Vector:
    """They minimise the squares by which `gaps` exceed `covers @ markups`, and then the distance
    to `last`, if it is given."""
    near, members = sums.start if last is None else last, sums.members
    # Or else the squares of large counts would outweigh the bounds.
    most = covers.data.max(initial=1)
    scale = float(max(sums.start.max(), gaps.max(initial=0) / most, np.abs(near).max(), 1))
    lengths = np.sqrt(np.add.reduceat(members.data**2, members.indptr[:-1]))
    units = np.concatenate([np.full(len(gaps), most), lengths])
    rows = sparse.csr_array(sparse.vstack([covers, members]))
    rows.data /= np.repeat(units, np.diff(rows.indptr))
    blend = Blend(
        rows.toarray() if len(units) + len(near) <= _FEW else rows,
        targets=np.concatenate([gaps, members @ sums.start]) / units / scale,
        is_firm=np.arange(len(units)) >= len(gaps),
        room=sums.room / scale,
        last=near / scale,
    )
    blend, point = _least(blend, sums.start / scale, any_will_do=last is None)
    exact = blend.limit(point)
    # The limit is sound if it is the point that the blend was approaching. Quantities, which alone
    # put a column in two sums or give it a count, can slow that approach.
    is_sound = np.abs(exact - point.inside).max() < 1e-5
    if not is_sound and members.sum() > len(near):
        is_sound = blend.binds_alike(point, exact)
    return np.clip(exact if is_sound else point.inside, 0, blend.room) * scale


def _least(blend: Blend, start: Vector, any_will_do: bool) -> tuple[Blend, Point]:
    """The least of the stiffest blend. If `any_will_do`, each blend is drawn to the one before."""
    point, stages = Point(start, np.zeros(len(start)), np.zeros(len(blend.targets))), _STIFFNESSES
    if min(len(start), len(blend.targets)) >= _MANY:
        stages = stages[2:]
        point = by_descent(blend, start, stages[0])
    for stiffness in stages + (STIFFEST,) * any_will_do:
        if any_will_do:
            blend = replace(blend, last=point.inside)
        enough = 0 if stiffness == STIFFEST else len(start) // 50
        if not (settled := _newton(blend, point, stiffness, enough)):
            point = by_interior(blend, point.inside)
            return blend, _newton(blend, point, STIFFEST, 0, is_near=True) or point
        point = settled
    return blend, point


def _newton(
    blend: Blend, point: Point, stiffness: float, enough: int, is_near: bool = False
) -> Point | None:
    """Steps until no more than `enough` squares start or stop, or None if they go astray."""
    history: list[int] = []
    many = max(len(point.inside) / 10, 100)
    for _ in range(_MOST_STEPS):
        goal, changes = blend.newton_step(point, stiffness)
        if changes <= enough:
            return goal if np.isfinite(goal.inside).all() else None
        if len(history) >= 2 and changes > max(0.9 * history[-2], many) and not is_near:
            break
        # Whole steps can cycle and damped ones creep, so the last are whole while they gain.
        # It also takes a whole one to meet the firm rows and a new stiffness.
        is_whole = changes < min(*history, _LAST_CHANGES) if history else not is_near
        point = goal if is_whole else blend.least_between(point, goal, stiffness)
        history.append(changes)
    return None
