"""S7: VCG and core payments, over the bids of the level reached.

Both rest on more winner determinations, each of which is proven or fails the whole calculation.
A winner's *discount* is its bids less its payment.
"""

import math
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from ..rules.bids import Bid
from ..rules.money import decimals_of, from_units, to_units, with_places
from ..rules.result import Result
from ..rules.setup import Payment
from .clearing import Task, prove_revenue
from .jobs import DeadlineError
from .ladder import Allocation, Ladder, encode, flat_ladder
from .pool import SolverPool

# Core payments are rounded up to this many more decimals than the bids have.
EXTRA_DECIMALS = 4


def with_payments(
    result: Result,
    task: Task,
    rule: Payment,
    reserves: Mapping[str, Decimal],
    seconds: float | None,
    pool: SolverPool,
    cancelled: threading.Event | None = None,
) -> Result:
    if rule == "pay-as-bid" or not result.winners:
        return result
    decimals = task.decimals + EXTRA_DECIMALS
    game = _Coalitions(result, task, decimals, seconds, pool, cancelled)
    try:
        most = [game.vcg_discount(winner, reserves) for winner in game.winners]
        discounts = most if rule == "vcg" else _core_discounts(game, most)
    except DeadlineError:
        raise DeadlineError(
            f"S7: the {rule} payments were not proven in {seconds:g} s, so none is issued; "
            "allow more time for payments, or use a lower level or pay-as-bid"
        ) from None
    paid = [
        from_units(game.offered(w) - off, decimals)
        for w, off in zip(game.winners, discounts, strict=True)
    ]
    shown = max(task.decimals, *map(decimals_of, paid))
    payments = {w: with_places(each, shown) for w, each in zip(game.winners, paid, strict=True)}
    return replace(result, payments=payments)


class _Coalitions:
    """What groups of bidders could offer the seller, in whole units."""

    def __init__(
        self,
        result: Result,
        task: Task,
        decimals: int,
        seconds: float | None,
        pool: SolverPool,
        cancelled: threading.Event | None,
    ) -> None:
        self._solver, self._pool, self._cancelled, self._decimals = (
            task.solver,
            pool,
            cancelled,
            decimals,
        )
        self._ends_at = time.monotonic() + (math.inf if seconds is None else seconds)
        counted = [bid for bid in task.bids if bid.level <= result.level_reached]
        encoding = encode(
            counted,
            decimals=decimals,
            seed=0,
            round_number=1,
            exclusive=task.exclusive,
            standing=result.winners,
            rivals_count=True,
        )
        self._bids: Sequence[Bid] = encoding.bids
        self._amounts = [amount * encoding.unit for amount in encoding.ladder.amounts]
        self._rows, self._row_count = encoding.ladder.rows, encoding.ladder.row_count
        self._won = encoding.ladder.standing
        self._components = _components(self._rows)
        self.winners = list(result.payments)
        self.revenue = to_units(result.revenue, decimals)

    def _won_by(self, bidder: str) -> list[int]:
        return [at for at in self._won if self._bids[at].bidder == bidder]

    def offered(self, winner: str) -> int:
        return sum(self._amounts[at] for at in self._won_by(winner))

    def _best(self, ladder: Ladder) -> Allocation:
        left = self._ends_at - time.monotonic()
        return prove_revenue(ladder, self._solver, left, self._pool, self._cancelled)

    def vcg_discount(self, winner: str, reserves: Mapping[str, Decimal]) -> int:
        # Bids that no chain of conflicts links to the winner's are the same without it.
        linked = sorted({at for won in self._won_by(winner) for at in self._components[won]})
        others = [at for at in linked if self._bids[at].bidder != winner]
        won = set(self._won)
        known = tuple(place for place, at in enumerate(others) if at in won)
        ladder = flat_ladder(
            [self._amounts[at] for at in others], [self._rows[at] for at in others], known
        )
        everything = tuple(range(len(others)))
        best = everything if ladder.is_packing(everything) else self._best(ladder)
        loss = sum(self._amounts[at] for at in linked if at in won)
        loss -= sum(self._amounts[others[place]] for place in best)
        items = [item for at in self._won_by(winner) for item in self._bids[at].items]
        floor = sum(to_units(reserves.get(item, Decimal(0)), self._decimals) for item in items)
        return min(loss, self.offered(winner) - floor)

    def blocked_by(self, discounts: Sequence[int]) -> tuple[list[bool], int] | None:
        """The coalition that most beats these payments: the winners outside it, and their limit.

        Joining costs a winner its discount. That is the same as a made-up bid of that amount
        for staying out, which conflicts with each of the winner's own bids.
        """
        amounts, rows, next_row = list(self._amounts), list(self._rows), self._row_count
        for winner, discount in zip(self.winners, discounts, strict=True):
            own = [at for at, bid in enumerate(self._bids) if discount and bid.bidder == winner]
            links: dict[int, int] = {}
            for at in own:
                # Bids that share a row exclude one another anyway, so they can share a link.
                link = links.setdefault(self._rows[at][-1], next_row + len(links))
                rows[at] = (*rows[at], link)
            if own:
                amounts.append(discount)
                rows.append(tuple(links.values()))
                next_row += len(links)
        best = self._best(flat_ladder(amounts, rows, self._won))
        if sum(amounts[at] for at in best) <= self.revenue:
            return None
        real = [at for at in best if at < len(self._bids)]
        inside = {self._bids[at].bidder for at in real}
        limit = self.revenue - sum(self._amounts[at] for at in real)
        return [winner not in inside for winner in self.winners], limit


def _components(rows: Sequence[tuple[int, ...]]) -> dict[int, list[int]]:
    """For each bid, all the bids that a chain of shared rows links it to."""
    users: dict[int, list[int]] = {}
    for bid, its_rows in enumerate(rows):
        for row in its_rows:
            users.setdefault(row, []).append(bid)
    components: dict[int, list[int]] = {}
    for start in range(len(rows)):
        if start not in components:
            component = components[start] = [start]
            for bid in component:
                for other in (other for row in rows[bid] for other in users.pop(row, ())):
                    if other not in components:
                        components[other] = component
                        component.append(other)
    return components


def _core_discounts(game: _Coalitions, most: list[int]) -> list[int]:
    """Constraints are added only as they are found broken (Day and Raghavan 2007)."""
    from .core_point import best_discounts

    discounts, members, limits = most, [], []
    while (blocking := game.blocked_by(discounts)) is not None:
        members.append(blocking[0])
        limits.append(blocking[1])
        discounts = best_discounts(most, members, limits)
    return discounts
