"""The dual simplex method for the relaxation of set packing, on a small dense tableau.

A tableau has a *line* for each basic variable and a *column* for each other one. Line 0 is the
objective and column 0 holds the values. It is kept small in two ways: a row gets a line only while
it is broken or nearly full, and a variable that is closed loses its column. Nothing here needs to
be exact: the prices are just a proposal, which `branching` checks in integers.
"""

from typing import NamedTuple

import numpy as np

from .compiled import Floats, Ints, bit_count, has_bit, kernel, lowest_bit, typed

# The greatest gain has this many bits, so that 2¹⁵ gains and as many prices fit in a word.
GAIN_BITS = 46
# The slots of a tableau's shape.
LINES, WIDTH, STRIDE, STAGE, PIVOTS = range(5)
# Its stages. A CHANGED one has variables that were closed since it was last compacted.
BLANK, CHANGED, SOLVING, SOLVED, STUCK = range(5)

_FEASIBLE, _NOISE, _PIVOT, _OPTIMAL = 1e-9, 1e-6, 1e-7, 1e-13 * 2.0**GAIN_BITS
_ROWS_AT_ONCE = 20
# A row with this much to spare loses its line.
_AMPLE = 0.3


class Problem(NamedTuple):
    """The variables are the bids and then, from the next whole word on, a slack for each row."""

    gains: Ints
    # The gains, made slightly uneven so that ties do not stall the method.
    guides: Floats
    # Bit sets: the rows of each bid, and the bids of each row.
    rows: Ints
    users: Ints


class Tableau(NamedTuple):
    cells: Floats
    shape: Ints
    # The variable of each line and of each column, and each line's squared length.
    basic: Ints
    nonbasic: Ints
    lengths: Floats
    # A bit set of the variables that are not closed.
    live: Ints


@kernel
def first_slack(problem: Problem) -> int:
    return problem.users.shape[1] << 6


@kernel
def padded(width: int) -> int:
    """Lines end in zeros, so that loops over them run in whole vectors."""
    return (width + 15) & ~15


@kernel
def start(tableau: Tableau, problem: Problem, taken: int) -> None:
    """One row that no allocation fills makes a first basis whose prices cover every gain."""
    cells, shape, nonbasic = tableau.cells, tableau.shape, tableau.nonbasic
    width = typed(1)
    for word in range(problem.users.shape[1]):
        rest = tableau.live[word]
        while rest:
            nonbasic[width] = (word << 6) + lowest_bit(rest)
            width += 1
            rest &= rest - 1
    stride = padded(width)
    shape[LINES], shape[WIDTH], shape[STRIDE], shape[STAGE], shape[PIVOTS] = (
        2,
        width,
        stride,
        SOLVING,
        0,
    )
    for at in range(2 * stride):
        cells[at] = 0
    cells[0], cells[stride], best, best_rate = taken, 1, typed(1), -1.0
    for column in range(1, width):
        size = 0
        for word in range(problem.rows.shape[1]):
            size += bit_count(problem.rows[nonbasic[column], word])
        gain = problem.guides[nonbasic[column]]
        cells[column], cells[stride + column] = -gain, size
        cells[stride] += size
        if gain / size > best_rate:
            best, best_rate = column, gain / size
    tableau.basic[1] = first_slack(problem) + len(problem.users)
    _pivot(tableau, typed(1), best)


@kernel
def compact(source: Tableau, target: Tableau, problem: Problem, scratch: Ints) -> None:
    """Copy what is live in `target`. The two may share their memory."""
    lines, old_stride, width = source.shape[LINES], source.shape[STRIDE], typed(1)
    scratch[0] = 0
    for column in range(1, source.shape[WIDTH]):
        variable = source.nonbasic[column]
        scratch[width], target.nonbasic[width] = column, variable
        width += has_bit(target.live, variable)
    stride, kept, slacks = padded(width), 0, first_slack(problem)
    for line in range(lines):
        old, variable = source.cells[line * old_stride :], source.basic[line]
        is_live = line == 0 or has_bit(target.live, variable)
        if line and variable >= slacks and (not is_live or old[0] > _AMPLE):
            continue
        new, length = target.cells[kept * stride :], 0.0
        for column in range(width):
            new[column] = old[np.uint64(scratch[column])]
        for column in range(width, stride):
            new[column] = 0
        for column in range(stride):
            length += new[column] * new[column]
        if is_live or length > _PIVOT**2:
            target.basic[kept], target.lengths[kept] = variable, length
            kept += 1
    shape = target.shape
    shape[LINES], shape[WIDTH], shape[STRIDE], shape[STAGE] = kept, width, stride, SOLVING


@kernel
def fix_at_one(tableau: Tableau, bid: int) -> None:
    """From now on the bid's variable measures how far it is from one, and is closed."""
    cells, stride = tableau.cells, tableau.shape[STRIDE]
    tableau.live[bid >> 6] &= ~(1 << (bid & 63))
    for line in range(1, tableau.shape[LINES]):
        if tableau.basic[line] == bid:
            value = cells[line * stride]
            cells[line * stride] = value - 1
            tableau.lengths[line] += 1 - 2 * value
            return
    for column in range(1, tableau.shape[WIDTH]):
        if tableau.nonbasic[column] == bid:
            for line in range(tableau.shape[LINES]):
                cells[line * stride] -= cells[line * stride + column]
            tableau.shape[STAGE] = CHANGED


@kernel
def solve(tableau: Tableau, problem: Problem, loads: Floats, cutoff: float, effort: int) -> int:
    """Pivot until the optimum, or an objective under `cutoff`. It returns the effort left."""
    cells, shape = tableau.cells, tableau.shape
    while effort > 0 and shape[STAGE] == SOLVING:
        effort -= 300 + shape[LINES] * shape[WIDTH] // 4
        shape[PIVOTS] += 1
        if cells[0] < cutoff:
            shape[STAGE] = SOLVED
        elif shape[PIVOTS] > 50 * len(tableau.basic) + 1000:
            shape[STAGE] = STUCK
        else:
            _step(tableau, problem, loads)
    return effort


@kernel
def _step(tableau: Tableau, problem: Problem, loads: Floats) -> None:
    line = _leaving(tableau)
    if line == 0:
        _add_broken_rows(tableau, problem, loads)
        return
    column, value_at = _entering(tableau, line), line * tableau.shape[STRIDE]
    if column:
        _pivot(tableau, line, column)
    elif abs(tableau.cells[value_at]) < _NOISE:
        tableau.cells[value_at] = 0
    else:
        tableau.shape[STAGE] = STUCK


@kernel
def _leaving(tableau: Tableau) -> int:
    """The line that is furthest out for its length: steepest edge pricing."""
    best, best_score, stride = 0, 0.0, tableau.shape[STRIDE]
    for line in range(1, tableau.shape[LINES]):
        value = tableau.cells[line * stride]
        is_out = (value < -_FEASIBLE) | (
            (value > _FEASIBLE) & (not has_bit(tableau.live, tableau.basic[line]))
        )
        score = is_out * value * value / (1 + abs(tableau.lengths[line] - value * value))
        if score > best_score:
            best, best_score = line, score
    return best


@kernel
def _entering(tableau: Tableau, line: int) -> int:
    """Harris's ratio test: of the columns that are about first to block, the largest pivot."""
    width, at = tableau.shape[WIDTH], line * tableau.shape[STRIDE]
    sign = 1.0 if tableau.cells[at] > 0 else -1.0
    costs, slopes = tableau.cells[1:width], tableau.cells[at + 1 : at + width]
    # The inverse of the ratio, which saves a test for each column that cannot block.
    top, bottom = 0.0, 1.0
    for column in range(width - 1):
        slope, cost = sign * slopes[column], max(costs[column], 0.0) + _OPTIMAL
        if slope * bottom > top * cost and slope > _PIVOT:
            top, bottom = slope, cost
    best, best_slope = 0, _PIVOT
    for column in range(width - 1):
        slope = sign * slopes[column]
        if costs[column] * top <= slope * bottom and slope > best_slope:
            best, best_slope = column + 1, slope
    return best


@kernel
def _pivot(tableau: Tableau, line: int, column: int) -> None:
    cells, shape = tableau.cells, tableau.shape
    stride, last, span = shape[STRIDE], shape[WIDTH] - 1, padded(shape[WIDTH])
    leaving, tableau.basic[line] = tableau.basic[line], tableau.nonbasic[column]
    stays = has_bit(tableau.live, leaving)
    own = cells[line * stride :]
    scale, own[column], length = 1 / own[column], 1.0, 0.0
    tableau.nonbasic[column] = leaving if stays else tableau.nonbasic[last]
    if not stays:
        own[column] = own[last]
        own[last], shape[WIDTH] = 0, last
    for at in range(span):
        own[at] *= scale
        length += own[at] * own[at]
    tableau.lengths[line] = length
    for other in range(shape[LINES]):
        if other == line:
            continue
        its = cells[other * stride :]
        factor, its[column] = its[column], 0.0
        if not stays:
            its[column] = its[last]
            its[last] = 0
        if abs(factor) > 1e-13:
            length = 0.0
            for at in range(span):
                cell = its[at] - factor * own[at]
                its[at] = cell
                length += cell * cell
            tableau.lengths[other] = length


@kernel
def _add_broken_rows(tableau: Tableau, problem: Problem, loads: Floats) -> None:
    cells, shape, basic = tableau.cells, tableau.shape, tableau.basic
    stride, slacks = shape[STRIDE], first_slack(problem)
    for row in range(len(loads)):
        loads[row] = 0
    for line in range(shape[LINES] - 1, 0, -1):
        value = cells[line * stride]
        if basic[line] < slacks and value > _FEASIBLE:
            for word in range(problem.rows.shape[1]):
                rest = problem.rows[basic[line], word]
                while rest:
                    loads[(word << 6) + lowest_bit(rest)] += value
                    rest &= rest - 1
        elif basic[line] >= slacks and value > _AMPLE:
            last = shape[LINES] = shape[LINES] - 1
            basic[line], tableau.lengths[line] = basic[last], tableau.lengths[last]
            own, its = cells[line * stride :], cells[last * stride :]
            for at in range(stride):
                own[at] = its[at]
    for added in range(_ROWS_AT_ONCE):
        worst, most = typed(-1), 1 + _NOISE
        for row in range(len(loads)):
            if loads[row] > most:
                worst, most = row, loads[row]
        if worst < 0 or shape[LINES] == len(basic):
            if not added:
                shape[STAGE] = SOLVED if worst < 0 else STUCK
            return
        loads[worst] = 0
        _add_row(tableau, problem, worst)


@kernel
def _add_row(tableau: Tableau, problem: Problem, row: int) -> None:
    cells, shape, users = tableau.cells, tableau.shape, problem.users[row]
    stride, lines, slacks = shape[STRIDE], shape[LINES], first_slack(problem)
    new, span, length = cells[lines * stride :], padded(shape[WIDTH]), 0.0
    for at in range(stride):
        new[at] = 0
    new[0] = 1
    for column in range(1, shape[WIDTH]):
        variable = tableau.nonbasic[column]
        new[column] = variable < slacks and has_bit(users, variable)
    for line in range(1, lines):
        bid = tableau.basic[line]
        if bid < slacks and has_bit(users, bid) and has_bit(tableau.live, bid):
            its = cells[line * stride :]
            for at in range(span):
                new[at] -= its[at]
    for at in range(span):
        length += new[at] * new[at]
    tableau.basic[lines], tableau.lengths[lines], shape[LINES] = slacks + row, length, lines + 1
