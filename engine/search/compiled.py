"""What the compiled kernels share: the decorator, bit tricks, and the state of a hunt.

A *hunt* looks for the best allocation whose last bid lies in a range of bids. A kernel keeps all
its state in arrays, so that it can work for a moment, return, and carry on later.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

# Bit sets are signed words too, because numba turns mixed signed and unsigned into floats.
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

# The slots of a hunt. It tries each last bid from LAST down to FIRST.
LAST, FIRST, DEPTH, FLOOR, REVENUE, LUCK, COUNT = range(7)
# Past the slots come the bids of the best allocation so far.
BEST = 7
# What a kernel returns.
UNFINISHED, FINISHED, TOO_LARGE = range(3)


def kernel(function: Function) -> Function:
    # Reordering sums only moves floats that guide a search; every proof is in integers.
    options: dict[str, Any] = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": {"reassoc", "contract"},
    }
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # There is nowhere to write the cache, so each process compiles for itself.
        return cast(Function, numba.njit(**options)(function))


def _bit_counter(emit: Callable[[Any, Any], Any]) -> Callable[[Any], int]:
    def typed(_: Any, word: Any) -> Any:
        return numba.int64(numba.int64), lambda _, builder, __, words: emit(builder, words[0])

    return cast(Any, intrinsic(typed))


lowest_bit = _bit_counter(lambda builder, word: builder.cttz(word, cgutils.false_bit))
bit_count = _bit_counter(lambda builder, word: builder.ctpop(word))


def new_hunt(first: int, last: int, floor: int, size: int) -> Ints:
    hunt = np.zeros(BEST + size, np.int64)
    hunt[:BEST] = last, first, -1, floor, 0, 0, 0
    return hunt


@kernel
def has_bit(words: Ints, bit: int) -> bool:
    return (words[bit >> 6] >> (bit & 63)) & 1 != 0


@kernel
def consider(hunt: Ints, bids: Ints, count: int, amounts: Ints, lottery: Ints) -> None:
    """Keep this allocation if it reaches the floor and is the best yet: by revenue, then luck."""
    revenue = luck = 0
    for at in range(count):
        revenue += amounts[bids[at]]
        luck += lottery[bids[at]]
    if revenue >= hunt[FLOOR] and (revenue > hunt[REVENUE] or luck > hunt[LUCK]):
        # The floor stays at the revenue, not above it, so that ties are still found (S6).
        hunt[FLOOR] = hunt[REVENUE] = revenue
        hunt[LUCK], hunt[COUNT] = luck, count
        for at in range(count):
            hunt[BEST + at] = bids[at]
