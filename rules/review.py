"""A dry run of a sheet: what the rules would make of it, before it is submitted."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from .activity import ActivityOutcome, judge_activity, kept_bids_to_drop
from .bids import Bid, label, package_of
from .control import require_biddable_round
from .errors import WrongState
from .exposure import most_payable
from .fine_bids import fine_bids_left, is_below_minimum, least_fine_bid
from .minimum import minimum_bid
from .money import from_units
from .rationing import rationed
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
    # M13: whether this is a fine bid; how many on these items were left when the round opened;
    # and the least that one must offer, or null if there can be none.
    fine: bool = False
    fine_bids_left: int = 0
    fine_minimum: Decimal | None = None
    # S3: the priority that it takes, if it has none and is not the free bid on its items.
    ranked_as: int | None = None
    # M7: a kept bid that must go for the sheet to fit the first eligibility.
    must_drop: bool = False


@dataclass(frozen=True, slots=True)
class SheetReview:
    acceptable: bool
    problems: list[Problem]
    # What is no reason to refuse the sheet, but may surprise its bidder.
    warnings: list[Problem]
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
    sheet = rationed(list(bids.values())) if setup.one_free_bid else list(bids.values())
    counted = dict(zip(bids, sheet, strict=True))
    dropped = set(kept_bids_to_drop(setup, position, list(bids.values())))
    to_drop = {counted[at] for at, bid in bids.items() if bid in dropped}
    reviews = [
        _review(auction, bidder, entry, counted.get(at), to_drop)
        for at, entry in enumerate(entries)
    ]
    submission = auction.current.submission(bidder) if auction.in_round else NOTHING_SUBMITTED
    choice = submission.choice_after(has_new_bid=any(map(position.is_new, sheet)))
    rules = setup.rules
    units, exact = most_payable(
        [*position.standing, *bids.values()], rules.decimals, rules.exclusive
    )
    return SheetReview(
        acceptable=not problems,
        problems=problems,
        warnings=[_ranked_warning(at, counted[at]) for at, r in enumerate(reviews) if r.ranked_as],
        bids=reviews,
        activity=judge_activity(setup, market, bidder, sheet, choice),
        most_payable=from_units(units, rules.decimals),
        most_payable_exact=exact,
    )


def _ranked_warning(index: int, bid: Bid) -> Problem:
    reason = f"only your highest bid on {label(bid.items)} is free"
    return Problem("S3", f"S3: {reason}, so this one takes priority {bid.priority}", index)


def _review(
    auction: Auction, bidder: str, entry: Entry, bid: Bid | None, to_drop: set[Bid]
) -> BidReview:
    setup, market = auction.setup, auction.market
    if not entry.items or any(item not in setup.item for item in entry.items):
        return BidReview(None, False, False, False, False)
    package = package_of(set(entry.items))
    minimum = minimum_bid(setup, market, bidder, package)
    new = bid is not None and market.positions[bidder].is_new(bid)
    # Without prices or reserves the minimum is one cent, which says nothing about a fair amount.
    informative = any(market.prices[item] for item in package)
    last, priority = market.last_result, bid.priority if bid else entry.priority
    left = fine_bids_left(setup, market, bidder, package)
    least = least_fine_bid(setup, market, bidder, package)
    fine_minimum = least if left and least < minimum else None
    below = bid is not None and is_below_minimum(setup, market, bid)
    return BidReview(
        minimum=minimum,
        needs_priority=len(package) > 1 and package not in market.open_packages,
        kept=bid is not None and not new,
        suspicious=new and informative and entry.amount >= SUSPICIOUS_MULTIPLE * minimum,
        may_not_count=new and last is not None and not last.reached(priority or 0),
        fine=below and fine_minimum is not None and entry.amount >= fine_minimum,
        fine_bids_left=left,
        fine_minimum=fine_minimum,
        ranked_as=priority if entry.priority is None else None,
        must_drop=bid in to_drop,
    )
