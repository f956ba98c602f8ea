"""What a student is told about its own seat."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..rules.money import total
from ..rules.packages import Package, package_of
from ..rules.sheets import Entry
from .models.valuation import OwnedItem, money
from .robots.offers import Offer
from .robots.situation import Situation
from .robots.straightforward import straightforward

SUGGESTIONS = 5


@dataclass(frozen=True)
class Appraisal:
    value: Decimal
    # What the package adds to the standing bids that could win beside it.
    added_value: Decimal
    # The added value less the amount.
    profit: Decimal


@dataclass(frozen=True)
class Suggestion:
    items: Package
    minimum: Decimal
    profit: Decimal
    needs_priority: bool
    # Then `minimum` is an amount below the package's minimum, to bid as a fine bid (M13).
    fine: bool


@dataclass(frozen=True)
class Briefing:
    explanation: str
    item_values: dict[str, Decimal]
    standing_value: Decimal
    standing_profit: Decimal
    suggestions: list[Suggestion]
    owned: list[OwnedItem]


def appraise(situation: Situation, entries: Sequence[Entry]) -> list[Appraisal]:
    appraisals = []
    for entry in entries:
        package = package_of(situation.prices.keys() & entry.items)
        added = money(situation.added_worth(package))
        value = money(situation.valuation.worth(package))
        appraisals.append(Appraisal(value, added, total([entry.amount.copy_negate()], added)))
    return appraisals


def _suggestion(situation: Situation, offer: Offer) -> Suggestion:
    items, amount = offer
    if fine := amount < situation.minimum(items):
        # A robot goes to its limit at once. A person should be left something to win.
        start = max(situation.price(items), situation.fine_amounts(items).start)
        amount = min(amount, (start + amount + 1) // 2)
    profit = money(situation.added_worth(items) - amount)
    return Suggestion(items, money(amount), profit, situation.needs_priority(items), fine)


def brief(situation: Situation) -> Briefing:
    offered = (_suggestion(situation, offer) for offer in straightforward(situation))
    # A robot also bids on items that pay only together. Each suggestion is taken, or won, alone.
    suggestions = [each for each in offered if each.profit >= 0]
    return Briefing(
        explanation=situation.valuation.explanation(),
        item_values={
            item: money(cents) for item, cents in situation.valuation.item_values().items()
        },
        standing_value=money(situation.valuation.worth(situation.held)),
        standing_profit=money(situation.profit),
        suggestions=sorted(suggestions, key=lambda each: (each.fine, -each.profit))[:SUGGESTIONS],
        owned=situation.valuation.owned_items(),
    )
