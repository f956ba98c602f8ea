"""All that a person in one seat can see. Robots and suggestions get this, and nothing more."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal

from ...rules.disclosure import own_view
from ...rules.fine_bids import fine_bids_left, worst_fine_bid
from ...rules.market import may_be_last
from ...rules.minimum import asking_amount, item_minimum
from ...rules.money import to_units
from ...rules.packages import Package
from ...rules.setup import Format, Rules
from ...rules.state import Auction
from ...rules.views import OwnView
from ..models.valuation import Valuation

# No robot gives up this last share of a package's value.
KEPT_PERCENT = 2


def cents(amount: Decimal) -> int:
    return to_units(amount, 2)


def most_for(worth: int) -> int:
    return worth * (100 - KEPT_PERCENT) // 100


@dataclass(frozen=True)
class Situation:
    format: Format
    rules: Rules
    valuation: Valuation
    you: OwnView
    open_packages: frozenset[Package]
    prices: dict[str, int]
    item_minimums: dict[str, float]
    # Whether the last round raised the revenue.
    rising: bool
    may_be_last: bool
    minimum: Callable[[Package], int] = field(compare=False)
    # The amounts that a fine bid on a package could have now. It is often empty.
    fine_amounts: Callable[[Package], range] = field(compare=False)
    fine_bids_left: Callable[[Package], int] = field(compare=False)

    @property
    def held(self) -> set[str]:
        return {item for bid in self.you.standing for item in bid.items}

    @property
    def room(self) -> int:
        """The most items that standing and new bids may cover."""
        return max(self.you.eligibility, len(self.held))

    @property
    def profit(self) -> int:
        """What the standing bids would earn."""
        return self.valuation.worth(self.held) - sum(cents(b.amount) for b in self.you.standing)

    def price(self, package: Package) -> int:
        return sum(self.prices[item] for item in package)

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
    earlier = auction.rounds[auction.lineage[-1] - 1].market if auction.lineage else None

    def minimum(package: Package) -> int:
        return cents(asking_amount(setup, market, bidder, package))

    def fine_amounts(package: Package) -> range:
        if not fine_bids_left(setup, market, bidder, package):
            return range(0)
        return range(cents(worst_fine_bid(setup, market, bidder, package)), minimum(package))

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
        rising=earlier is None or market.total > earlier.total,
        may_be_last=may_be_last(setup.rules, market),
        minimum=minimum,
        fine_amounts=fine_amounts,
        fine_bids_left=lambda package: fine_bids_left(setup, market, bidder, package),
    )
