"""M6: the least that a new bid must offer."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from .bids import Bid, Package
from .market import Market
from .money import round_up
from .setup import Rules, Setup


def _increment(rules: Rules, amount: Decimal, competition: Fraction = Fraction(0)) -> Fraction:
    percent = Fraction(rules.increment_percent) * min(1 + competition, 2)
    return max(Fraction(rules.min_increment), Fraction(amount) * percent / 100)


def item_minimum(rules: Rules, market: Market, item: str) -> Fraction:
    """What one item adds to part (a), before the total is rounded."""
    known = market.item_minimums
    if item not in known:
        price = market.prices[item]
        increment = _increment(rules, price, market.competition.get(item, Fraction(0)))
        increments = 0 if market.ordinal == 1 else 1 + market.stalls
        known[item] = Fraction(price) + increment * increments
    return known[item]


def _total(parts: list[Fraction]) -> Fraction:
    """Several times quicker than `sum`, which reduces the fraction after every part."""
    common = math.lcm(*(part.denominator for part in parts))
    return Fraction(sum(part.numerator * (common // part.denominator) for part in parts), common)


def minimum_bid(setup: Setup, market: Market, bidder: str, package: Package) -> Decimal:
    rules = setup.rules
    smallest_amount = Fraction(1, 10**rules.decimals)
    by_prices = _total([item_minimum(rules, market, item) for item in package])
    own = market.positions[bidder].highest_bids.get(package)
    by_own_bid = 0 if own is None else Fraction(own) + _increment(rules, own)
    return round_up(Fraction(max(smallest_amount, by_prices, by_own_bid)), rules.decimals)


def next_competition(last: Mapping[str, Fraction], new_bids: Iterable[Bid]) -> dict[str, Fraction]:
    """The FCC's activity index: half this round's bidders on an item, plus half the last index."""
    bidders: dict[str, set[str]] = {item: set() for item in last}
    for bid in new_bids:
        for item in bid.items:
            bidders.setdefault(item, set()).add(bid.bidder)
    return {item: Fraction(len(names) + last.get(item, 0), 2) for item, names in bidders.items()}
