"""Depth-first branch and bound, guided by the simplex method and bounded in integers.

Any prices on the rows bound what a node can gain: their sum, plus each open bid's surplus over
them. So roundoff in the prices can cost time, but never an allocation.

A *tree* is a stack of nodes. The top one branches on a bid: a child takes it, and the node itself
stays behind with that bid closed. Every node on the stack is thus still to be searched.
"""

from typing import NamedTuple

import numpy as np

from .compiled import (
    FINISHED,
    FOUND,
    UNFINISHED,
    Floats,
    Ints,
    bit_count,
    has_bit,
    inlined,
    kernel,
    lowest_bit,
    typed,
)
from .simplex import (
    BLANK,
    CHANGED,
    GAIN_BITS,
    LINES,
    PIVOTS,
    SOLVING,
    STAGE,
    STRIDE,
    STUCK,
    WIDTH,
    Problem,
    Tableau,
    compact,
    first_slack,
    fix_at_one,
    padded,
    solve,
    start,
)

# The slots of a tree's state. Its nodes lie from BASE to DEPTH. A node whose bound is under KEEP is
# dropped; one under BEAT is dropped too, but its bids are noted as `tied`. An allocation is wanted
# only if it has a bid from NEEDED on. The last one found has COUNT bids, and none gained over SEEN.
BASE, DEPTH, KEEP, BEAT, NEEDED, COUNT, SEEN = range(7)
# A node's slots, after its tableau's: where its cells start, the gain of the bids taken, the last
# of those in the ladder's order, and whether the tableau was built for this very node.
_OFFSET, _TAKEN, _LATEST, _IS_FRESH = range(PIVOTS + 1, PIVOTS + 5)

# Roundoff beyond this means that the tableau must be built anew.
_DRIFT = 1e-9 * 2.0**GAIN_BITS
_WHOLE = 1e-6

# With no more needed bids open than this, trying each is quicker than following the relaxation.
_FEW_NEEDED = 4
# The room for cells, in tableaus of the greatest size.
_ROOM = 4


class Tree(NamedTuple):
    state: Ints
    cells: Floats
    # One line for each depth.
    nodes: Ints
    basic: Ints
    nonbasic: Ints
    lengths: Floats
    live: Ints
    # The bids taken on the way down, and after them the rest of an allocation that was found.
    path: Ints
    tied: Ints
    # Of the node that was last bounded.
    prices: Ints
    surplus: Ints
    # Working memory.
    loads: Floats
    scratch: Ints


def new_tree(problem: Problem, room: int = _ROOM) -> Tree:
    """Its one node has every bid open. Most of the memory is never touched."""
    bids, (rows, words) = len(problem.gains), problem.users.shape
    depths, lines = min(bids, rows) + 2, rows + 2
    tree = Tree(
        state=np.zeros(SEEN + 1, np.int64),
        cells=np.empty(room * lines * (bids + 16)),
        nodes=np.zeros((depths, _IS_FRESH + 1), np.int64),
        basic=np.empty((depths, lines), np.int64),
        nonbasic=np.empty((depths, bids + 2), np.int64),
        lengths=np.empty((depths, lines)),
        live=np.empty((depths, words + (rows >> 6) + 1), np.int64),
        path=np.empty(depths, np.int64),
        tied=np.zeros(words, np.int64),
        prices=np.zeros(rows + 1, np.int64),
        surplus=np.zeros(bids, np.int64),
        loads=np.empty(rows),
        scratch=np.empty(bids + rows + 2, np.int64),
    )
    tree.live[0] = -1
    tree.live[0, words - 1] = (1 << (bids & 63)) - 1 if bids & 63 else -1
    tree.nodes[0, _LATEST] = -1
    return tree


def split(tree: Tree, into: Tree) -> None:
    """Move the lowest node, which has the most below it, to a tree that has finished."""
    depth = tree.state[BASE]
    tree.state[BASE] += 1
    into.state[BASE] = into.state[DEPTH] = depth
    into.path[:depth] = tree.path[:depth]
    for name in ("nodes", "basic", "nonbasic", "lengths", "live"):
        getattr(into, name)[depth] = getattr(tree, name)[depth]
    node = tree.nodes[depth]
    size = node[LINES] * node[STRIDE]
    into.cells[:size] = tree.cells[node[_OFFSET] : node[_OFFSET] + size]
    into.nodes[depth, _OFFSET] = 0


@inlined
def _tableau(tree: Tree, depth: int) -> Tableau:
    return Tableau(
        tree.cells[tree.nodes[depth, _OFFSET] :],
        tree.nodes[depth],
        tree.basic[depth],
        tree.nonbasic[depth],
        tree.lengths[depth],
        tree.live[depth],
    )


@kernel
def explore(tree: Tree, problem: Problem, effort: int) -> int:
    """Search for about `effort` nanoseconds, or until an allocation may reach BEAT."""
    state = tree.state
    while state[DEPTH] >= state[BASE]:
        depth = state[DEPTH]
        tableau, node = _tableau(tree, depth), tree.nodes[depth]
        if effort <= 0:
            return UNFINISHED
        if node[_LATEST] < state[NEEDED] and not _open_from(tableau, problem, state[NEEDED]):
            state[DEPTH] -= 1
            continue
        if not _open_from(tableau, problem, typed(0)):
            state[DEPTH] -= 1
            if node[_TAKEN] >= state[KEEP]:
                state[COUNT] = depth
                return FOUND
            continue

        if node[STAGE] == BLANK:
            start(tableau, problem, node[_TAKEN])
            node[_IS_FRESH] = True
        elif node[STAGE] == CHANGED:
            compact(tableau, tableau, problem, tree.scratch)
        effort = solve(tableau, problem, tree.loads, state[KEEP] - _DRIFT, effort)
        effort -= 2000 + 20 * node[WIDTH]
        if node[STAGE] == SOLVING:
            continue
        bound = node[_TAKEN] + _bound(tree, tableau, problem)
        if bound < state[KEEP]:
            state[DEPTH] -= 1
            continue
        if not node[_IS_FRESH] and (node[STAGE] == STUCK or bound > tableau.cells[0] + _DRIFT):
            node[STAGE] = BLANK
            continue

        if bound >= state[BEAT]:
            gain = node[_TAKEN] + _round_off(tree, tableau, problem)
            if gain >= state[BEAT] and gain > state[SEEN]:
                state[SEEN] = gain
                return FOUND
        _close_hopeless(tree, tableau, problem, bound - state[KEEP])
        if bound < state[BEAT]:
            _note_tied(tree, tableau)
            state[DEPTH] -= 1
            continue
        bid = _choose(tree, tableau, problem)
        if bid >= 0:
            _branch(tree, problem, bid)
    return FINISHED


@kernel
def _open_from(tableau: Tableau, problem: Problem, first: int) -> int:
    count = 0
    for word in range(first >> 6, problem.users.shape[1]):
        count += bit_count(tableau.live[word] & (-1 << max(0, first - (word << 6))))
    return count


@kernel
def _bound(tree: Tree, tableau: Tableau, problem: Problem) -> int:
    prices, priced, slacks = tree.prices, tree.scratch, first_slack(problem)
    rows, row_words, bound = len(problem.users), problem.rows.shape[1], 0
    for word in range(row_words):
        priced[word] = 0
    for row in range(rows):
        prices[row] = 0
    for column in range(1, tableau.shape[WIDTH]):
        row, cost = tableau.nonbasic[column] - slacks, tableau.cells[column]
        if 0 <= row < rows and cost > 0 and not prices[row]:
            prices[row] = int(min(cost, 2.0**GAIN_BITS)) + 1
            priced[row >> 6] |= 1 << (row & 63)
            bound += prices[row]
    for word in range(problem.users.shape[1]):
        bids = tableau.live[word]
        while bids:
            bid = (word << 6) + lowest_bit(bids)
            bids &= bids - 1
            surplus = problem.gains[bid]
            for row_word in range(row_words):
                rest = problem.rows[bid, row_word] & priced[row_word]
                while rest:
                    surplus -= prices[np.uint64((row_word << 6) + lowest_bit(rest))]
                    rest &= rest - 1
            tree.surplus[bid] = surplus
            bound += max(surplus, 0)
    return int(bound)


@kernel
def _close_hopeless(tree: Tree, tableau: Tableau, problem: Problem, spare: int) -> None:
    for word in range(problem.users.shape[1]):
        bids = tableau.live[word]
        while bids:
            if tree.surplus[(word << 6) + lowest_bit(bids)] < -spare:
                tableau.live[word] ^= bids & -bids
            bids &= bids - 1


@kernel
def _note_tied(tree: Tree, tableau: Tableau) -> None:
    for word in range(len(tree.tied)):
        tree.tied[word] |= tableau.live[word]
    for at in range(tree.state[DEPTH]):
        tree.tied[tree.path[at] >> 6] |= 1 << (tree.path[at] & 63)


@kernel
def _close_rivals(live: Ints, problem: Problem, bid: int) -> None:
    """And the bid itself."""
    for row_word in range(problem.rows.shape[1]):
        rest = problem.rows[bid, row_word]
        while rest:
            users = problem.users[(row_word << 6) + lowest_bit(rest)]
            for word in range(len(users)):
                live[word] &= ~users[word]
            rest &= rest - 1


@kernel
def _round_off(tree: Tree, tableau: Tableau, problem: Problem) -> int:
    """Fill the path greedily, by the relaxation's values and then by surplus; return the gain."""
    free, words, slacks = tree.scratch, problem.users.shape[1], first_slack(problem)
    count, gain, stride = tree.state[DEPTH], 0, tableau.shape[STRIDE]
    for word in range(words):
        free[word] = tableau.live[word]
    while True:
        best, most = typed(-1), _WHOLE
        for line in range(1, tableau.shape[LINES]):
            bid, value = tableau.basic[line], tableau.cells[line * stride]
            if value > most and bid < slacks and has_bit(free, bid):
                best, most = bid, value
        for word in range(words if best < 0 else 0):
            rest = free[word]
            while rest:
                bid = (word << 6) + lowest_bit(rest)
                if best < 0 or tree.surplus[bid] > tree.surplus[best]:
                    best = bid
                rest &= rest - 1
        if best < 0:
            tree.state[COUNT] = count
            return gain
        _close_rivals(free, problem, best)
        tree.path[count] = best
        count, gain = count + 1, gain + problem.gains[best]


@kernel
def _choose(tree: Tree, tableau: Tableau, problem: Problem) -> int:
    """The bid to branch on, or -1 if the node has nothing left to offer but its own path."""
    first = tree.state[NEEDED] if tableau.shape[_LATEST] < tree.state[NEEDED] else 0
    if _open_from(tableau, problem, first) > _FEW_NEEDED or not first:
        best, best_score, slacks = -1, -1.0, first_slack(problem)
        for line in range(1, tableau.shape[LINES]):
            bid, value = tableau.basic[line], tableau.cells[line * tableau.shape[STRIDE]]
            if bid < slacks and value > _WHOLE and has_bit(tableau.live, bid):
                # A dear bid, well on its way in, that few others can make up for.
                score = problem.guides[bid] * value * np.sqrt(value) * max(1 - value, 1e-18)
                score /= np.sqrt(np.sqrt(1 + tableau.lengths[line]))
                if score > best_score:
                    best, best_score = bid, score
        if best >= 0:
            return best
    for bid in range(len(problem.gains) - 1, first - 1, -1):
        if has_bit(tableau.live, bid):
            return bid
    return -1


@kernel
def _branch(tree: Tree, problem: Problem, bid: int) -> None:
    depth, words = tree.state[DEPTH], problem.users.shape[1]
    node, child, live = tree.nodes[depth], tree.nodes[depth + 1], tree.live[depth + 1]
    child[_OFFSET] = node[_OFFSET] + node[LINES] * node[STRIDE]
    # With no room left, the child overwrites its parent, which must then start from nothing.
    widest = max(node[STRIDE], padded(1 + _open_from(_tableau(tree, depth), problem, typed(0))))
    has_room = child[_OFFSET] + tree.basic.shape[1] * widest <= len(tree.cells)
    if not has_room:
        child[_OFFSET] = node[_OFFSET]
    child[_TAKEN], child[_LATEST] = node[_TAKEN] + problem.gains[bid], max(node[_LATEST], bid)
    for word in range(len(live)):
        live[word] = tree.live[depth, word]
    _close_rivals(live, problem, bid)
    for word in range(problem.rows.shape[1]):
        live[words + word] &= ~problem.rows[bid, word]
    live[bid >> 6] |= 1 << (bid & 63)
    compact(_tableau(tree, depth), _tableau(tree, depth + 1), problem, tree.scratch)
    fix_at_one(_tableau(tree, depth + 1), bid)
    tree.live[depth, bid >> 6] &= ~(1 << (bid & 63))
    node[STAGE] = CHANGED if has_room else BLANK
    node[PIVOTS] = child[PIVOTS] = node[_IS_FRESH] = child[_IS_FRESH] = 0
    tree.path[depth], tree.state[DEPTH] = bid, depth + 1
