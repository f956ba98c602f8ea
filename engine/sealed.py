"""`clear`: one sealed round from a list of bids, with no server."""

from collections.abc import Iterable
from typing import Literal, get_args

from ..rules.bids import Bid, Item, check_bids, package_of
from ..rules.errors import InputError
from ..rules.money import decimals_written
from ..rules.result import Result
from .clearing import DEFAULT_SOLVER, OnLevel, Task, clear_task
from .pool import shared_pool

AtDeadline = Literal["last-proven", "best-found"]


def clear(
    bids: Iterable[Bid],
    items: Iterable[Item] | None = None,
    *,
    deadline: float | None = 10,
    seed: int = 0,
    max_level: int | None = None,
    every_level: bool = False,
    exclusive: bool = False,
    solver: str = DEFAULT_SOLVER,
    at_deadline: AtDeadline = "last-proven",
    on_level: OnLevel | None = None,
) -> Result:
    """Climb the ladder until `deadline` seconds have passed, and return the last proven level.

    Args:
        bids: The bids, in any order.
        items: The items for sale, with their reserves. By default, those that the bids name.
        deadline: Seconds to climb for, or None to prove every level.
        seed: Decides the lottery among equally good allocations.
        max_level: Ignore the bids of a higher priority.
        every_level: Prove the revenue of each level, skipping none.
        exclusive: Let each bidder win at most one bid.
        solver: "auto", or the one method to use, such as "highs".
        at_deadline: With "best-found", a ladder that is cut short gives the best allocation
            seen over all bids instead. That is unproven, and outside the paper's rule.
        on_level: Called with each level as it is proven.

    Raises:
        InputError: A bid or an argument breaks a rule.
        ClearingError: Not even level 0 could be proven, or the solver failed.
    """
    if deadline is not None and not deadline >= 0:
        raise InputError(f"the deadline must be 0 seconds or more, not {deadline}")
    if max_level is not None and max_level < 0:
        raise InputError(f"the highest level must be 0 or more, not {max_level}")
    if at_deadline not in get_args(AtDeadline):
        raise InputError(f"at_deadline must be one of {get_args(AtDeadline)}, not {at_deadline!r}")
    bids = list(bids)
    by_id = None if items is None else _by_id(items)
    if problems := [f"bid {at + 1}: {refusal}" for at, refusal in check_bids(bids, by_id)]:
        raise InputError(problems)
    reserves = [item.reserve for item in (by_id or {}).values()]
    task = Task(
        bids=bids,
        items=list(by_id or package_of({item for bid in bids for item in bid.items})),
        decimals=decimals_written([*(bid.amount for bid in bids), *reserves]),
        deadline=deadline,
        seed=seed,
        exclusive=exclusive,
        max_level=max_level,
        every_level=every_level,
        solver=solver,
        best_found=at_deadline == "best-found",
    )
    return clear_task(task, shared_pool(), on_level)


def _by_id(items: Iterable[Item]) -> dict[str, Item]:
    by_id: dict[str, Item] = {}
    for item in items:
        if item.id in by_id:
            raise InputError(f"the item {item.id!r} appears more than once")
        by_id[item.id] = item
    return by_id
