"""From one round's result to the next round's market: M1, M2, M4, and the test of M10."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from .activity import ActivityOutcome, Choice, activity, activity_share, judge_activity
from .bids import Bid, Package
from .market import Market, Position
from .minimum import next_competition
from .result import Result, losing_bids
from .setup import Rules, Setup


@dataclass(frozen=True)
class Settlement:
    market: Market
    activity: Mapping[str, ActivityOutcome]
    ends_auction: bool


def settle_round(
    setup: Setup,
    market: Market,
    sheets: Mapping[str, Sequence[Bid]],
    choices: Mapping[str, Choice],
    result: Result,
    prices: Mapping[str, Decimal],
) -> Settlement:
    open_packages = frozenset(bid.items for bid in result.winners if len(bid.items) > 1)
    share = activity_share(setup, market)
    won: dict[str, list[Bid]] = {}
    for bid in result.winners:
        won.setdefault(bid.bidder, []).append(bid)

    positions, outcomes, all_new = {}, {}, []
    for bidder, position in market.positions.items():
        sheet, winners = sheets[bidder], won.get(bidder, [])
        new = [bid for bid in sheet if position.is_new(bid)]
        all_new += new
        earned = activity(setup, position, (b for b in new if _earns_activity(b, market, result)))
        outcome = judge_activity(position, earned, share, choices.get(bidder, "automatic"))
        outcomes[bidder] = outcome
        positions[bidder] = Position(
            eligibility=outcome.eligibility,
            waivers=position.waivers - (outcome.waiver is not None),
            standing=tuple(replace(bid, priority=None) for bid in winners),
            kept=_kept_bids(setup.rules, position.standing, sheet, winners, open_packages),
            highest_bids=_highest_bids(position.highest_bids, new),
        )

    rose = result.revenue > market.revenue
    follows_competition = setup.rules.increment_follows_competition
    next_market = replace(
        market,
        positions=positions,
        prices=prices,
        revenue=result.revenue,
        ordinal=market.ordinal + 1,
        last_result=result,
        open_packages=open_packages,
        stalls=0 if rose else market.stalls + 1,
        competition=next_competition(market.competition, all_new) if follows_competition else {},
    )
    # By M1 the winners change exactly when revenue rises.
    lively = (
        rose
        or any(result.reached(bid.level) for bid in all_new)
        or any(outcome.waiver == "proactive" for outcome in outcomes.values())
    )
    return Settlement(next_market, outcomes, not lively or market.ordinal == market.final_ordinal)


def _earns_activity(bid: Bid, market: Market, result: Result) -> bool:
    last = market.last_result
    return last is None or last.reached(bid.level) or result.reached(bid.level)


def _highest_bids(
    earlier: Mapping[Package, Decimal], new: Sequence[Bid]
) -> Mapping[Package, Decimal]:
    if not new:
        return earlier
    highest = dict(earlier)
    for bid in new:
        highest[bid.items] = max(bid.amount, highest.get(bid.items, bid.amount))
    return highest


def _kept_bids(
    rules: Rules,
    standing: Sequence[Bid],
    sheet: Sequence[Bid],
    winners: Sequence[Bid],
    open_packages: frozenset[Package],
) -> tuple[Bid, ...]:
    if not rules.keep_losing_bids:
        return ()
    displaced = sorted(losing_bids(standing, winners), key=lambda bid: bid.amount, reverse=True)
    others = sorted(losing_bids(sheet, losing_bids(winners, standing)), key=lambda bid: bid.level)
    free, ranked = [], []
    for bid in (*displaced, *others):
        if bid.items in open_packages or (len(bid.items) == 1 and bid.priority is None):
            free.append(bid if bid.priority is None else replace(bid, priority=None))
        elif len(ranked) < rules.max_priority:
            ranked.append(replace(bid, priority=len(ranked) + 1))
    return (*free, *ranked)
