"""From one round's result to the next round's market: M1, M2, M4, and the counts of M10."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from .activity import ActivityOutcome, Choice, judge_activity
from .bids import Bid, Package
from .fine_bids import split_new_bids
from .market import Market, Position
from .minimum import next_competition
from .money import total
from .rationing import rationed
from .result import Result, losing_bids
from .setup import Setup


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
    """`sheets` are as they were handed in, before S3 ranks any further bids."""
    rules = setup.rules
    open_packages = frozenset(bid.items for bid in result.winners if len(bid.items) > 1)
    won: dict[str, list[Bid]] = {}
    for bid in result.winners:
        won.setdefault(bid.bidder, []).append(bid)

    positions, outcomes, all_full, own_raises = {}, {}, [], set[Bid]()
    for bidder, position in market.positions.items():
        winners, choice = won.get(bidder, []), choices.get(bidder, "automatic")
        sheet = rationed(sheets[bidder]) if setup.one_free_bid else sheets[bidder]
        full, fine = split_new_bids(setup, market, sheet)
        all_full += full
        held = {bid.items for bid in position.standing}
        own_raises.update(bid for bid in fine if bid.items in held)
        outcome = outcomes[bidder] = judge_activity(setup, market, bidder, sheet, choice, result)
        unranked = {b for b, given in zip(sheet, sheets[bidder], strict=True) if not given.priority}
        losers = _losers_by_rank(setup, position.standing, sheet, winners)
        positions[bidder] = Position(
            eligibility=outcome.eligibility,
            first_eligibility=(
                outcome.eligibility if outcome.sets_eligibility else position.first_eligibility
            ),
            waivers=position.waivers - (outcome.waiver is not None),
            standing=tuple(replace(bid, priority=None) for bid in winners),
            kept=_ranked_afresh(setup, losers, unranked, open_packages),
            highest_bids=_highest_bids(position.highest_bids, full + fine),
            fine_bids_used=_fine_bids_used(position.fine_bids_used, fine),
        )

    # By M1 winners change only as revenue rises. A holder that adds a cent to its own bid changes
    # none, or else it could put off the close, and undo everyone's stalls, at no cost.
    changed = set(result.winners).difference(market.standing, own_raises)
    rose = result.revenue > market.revenue and bool(changed)
    contested = rose or any(result.reached(bid.level) for bid in all_full)
    waived = any(outcome.waiver == "proactive" for outcome in outcomes.values())
    slow = result.revenue < total([market.revenue, rules.min_increment])
    follows_competition = rules.increment_follows_competition
    next_market = replace(
        market,
        positions=positions,
        prices=prices,
        revenue=result.revenue,
        ordinal=market.ordinal + 1,
        last_result=result,
        open_packages=open_packages,
        stalls=0 if rose else market.stalls + (contested or rules.quiet_rounds_stall),
        quiet_rounds=0 if contested or waived else market.quiet_rounds + 1,
        slow_rounds=market.slow_rounds + 1 if slow else 0,
        competition=next_competition(market.competition, all_full) if follows_competition else {},
    )
    ends = next_market.quiet_rounds >= rules.quiet_rounds or market.ordinal == market.final_ordinal
    return Settlement(next_market, outcomes, ends)


def _highest_bids(
    earlier: Mapping[Package, Decimal], new: Sequence[Bid]
) -> Mapping[Package, Decimal]:
    if not new:
        return earlier
    highest = dict(earlier)
    for bid in new:
        highest[bid.items] = max(bid.amount, highest.get(bid.items, bid.amount))
    return highest


def _fine_bids_used(earlier: Mapping[Package, int], fine: Sequence[Bid]) -> Mapping[Package, int]:
    return Counter(earlier) + Counter(bid.items for bid in fine) if fine else earlier


def _losers_by_rank(
    setup: Setup, standing: Sequence[Bid], sheet: Sequence[Bid], winners: Sequence[Bid]
) -> list[Bid]:
    """Those that M4 keeps."""
    if not setup.rules.keep_losing_bids:
        return []
    displaced = sorted(losing_bids(standing, winners), key=lambda bid: bid.amount, reverse=True)
    others = sorted(losing_bids(sheet, losing_bids(winners, standing)), key=lambda bid: bid.level)
    won_at = {bid.items: bid.amount for bid in winners if setup.rules.lower_bids_lapse}
    return [bid for bid in (*displaced, *others) if bid.amount >= won_at.get(bid.items, 0)]


def _ranked_afresh(
    setup: Setup, losers: Sequence[Bid], unranked: set[Bid], open_packages: frozenset[Package]
) -> tuple[Bid, ...]:
    free, ranked = [], []
    for bid in losers:
        single = len(bid.items) == 1 and (bid.priority is None or bid in unranked)
        if single or bid.items in open_packages:
            free.append(bid if bid.priority is None else replace(bid, priority=None))
        elif len(ranked) < setup.rules.max_priority:
            ranked.append(replace(bid, priority=len(ranked) + 1))
    return (*free, *ranked)
