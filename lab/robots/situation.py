"""All that a person in one seat can see. Robots and suggestions get this, and nothing more."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from ...rules.bids import Package
from ...rules.disclosure import own_view
from ...rules.minimum import item_minimum, minimum_bid
from ...rules.money import to_units
from ...rules.setup import Format, Rules
from ...rules.state import Auction
from ...rules.views import OwnView
from ..models.valuation import Valuation


def cents(amount: Decimal) -> int:
    return to_units(amount, 2)


@dataclass(frozen=True)
class Situation:
    format: Format
    rules: Rules
    valuation: Valuation
    you: OwnView
    open_packages: frozenset[Package]
    prices: dict[str, int]
    item_minimums: dict[str, float]
    minimum: Callable[[Package], int]

    @property
    def held(self) -> set[str]:
        return {item for bid in self.you.standing for item in bid.items}

    @property
    def profit(self) -> int:
        """What the standing bids would earn."""
        return self.valuation.worth(self.held) - sum(cents(b.amount) for b in self.you.standing)

    def needs_priority(self, package: Package) -> bool:
        return len(package) > 1 and package not in self.open_packages

    def added_worth(self, package: Package) -> int:
        """What winning `package` adds to the standing bids that would win beside it."""
        beside = set[str]()
        for bid in () if self.rules.exclusive else self.you.standing:
            if set(package).isdisjoint(bid.items):
                beside.update(bid.items)
        return self.valuation.worth(beside.union(package)) - self.valuation.worth(beside)


def situation_of(auction: Auction, bidder: str, valuation: Valuation) -> Situation:
    setup, market = auction.setup, auction.market
    return Situation(
        format=setup.format,
        rules=setup.rules,
        valuation=valuation,
        you=own_view(auction, bidder),
        open_packages=market.open_packages,
        prices={item: cents(price) for item, price in market.prices.items()},
        item_minimums={
            i: max(1, 100 * float(item_minimum(setup.rules, market, i))) for i in setup.item
        },
        minimum=lambda package: cents(minimum_bid(setup, market, bidder, package)),
    )
