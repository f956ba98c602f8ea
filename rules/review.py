"""A dry run of a sheet: what the rules would make of it, before it is submitted."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from .activity import ActivityOutcome, activity, activity_share, judge_activity
from .bids import Bid, package_of
from .control import require_biddable_round
from .errors import WrongState
from .exposure import most_payable
from .minimum import minimum_bid
from .money import from_units
from .sheets import Entry, Problem, examine_sheet
from .state import NOTHING_SUBMITTED, Auction

# An amount this many times its minimum is more likely a slip of the finger than a jump bid.
SUSPICIOUS_MULTIPLE = 10


@dataclass(frozen=True, slots=True)
class BidReview:
    # The least that a new bid on these items must offer; null if the items are not for sale.
    minimum: Decimal | None
    needs_priority: bool
    kept: bool
    suspicious: bool
    # M7: its priority lies beyond the last level reached, so it may earn no activity.
    may_not_count: bool


@dataclass(frozen=True, slots=True)
class SheetReview:
    acceptable: bool
    problems: list[Problem]
    bids: list[BidReview]
    # What M8 and M9 will do if the level of every new bid is reached.
    activity: ActivityOutcome
    most_payable: Decimal
    # False where the sheet is too tangled to work it out, and `most_payable` is an upper bound.
    most_payable_exact: bool


@dataclass(frozen=True, slots=True)
class RoundNotOpen:
    """Pages ask while the bidder types, so a close that overtakes the question is no error."""

    acceptable: Literal[False]
    problems: list[Problem]


def review_sheet(
    auction: Auction, bidder: str, round_number: int, entries: Sequence[Entry]
) -> SheetReview | RoundNotOpen:
    try:
        require_biddable_round(auction, round_number)
    except WrongState as refusal:
        return RoundNotOpen(False, [Problem(refusal.rule, str(refusal), None)])
    setup, market = auction.setup, auction.market
    position = market.positions[bidder]
    bids, problems = examine_sheet(setup, market, bidder, entries)
    new = [bid for bid in bids.values() if position.is_new(bid)]
    submission = auction.current.submission(bidder) if auction.in_round else NOTHING_SUBMITTED
    choice = submission.choice_after(has_new_bid=bool(new))
    earned, share = activity(setup, position, new), activity_share(setup, market)
    rules = setup.rules
    units, exact = most_payable(
        [*position.standing, *bids.values()], rules.decimals, rules.exclusive
    )
    return SheetReview(
        acceptable=not problems,
        problems=problems,
        bids=[_review(auction, bidder, entry, bids.get(at)) for at, entry in enumerate(entries)],
        activity=judge_activity(position, earned, share, choice),
        most_payable=from_units(units, rules.decimals),
        most_payable_exact=exact,
    )


def _review(auction: Auction, bidder: str, entry: Entry, bid: Bid | None) -> BidReview:
    setup, market = auction.setup, auction.market
    if not entry.items or any(item not in setup.item for item in entry.items):
        return BidReview(None, False, False, False, False)
    package = package_of(set(entry.items))
    minimum = minimum_bid(setup, market, bidder, package)
    new = bid is not None and market.positions[bidder].is_new(bid)
    # Without prices or reserves the minimum is one cent, which says nothing about a fair amount.
    informative = any(market.prices[item] for item in package)
    last = market.last_result
    return BidReview(
        minimum=minimum,
        needs_priority=len(package) > 1 and package not in market.open_packages,
        kept=bid is not None and not new,
        suspicious=new and informative and entry.amount >= SUSPICIOUS_MULTIPLE * minimum,
        may_not_count=new and last is not None and not last.reached(entry.priority or 0),
    )
