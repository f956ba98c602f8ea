"""M13: a few bids on each package may be below the minimum of M6."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from .bids import Bid, Package, label
from .errors import Refusal
from .market import Market
from .minimum import minimum_bid
from .money import ZERO, from_units, total
from .setup import Setup


def is_below_minimum(setup: Setup, market: Market, bid: Bid) -> bool:
    """Of the bids on an accepted sheet, this holds for the fine bids alone."""
    return (
        market.ordinal > 1
        and market.positions[bid.bidder].is_new(bid)
        and bid.amount < minimum_bid(setup, market, bid.bidder, bid.items)
    )


def split_new_bids(
    setup: Setup, market: Market, sheet: Iterable[Bid]
) -> tuple[list[Bid], list[Bid]]:
    """The new bids that reach their minimum, and the fine bids."""
    full, fine = [], []
    for bid in sheet:
        if setup.rules.fine_bids and is_below_minimum(setup, market, bid):
            fine.append(bid)
        elif market.positions[bid.bidder].is_new(bid):
            full.append(bid)
    return full, fine


def fine_bids_left(setup: Setup, market: Market, bidder: str, package: Package) -> int:
    used = market.positions[bidder].fine_bids_used.get(package, 0)
    return setup.rules.fine_bids - used if market.ordinal > 1 else 0


def least_fine_bid(setup: Setup, market: Market, bidder: str, package: Package) -> Decimal:
    earlier = market.positions[bidder].highest_bids.get(package, ZERO)
    reserves = total(setup.reserves[item] for item in package)
    return max(reserves, total([earlier, from_units(1, setup.rules.decimals)]))


def check_minimums(
    setup: Setup, market: Market, bids: Mapping[int, Bid]
) -> Iterator[tuple[int, Refusal]]:
    """The bids that are below their minimum and cannot be fine bids, with the reason."""
    placed = Counter[Package]()
    for at, bid in bids.items():
        if not is_below_minimum(setup, market, bid):
            continue
        terms, name = (setup, market, bid.bidder, bid.items), label(bid.items)
        needs = f"{name} needs at least {minimum_bid(*terms):f}"
        placed[bid.items] += 1
        if not setup.rules.fine_bids:
            yield at, Refusal("M6", needs)
        elif placed[bid.items] > fine_bids_left(*terms):
            yield at, Refusal("M13", f"{needs}, as you have no fine bid left on it")
        elif bid.amount < (least := least_fine_bid(*terms)):
            yield at, Refusal("M13", f"{needs}, or {least:f} as a fine bid")
