"""M7 to M9: activity, eligibility and waivers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .bids import Bid
from .market import Market, Position
from .setup import Setup

# What a bidder wants done about a shortfall: "waive" is the proactive waiver of M9.
Choice = Literal["automatic", "waive", "reduce"]


@dataclass(frozen=True, slots=True)
class ActivityOutcome:
    activity: int
    required: int
    eligibility_before: int
    eligibility: int
    waiver: Literal["automatic", "proactive"] | None


def activity(setup: Setup, position: Position, new_bids: Iterable[Bid]) -> int:
    return setup.units(item for bid in (*position.standing, *new_bids) for item in bid.items)


def activity_share(setup: Setup, market: Market) -> Fraction:
    if setup.format == "sealed":
        return Fraction(0)
    return Fraction(setup.rules.activity_shares[market.stage - 1])


def judge_activity(
    position: Position, earned: int, share: Fraction, choice: Choice
) -> ActivityOutcome:
    before = position.eligibility
    required = math.ceil(share * before)
    if choice == "waive":
        return ActivityOutcome(earned, required, before, before, "proactive")
    if earned >= required:
        return ActivityOutcome(earned, required, before, before, None)
    if position.waivers and choice != "reduce":
        return ActivityOutcome(earned, required, before, before, "automatic")
    return ActivityOutcome(earned, required, before, math.ceil(earned / share), None)
