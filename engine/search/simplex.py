"""A small simplex method for the relaxation of set packing, on a dense inverse of the basis.

Variables are the bids, then one slack for each row. Branching only ever closes variables at
zero, so every variable outside the basis is zero. Nothing here needs to be exact: its prices are
just a proposal, which `branching` checks in integers.
"""

from typing import NamedTuple

import numpy as np

from .compiled import Floats, Ints, kernel

CLOSED, OPEN, TAKEN = range(3)
_FEASIBLE = 1e-7
_PIVOT = 1e-7
_OPTIMAL = 1e-12


class Columns(NamedTuple):
    """Variable v uses rows[starts[v]:starts[v + 1]]."""

    starts: Ints
    rows: Ints
    gains: Floats
    # Working memory: one entry for each row, and for each variable.
    column: Floats
    slopes: Floats


class Node(NamedTuple):
    """One relaxation and its basis. All are views into two flat arrays, for quick copying."""

    inverse: Floats
    values: Floats
    prices: Floats
    # The squared length of each row of the inverse, for steepest edge pricing.
    lengths: Floats
    surplus: Floats
    basis: Ints
    # For each variable, its place in the basis or -1; and CLOSED, OPEN or TAKEN.
    place: Ints
    status: Ints
    # How many variables are not closed, and then a list of them.
    live: Ints


def node_sizes(rows: int, variables: int) -> tuple[int, int]:
    return rows * rows + 3 * rows + variables, rows + 3 * variables + 1


@kernel
def node_at(floats: Floats, ints: Ints, rows: int) -> Node:
    square, variables = rows * rows, (len(ints) - rows - 1) // 3
    return Node(
        floats[:square].reshape((rows, rows)),
        floats[square : square + rows],
        floats[square + rows : square + 2 * rows],
        floats[square + 2 * rows : square + 3 * rows],
        floats[square + 3 * rows :],
        ints[:rows],
        ints[rows : rows + variables],
        ints[rows + variables : rows + 2 * variables],
        ints[rows + 2 * variables :],
    )


@kernel
def reset(node: Node) -> None:
    """Start from the basis of all slacks."""
    rows = len(node.basis)
    node.place[:] = -1
    for row in range(rows):
        node.inverse[row, :] = 0
        node.inverse[row, row] = node.lengths[row] = 1
        node.prices[row] = 0
        # Slightly uneven supplies keep the primal method from stalling.
        node.values[row] = 1 + 1e-6 * ((row * 0.6180339887) % 1)
        node.basis[row] = len(node.place) - rows + row
        node.place[node.basis[row]] = row


@kernel
def list_live(node: Node, columns: Columns) -> None:
    count = 0
    for variable in range(len(node.status)):
        if node.status[variable] != CLOSED:
            count += 1
            node.live[count] = variable
            node.surplus[variable] = columns.gains[variable] - _dot(columns, variable, node.prices)
    node.live[0] = count


@kernel
def _dot(columns: Columns, variable: int, vector: Floats) -> float:
    total = 0.0
    for at in range(columns.starts[variable], columns.starts[variable + 1]):
        total += vector[columns.rows[at]]
    return float(total)


@kernel
def _solve_column(node: Node, columns: Columns, variable: int) -> None:
    for row in range(len(node.basis)):
        columns.column[row] = _dot(columns, variable, node.inverse[row])


@kernel
def _find_slopes(node: Node, columns: Columns, row: int) -> None:
    line = node.inverse[row]
    for at in range(1, node.live[0] + 1):
        variable = node.live[at]
        columns.slopes[variable] = _dot(columns, variable, line) if node.place[variable] < 0 else 0


@kernel
def _pivot(node: Node, columns: Columns, row: int, entering: int) -> None:
    """Needs the entering variable's column, and the slopes of `row`."""
    inverse, column, rows = node.inverse, columns.column, len(node.basis)
    pivot, leaving = column[row], node.basis[row]
    price_step, step = node.surplus[entering] / pivot, node.values[row] / pivot
    for at in range(1, node.live[0] + 1):
        node.surplus[node.live[at]] -= price_step * columns.slopes[node.live[at]]
    node.surplus[entering], node.surplus[leaving] = 0, -price_step
    line = inverse[row]
    for at in range(rows):
        node.prices[at] += price_step * line[at]
        line[at] /= pivot
    node.lengths[row] /= pivot * pivot
    for other in range(rows):
        factor = column[other]
        if other != row and abs(factor) > 1e-13:
            target, length = inverse[other], 0.0
            for at in range(rows):
                entry = target[at] - factor * line[at]
                target[at] = entry
                length += entry * entry
            node.lengths[other] = length
            node.values[other] -= factor * step
    node.values[row] = step
    node.basis[row], node.place[entering], node.place[leaving] = entering, row, -1


@kernel
def primal_step(node: Node, columns: Columns) -> bool:
    """Bring in the variable of the greatest surplus. False if there is none."""
    entering, most = -1, _OPTIMAL
    for at in range(1, node.live[0] + 1):
        variable = node.live[at]
        if node.place[variable] < 0 and node.surplus[variable] > most:
            entering, most = variable, node.surplus[variable]
    if entering < 0:
        return False
    _solve_column(node, columns, entering)
    leaving, least = -1, np.inf
    for row in range(len(node.basis)):
        if columns.column[row] > _PIVOT:
            ratio = (node.values[row] + 1e-10) / columns.column[row]
            if ratio < least:
                leaving, least = row, ratio
    if leaving < 0:
        return False
    _find_slopes(node, columns, leaving)
    _pivot(node, columns, leaving, entering)
    return True


@kernel
def dual_step(node: Node, columns: Columns) -> bool:
    """Drive out the most infeasible variable, which lowers the bound. False if there is none."""
    leaving, worst = -1, 0.0
    for row in range(len(node.basis)):
        value = node.values[row]
        if value < -_FEASIBLE or (value > _FEASIBLE and node.status[node.basis[row]] == CLOSED):
            score = value * value / node.lengths[row]
            if score > worst:
                leaving, worst = row, score
    if leaving < 0:
        return False
    _find_slopes(node, columns, leaving)
    sign = 1.0 if node.values[leaving] > 0 else -1.0
    entering, least = -1, np.inf
    for at in range(1, node.live[0] + 1):
        variable = node.live[at]
        slope = sign * columns.slopes[variable]
        # The small term prefers a steep slope among equal ratios, which keeps pivots stable.
        if slope > _PIVOT and _OPTIMAL + max(0.0, -node.surplus[variable]) < least * slope:
            entering, least = variable, (_OPTIMAL + max(0.0, -node.surplus[variable])) / slope
    if entering < 0:
        return False
    _solve_column(node, columns, entering)
    _pivot(node, columns, leaving, entering)
    return True
