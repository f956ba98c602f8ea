"""The outcome of clearing one round."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .bids import Bid, can_win_together
from .errors import Refusal
from .money import ZERO, total


@dataclass(frozen=True, slots=True)
class Level:
    """The proven greatest revenue of one level, and the method that proved it."""

    level: int
    revenue: Decimal
    method: str


@dataclass(frozen=True, slots=True)
class Result:
    revenue: Decimal
    level_reached: int
    level_needed: int
    level_count: int
    complete: bool
    seconds: float
    winners: tuple[Bid, ...]
    payments: dict[str, Decimal]
    unsold: tuple[str, ...]
    levels: tuple[Level, ...]
    # False for the best allocation found over all bids, which is outside the paper's rule. No
    # allocation earns more than `bound`, and `gap` is the share of it that may be missing.
    proven: bool = True
    bound: Decimal | None = None
    gap: float | None = None

    def reached(self, level: int) -> bool:
        """A round that solved every bid reached every level (M7)."""
        return self.complete or not self.proven or level <= self.level_reached


def losing_bids(bids: Iterable[Bid], winners: Iterable[Bid]) -> list[Bid]:
    """`bids` without the winners. A bid entered twice wins only once."""
    unmatched = Counter(winners)
    losers = []
    for bid in bids:
        if unmatched.get(bid):
            unmatched[bid] -= 1
        else:
            losers.append(bid)
    return losers


def check_result(result: Result, bids: Sequence[Bid], exclusive: bool) -> None:
    """Recheck all that can be known about a result without a solver."""
    if not set(result.winners) <= set(bids):
        raise Refusal("S5", "a winner is not among the bids")
    if not can_win_together(result.winners, exclusive):
        raise Refusal("S4", "the winners share an item or a group")
    if total(bid.amount for bid in result.winners) != result.revenue:
        raise Refusal("S5", "the revenue is not the sum of the winning bids")
    highest_winner = max((bid.level for bid in result.winners), default=0)
    if highest_winner != result.level_needed or not result.reached(highest_winner):
        raise Refusal("S6", "the winners do not fit the level needed and the level reached")
    if result.level_count != max((bid.level for bid in bids), default=0):
        raise Refusal("S5", "the number of levels is not the highest priority submitted")
    if not 0 <= result.level_reached <= result.level_count or result.complete != (
        result.level_reached == result.level_count
    ):
        raise Refusal("S5", "only a result at the highest level is complete")


def check_payments(result: Result, rule: str, reserves: Mapping[str, Decimal]) -> None:
    """S7: each winner, and nobody else, pays its bids or else between its reserves and those."""
    won: dict[str, list[Bid]] = {}
    for bid in result.winners:
        won.setdefault(bid.bidder, []).append(bid)
    if won.keys() != result.payments.keys():
        raise Refusal("S7", "those who pay are not the winners")
    for bidder, bids in won.items():
        most = total(bid.amount for bid in bids)
        least = total(reserves.get(item, ZERO) for bid in bids for item in bid.items)
        if not (most if rule == "pay-as-bid" else least) <= result.payments[bidder] <= most:
            raise Refusal("S7", f"the payment of {bidder} does not fit its bids and reserves")
