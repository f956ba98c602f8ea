"""Two ways to get near the least of a blend, for Newton's method to finish."""

import numpy as np

from .blend import STIFFEST, Blend, Point
from .equations import Equations
from .factors import Vector

_ROUNDS, _DESCENTS = 5, 25
_MOST_INTERIOR_STEPS, _CORRECTIONS = 80, 2
_FURTHER = 0.25
# Of `push` and `clear`. Nearness pushes by as little as 1e-10, and must end as the larger one.
_FIRST_PRODUCT, _LAST_PRODUCT = 1e-5, 1e-24


def by_descent(blend: Blend, start: Vector, stiffness: float) -> Point:
    """Rough, but it factors nothing. Firm rows are held by an augmented Lagrangian."""
    # It is slow to load, and only large rounds come here.
    from scipy.optimize import Bounds, minimize

    rows, columns, firm = blend.rows, blend.rows.T, blend.is_firm
    markups, forces, squares = start, np.zeros(len(firm)), (rows * rows).sum(axis=1) * ~firm
    weights, held = np.ones(len(firm)), np.zeros(len(firm))

    def forces_at(at: Vector) -> Vector:
        pushed = held + weights * (rows @ at - blend.targets)
        return np.where(firm, pushed, np.minimum(pushed, 0))

    def value_and_slope(at: Vector) -> tuple[float, Vector]:
        forces, away = forces_at(at), at - blend.last
        squared = forces @ (forces / weights) + away @ away / stiffness
        return float(squared) / 2, columns @ forces + away / stiffness

    for _ in range(_ROUNDS):
        # A few times what the binding bids weigh on a column; any more would slow the descent.
        weights[firm] = 3 * max(1, (forces_at(markups) < 0) @ squares / len(start))
        markups = minimize(
            value_and_slope,
            markups,
            method="L-BFGS-B",
            jac=True,
            bounds=Bounds(0, blend.room),  # pyright: ignore[reportArgumentType]
            options={"maxiter": _DESCENTS, "maxcor": 5, "ftol": 0, "gtol": 0},
        ).x
        forces = forces_at(markups)
        held = forces * firm
    push = -(columns @ forces + (markups - blend.last) / stiffness)
    is_held = np.where(push < 0, markups <= 0, markups >= blend.room)
    return Point(markups, push * is_held / STIFFEST, forces)


def by_interior(blend: Blend, start: Vector) -> Point:
    """Mehrotra's method on the stiffest blend. Its few dozen steps do not depend on what binds.

    Each square has a `push` and a `clear`, of which only one stays above 0: how hard it pushes, and
    by how much its bid or bound is cleared.
    """
    rows, firm, size = blend.rows, blend.is_firm, len(start)
    capped = np.flatnonzero(np.isfinite(blend.room))
    bids = int(np.count_nonzero(~firm))
    floors = np.concatenate([blend.targets[~firm], np.zeros(size), -blend.room[capped]])
    give = np.where(np.arange(len(floors)) < bids, 1, 1 / STIFFEST)
    markups, forces = start, np.zeros(len(firm))

    def sums(of: Vector) -> Vector:
        return np.concatenate([(rows @ of)[~firm], of, -of[capped]])

    def by_column(each: Vector, sign: int) -> Vector:
        return each[bids : bids + size] + sign * np.bincount(capped, each[bids + size :], size)

    def by_row(each: Vector, of_firm: Vector) -> Vector:
        return np.concatenate([each[:bids], of_firm[bids:]])

    def direction(product: Vector) -> tuple[Vector, Vector, Vector, Vector]:
        """Towards where `push * clear` is `product`."""
        wanted = floors - sums(markups) + clear + product / push
        move, after = equations.solved(
            (blend.last - markups) / STIFFEST + by_column(wanted / soft, -1),
            by_row(wanted, blend.targets - rows @ markups),
            by_row(-push, forces),
        )
        harder = (wanted - sums(move)) / soft - push
        return move, after - forces, harder, (product - clear * harder) / push - clear

    def reach(harder: Vector, clearer: Vector) -> float:
        return 1 / max(1e-9, (-harder / push).max(), (-clearer / clear).max())

    def centred(aim: float, bend: Vector) -> tuple[Vector, Vector, Vector, Vector]:
        """Gondzio's corrections lengthen a step, at a tenth of the cost of new factors."""
        product = aim + bend
        best = direction(product)
        for _ in range(_CORRECTIONS):
            if (length := reach(*best[2:])) > 0.9:
                break
            further = min(1, length + _FURTHER)
            then = (push + further * best[2]) * (clear + further * best[3])
            product = product + np.maximum(np.clip(then, aim / 10, aim * 10) - then, -10 * aim)
            if reach(*(tried := direction(product))[2:]) <= length:
                break
            best = tried
        return best

    over = sums(markups) - floors
    root = np.sqrt(over**2 + 4 * _FIRST_PRODUCT)
    clear = np.maximum(root + over, np.sqrt(_FIRST_PRODUCT)) / 2
    push = _FIRST_PRODUCT / clear + np.maximum(-over, 0)
    for _ in range(_MOST_INTERIOR_STEPS):
        if (mean := float(push @ clear) / len(push)) < _LAST_PRODUCT:
            break
        soft = give + clear / push
        equations = Equations(
            1 / STIFFEST + by_column(1 / soft, 1), rows, by_row(soft, np.zeros(len(firm)))
        )
        _, _, harder, clearer = direction(np.zeros(len(push)))
        length = min(1, reach(harder, clearer))
        hoped = float((push + length * harder) @ (clear + length * clearer)) / len(push)
        move, more, harder, clearer = centred(
            mean * (hoped / mean) ** 3, -length * harder * clearer
        )
        length = min(1, 0.995 * reach(harder, clearer))
        if not np.isfinite(move.sum() + harder.sum() + clearer.sum()):
            break
        markups, forces = markups + length * move, forces + length * more
        push, clear = push + length * harder, clear + length * clearer
    beyond = -by_column(give * push * (push > clear), -1)
    inside = np.where(
        beyond < 0, 0, np.where(beyond > 0, blend.room, np.clip(markups, 0, blend.room))
    )
    return Point(inside, beyond, forces)
