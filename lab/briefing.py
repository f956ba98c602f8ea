"""What a student is told about its own seat."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..rules.bids import Package, package_of
from ..rules.money import total
from ..rules.sheets import Entry
from .models.valuation import money
from .robots.situation import Situation
from .robots.straightforward import best_offers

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


@dataclass(frozen=True)
class Briefing:
    explanation: str
    item_values: dict[str, Decimal]
    standing_value: Decimal
    standing_profit: Decimal
    suggestions: list[Suggestion]


def appraise(situation: Situation, entries: Sequence[Entry]) -> list[Appraisal]:
    appraisals = []
    for entry in entries:
        package = package_of(situation.prices.keys() & entry.items)
        added = money(situation.added_worth(package))
        value = money(situation.valuation.worth(package))
        appraisals.append(Appraisal(value, added, total([entry.amount.copy_negate()], added)))
    return appraisals


def brief(situation: Situation) -> Briefing:
    return Briefing(
        explanation=situation.valuation.explanation(),
        item_values={
            item: money(cents) for item, cents in situation.valuation.item_values().items()
        },
        standing_value=money(situation.valuation.worth(situation.held)),
        standing_profit=money(situation.profit),
        suggestions=[
            Suggestion(
                items,
                money(amount),
                money(situation.added_worth(items) - amount),
                situation.needs_priority(items),
            )
            for items, amount in best_offers(situation, SUGGESTIONS)
        ],
    )
