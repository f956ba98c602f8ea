"""`clear`: one sealed round from a list of bids, with no server."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Literal, get_args

from ..rules.bids import Bid, Item, check_bids, package_of
from ..rules.errors import InputError, InputWarning, Refusal
from ..rules.money import decimals_written
from ..rules.rationing import rationed, rationing_notes
from ..rules.result import Result
from ..rules.setup import Payment
from .clearing import DEFAULT_SOLVER, OnLevel, Task, clear_task
from .payments import with_payments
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
    payment: Payment = "pay-as-bid",
    payment_deadline: float | None = 600,
    on_level: OnLevel | None = None,
) -> Result:
    """Climb the ladder until `deadline` seconds have passed, and return the last proven level.

    Args:
        bids: The bids, in any order. A bidder's unranked bids on one item, but for the highest,
            are ranked after its last priority, with an `InputWarning`.
        items: The items for sale, with their reserves. By default, those that the bids name.
        deadline: Seconds to climb for, or None to prove every level.
        seed: Decides the lottery among equally good allocations.
        max_level: Ignore the bids of a higher priority.
        every_level: Prove the revenue of each level, skipping none.
        exclusive: Let each bidder win at most one bid.
        solver: "auto", or the one method to use, such as "highs".
        at_deadline: With "best-found", a ladder that is cut short gives the best allocation
            seen over all bids instead. That is unproven, and outside the paper's rule.
        payment: What winners pay: "pay-as-bid", "vcg" or "core".
        payment_deadline: Seconds that the proofs behind "vcg" or "core" may take, or None.
        on_level: Called with each level as it is proven.

    Raises:
        InputError: A bid or an argument breaks a rule.
        ClearingError: Level 0 or a payment could not be proven in time, or the solver failed.
    """
    if deadline is not None and not deadline >= 0:
        raise InputError(f"the deadline must be 0 seconds or more, not {deadline}")
    if max_level is not None and max_level < 0:
        raise InputError(f"the highest level must be 0 or more, not {max_level}")
    if at_deadline not in get_args(AtDeadline):
        raise InputError(f"at_deadline must be one of {get_args(AtDeadline)}, not {at_deadline!r}")
    if payment not in get_args(Payment):
        raise InputError(f"payment must be one of {get_args(Payment)}, not {payment!r}")
    if payment != "pay-as-bid" and at_deadline == "best-found":
        raise Refusal("S7", f"{payment} payments need proven winners, which best-found gives up")
    bids = list(bids)
    task, reserves = table_task(bids, items)
    for note in rationing_notes(bids):
        warnings.warn(note, InputWarning, stacklevel=2)
    task = replace(
        task,
        deadline=deadline,
        seed=seed,
        exclusive=exclusive,
        max_level=max_level,
        every_level=every_level,
        solver=solver,
        best_found=at_deadline == "best-found",
    )
    result = clear_task(task, shared_pool(), on_level)
    return with_payments(result, task, payment, reserves, payment_deadline, shared_pool())


def table_task(
    bids: Iterable[Bid], items: Iterable[Item] | None, one_free_bid: bool = True
) -> tuple[Task, dict[str, Decimal]]:
    """A task for these bids, once they have passed S2 and S3; and the items' reserves."""
    bids = list(bids)
    by_id = None if items is None else _by_id(items)
    if problems := [f"bid {at + 1}: {refusal}" for at, refusal in check_bids(bids, by_id)]:
        raise InputError(problems)
    reserves = {item.id: item.reserve for item in (by_id or {}).values()}
    names = list(by_id or package_of({item for bid in bids for item in bid.items}))
    decimals = decimals_written([*(bid.amount for bid in bids), *reserves.values()])
    counted = rationed(bids) if one_free_bid else bids
    return Task(counted, names, decimals, deadline=None, seed=0), reserves


def _by_id(items: Iterable[Item]) -> dict[str, Item]:
    by_id: dict[str, Item] = {}
    for item in items:
        if item.id in by_id:
            raise InputError(f"the item {item.id!r} appears more than once")
        by_id[item.id] = item
    return by_id
