"""Branch and bound on the linear relaxation. It is at its best on small packages.

Any prices at all bound revenue: their sum, plus each live variable's surplus over them. The
simplex method proposes prices in floating point, and that bound is then taken in integers. So
roundoff can slow the search, but cannot make it discard an allocation.
"""

from typing import NamedTuple

import numpy as np

from . import simplex
from .compiled import (
    DEPTH,
    FINISHED,
    FIRST,
    FLOOR,
    LAST,
    TOO_LARGE,
    UNFINISHED,
    Floats,
    Ints,
    consider,
    has_bit,
    kernel,
)
from .graph import Graph
from .matching import best_matching
from .simplex import CLOSED, OPEN, TAKEN, Columns, Node

_MOST_ROWS = 800
_STACK_BYTES = 64 << 20
# Prices are cut off at this many times the highest bid, which rules out overflow.
_PRICE_LIMIT = 8
# The slots of `_Space.root`: how many bids the root holds, and its pivots since it last changed
# and since its last fresh start.
_BIDS, _RECENT, _PIVOTS = range(3)


class _Space(NamedTuple):
    # Row 0 is the relaxation of the whole rung, and row d + 1 the node at depth d.
    floats: Floats
    ints: Ints
    root: Ints
    # For each depth, the last branch: its variable, its side, how far it moved, the bound before.
    trail: Floats
    # For each side and bid, the sum and the count of the falls in the bound per unit moved.
    falls: Floats
    tries: Floats
    # Amounts times `scale` over `shrink`, rounded up; and the prices and surpluses of the last
    # exact bound, in the same unit.
    gains: Ints
    prices: Ints
    surplus: Ints
    scale: int
    shrink: int
    highest: int
    chosen: Ints


class BranchSearch:
    name = "simplex"

    @staticmethod
    def suits(graph: Graph) -> bool:
        return 0 < graph.row_count <= _MOST_ROWS

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        rows, bids, (scale, shrink) = graph.row_count, len(graph.amounts), _scale(graph)
        amounts, highest = (
            np.concatenate([graph.amounts, np.zeros(rows, np.int64)]),
            int(graph.amounts.max()),
        )
        self._columns = Columns(
            np.concatenate([graph.starts, graph.starts[-1] + 1 + np.arange(rows)]),
            np.concatenate([graph.rows, np.arange(rows)]),
            amounts / highest,
            np.zeros(rows),
            np.zeros(bids + rows),
        )
        floats, ints = simplex.node_sizes(rows, bids + rows)
        depth = min(max(12, _STACK_BYTES // (8 * (floats + ints))), bids + 3)
        self._space = _Space(
            floats=np.zeros((depth, floats)),
            ints=np.zeros((depth, ints), np.int64),
            root=np.zeros(3, np.int64),
            trail=np.zeros((depth, 4)),
            falls=np.tile(0.02 * graph.amounts / highest, (2, 1)),
            tries=np.full((2, bids), 0.1),
            gains=-(-amounts * scale // shrink),
            prices=np.zeros(rows, np.int64),
            surplus=np.zeros(bids + rows, np.int64),
            scale=scale,
            shrink=shrink,
            highest=highest,
            chosen=np.zeros(bids, np.int64),
        )

    def advance(self, hunt: Ints, rung_end: int, effort: int) -> int:
        graph, columns, space = self._graph, self._columns, self._space
        if not _solve_root(columns, space, rung_end, effort):
            return UNFINISHED
        bids = (graph.amounts, graph.lottery, graph.conflicts, graph.sides)
        return _advance(hunt, *bids, columns, space, effort)


def _scale(graph: Graph) -> tuple[int, int]:
    """How finely prices can be written without a bound overflowing, as a fraction."""
    terms = len(graph.rows) + len(graph.amounts) + 2 * graph.row_count
    room, highest = (1 << 62) // (terms * _PRICE_LIMIT), int(graph.amounts.max())
    return min(1 << 20, max(1, room // highest)), -(-highest // room)


@kernel
def _scaled(space: _Space, floor: int) -> int:
    """No allocation that earns `floor` has gains that add up to less."""
    return floor * space.scale // space.shrink


@kernel
def _solve_root(columns: Columns, space: _Space, bids: int, effort: int) -> bool:
    """Keep the relaxation of the first `bids` bids solved. It starts from the rung before."""
    rows, root = len(space.prices), space.root
    node = simplex.node_at(space.floats[0], space.ints[0], rows)
    if root[_BIDS] != bids:
        if root[_BIDS] == 0 or root[_BIDS] > bids or root[_PIVOTS] > 50 * rows:
            simplex.reset(node)
            root[_PIVOTS] = 0
        for variable in range(len(node.status)):
            live = variable < bids or variable >= len(node.status) - rows
            node.status[variable] = OPEN if live else CLOSED
        simplex.list_live(node, columns)
        root[_BIDS], root[_RECENT] = bids, 0
    while root[_RECENT] < 40 * rows and simplex.primal_step(node, columns):
        root[_RECENT] += 1
        root[_PIVOTS] += 1
        effort -= rows * rows // 8 + 4 * node.live[0]
        if effort < 0:
            return False
    return True


@kernel
def _advance(
    hunt: Ints,
    amounts: Ints,
    lottery: Ints,
    conflicts: Ints,
    sides: Ints,
    columns: Columns,
    space: _Space,
    effort: int,
) -> int:
    rows, depth, trail = len(space.prices), hunt[DEPTH], space.trail
    while effort > 0:
        if depth < 0:
            last = hunt[LAST]
            if last < hunt[FIRST]:
                return FINISHED
            hunt[LAST] = last - 1
            effort -= len(columns.rows)
            depth = 0 if _begin(last, hunt[FLOOR], conflicts, columns, space) else -1
            continue
        node = simplex.node_at(space.floats[depth + 1], space.ints[depth + 1], rows)
        effort -= (1 + _reoptimise(node, columns, space, hunt[FLOOR])) * (
            rows * rows // 8 + 4 * node.live[0]
        )
        bound = node.prices.sum()
        if trail[depth, 2] > 0:
            side, bid = int(trail[depth, 1]), int(trail[depth, 0])
            space.falls[side, bid] += max(0.0, trail[depth, 3] - bound) / trail[depth, 2]
            space.tries[side, bid] += 1
        if not _tighten(node, columns, space, hunt[FLOOR]):
            depth -= 1
            continue
        bid, value = _choose(node, space, sides)
        if bid < 0:
            _match_the_rest(node, hunt, amounts, lottery, sides)
            depth -= 1
            continue
        if not 1e-6 < value < 1 - 1e-6:
            _round_off(node, hunt, amounts, lottery, conflicts, space)
        if depth + 2 == len(space.floats):
            return TOO_LARGE
        child = _copy(space, depth + 1, depth + 2)
        # Once the relaxation is whole, only ties are left. The side without the bid ends soon.
        without_first = value >= 1 - 1e-6
        for side in range(2):
            at = depth + (side != without_first)
            trail[at, 0], trail[at, 1], trail[at, 3] = bid, side, bound
            trail[at, 2] = 0 if not 1e-6 < value < 1 - 1e-6 else 1 - value if side else value
        _take(node if without_first else child, bid, conflicts, columns)
        (child if without_first else node).status[bid] = CLOSED
        depth += 1
    hunt[DEPTH] = depth
    return UNFINISHED


@kernel
def _copy(space: _Space, source: int, target: int) -> Node:
    floats, ints = space.floats[target], space.ints[target]
    old_floats, old_ints = space.floats[source], space.ints[source]
    for at in range(len(floats)):
        floats[at] = old_floats[at]
    for at in range(len(ints)):
        ints[at] = old_ints[at]
    return simplex.node_at(floats, ints, len(space.prices))


@kernel
def _begin(last: int, floor: int, conflicts: Ints, columns: Columns, space: _Space) -> bool:
    """Set up depth 0 for allocations whose last bid is `last`, unless the root rules them out."""
    root = simplex.node_at(space.floats[0], space.ints[0], len(space.prices))
    bound = _exact_bound(root, columns, space)
    if bound + min(0, space.surplus[last]) < _scaled(space, floor):
        return False
    node = _copy(space, 0, 1)
    for row in range(len(node.basis)):
        node.values[row] = node.inverse[row].sum()
    node.status[last + 1 : len(conflicts)] = CLOSED
    _take(node, last, conflicts, columns)
    space.trail[0, 2] = 0
    return True


@kernel
def _take(node: Node, bid: int, conflicts: Ints, columns: Columns) -> None:
    """With all else in its rows closed, slacks included, a bid can only be 1."""
    node.status[bid] = TAKEN
    for at in range(1, node.live[0] + 1):
        if node.live[at] < len(conflicts) and has_bit(conflicts[bid], node.live[at]):
            node.status[node.live[at]] = CLOSED
    for at in range(columns.starts[bid], columns.starts[bid + 1]):
        node.status[len(conflicts) + columns.rows[at]] = CLOSED


@kernel
def _reoptimise(node: Node, columns: Columns, space: _Space, floor: int) -> int:
    count = 0
    for at in range(1, node.live[0] + 1):
        if node.status[node.live[at]] != CLOSED:
            count += 1
            node.live[count] = node.live[at]
    node.live[0] = count
    hopeless, pivots = (floor - 1) / space.highest * (1 - 1e-9), 0
    while (
        pivots < 4 * len(node.basis)
        and node.prices.sum() > hopeless
        and simplex.dual_step(node, columns)
    ):
        pivots += 1
    return pivots


@kernel
def _exact_bound(node: Node, columns: Columns, space: _Space) -> int:
    """The most that the node can earn, in the unit of `gains`."""
    bound, unit = 0, space.highest * space.scale / space.shrink
    for row in range(len(space.prices)):
        price = node.prices[row]
        space.prices[row] = int(price * unit) if abs(price) < _PRICE_LIMIT else 0
        bound += space.prices[row]
    for at in range(1, node.live[0] + 1):
        variable = node.live[at]
        surplus = space.gains[variable]
        for entry in range(columns.starts[variable], columns.starts[variable + 1]):
            surplus -= space.prices[columns.rows[entry]]
        space.surplus[variable] = surplus
        bound += surplus if node.status[variable] == TAKEN else max(0, surplus)
    return int(bound)


@kernel
def _tighten(node: Node, columns: Columns, space: _Space, floor: int) -> bool:
    """Close each bid that cannot be part of reaching `floor`. False if nothing can reach it."""
    room = _exact_bound(node, columns, space) - _scaled(space, floor)
    if room < 0:
        return False
    for at in range(1, node.live[0] + 1):
        variable = node.live[at]
        if (
            node.status[variable] == OPEN
            and variable < len(space.chosen)
            and -space.surplus[variable] > room
        ):
            node.status[variable] = CLOSED
    return True


@kernel
def _choose(node: Node, space: _Space, sides: Ints) -> tuple[int, float]:
    """The open package whose two sides promise to lower the bound most, and its relaxed value."""
    chosen, chosen_value, best = -1, 0.0, -1.0
    for at in range(1, node.live[0] + 1):
        bid = node.live[at]
        if bid < len(sides) and node.status[bid] == OPEN and sides[bid, 0] < 0:
            value = node.values[node.place[bid]] if node.place[bid] >= 0 else 0.0
            score = space.gains[bid] / _scaled(space, space.highest) * (value > 0.5)
            if 1e-6 < value < 1 - 1e-6:
                down = value * space.falls[0, bid] / space.tries[0, bid]
                score = 2 + down * (1 - value) * space.falls[1, bid] / space.tries[1, bid]
            if chosen < 0 or score > best:
                chosen, chosen_value, best = bid, value, score
    return int(chosen), float(chosen_value)


@kernel
def _match_the_rest(node: Node, hunt: Ints, amounts: Ints, lottery: Ints, sides: Ints) -> None:
    """With no package left open, offer the bids that were taken and the best of the singles."""
    live = node.live[1 : node.live[0] + 1]
    live = live[live < len(amounts)]
    singles = best_matching(live[node.status[live] == OPEN], sides, amounts, lottery)
    bids = np.concatenate((live[node.status[live] == TAKEN], singles))
    consider(hunt, bids, len(bids), amounts, lottery)


@kernel
def _round_off(
    node: Node, hunt: Ints, amounts: Ints, lottery: Ints, conflicts: Ints, space: _Space
) -> None:
    """Offer the bids that were taken, with those open ones that the relaxation takes."""
    count = 0
    for at in range(1, node.live[0] + 1):
        bid = node.live[at]
        if bid >= len(amounts) or node.status[bid] == CLOSED:
            continue
        fits = node.status[bid] == TAKEN or (
            node.place[bid] >= 0 and node.values[node.place[bid]] > 0.9
        )
        for other in range(count if fits else 0):
            fits = fits and not has_bit(conflicts[bid], space.chosen[other])
        if fits:
            space.chosen[count] = bid
            count += 1
    consider(hunt, space.chosen, count, amounts, lottery)
