"""M5: a price for each item after a round."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np
from scipy import sparse

from ..rules.bids import Bid, Item, exclusion_sets
from ..rules.money import from_units, to_units
from ..rules.result import Result, losing_bids
from .price_fit import fit_markups


def item_prices(
    items: Sequence[Item],
    bids: Sequence[Bid],
    result: Result,
    last_prices: Mapping[str, Decimal],
    decimals: int,
    exclusive: bool,
    skip_decoys: bool = False,
) -> dict[str, Decimal]:
    units = {item.id: to_units(item.reserve, decimals) for item in items}

    def uncovered(bid: Bid) -> int:
        return to_units(bid.amount, decimals) - sum(units[item] for item in bid.items)

    # Only the items of a package that won above its reserves leave anything to choose.
    packages = []
    for bid in result.winners:
        if len(bid.items) == 1:
            units[bid.items[0]] = to_units(bid.amount, decimals)
        elif uncovered(bid):
            packages.append(bid)
    packages.sort(key=lambda bid: bid.items)
    place = {item.id: at for at, item in enumerate(items)}
    members = [sorted(bid.items, key=place.__getitem__) for bid in packages]
    column = {item: at for at, item in enumerate(item for names in members for item in names)}

    losers = sorted(
        (touched, gap)
        for bid in (_rival_bids(bids, result, exclusive, skip_decoys) if packages else ())
        if (touched := [column[item] for item in bid.items if item in column])
        if (gap := uncovered(bid)) > 0
    )
    if packages:
        budgets = [uncovered(bid) for bid in packages]
        markups = fit_markups(
            covers=_incidence([touched for touched, _ in losers], len(column)),
            gaps=np.array([gap for _, gap in losers], dtype=float),
            package_of=np.repeat(np.arange(len(members)), [len(names) for names in members]),
            budgets=np.array(budgets, dtype=float),
            last=np.array([to_units(last_prices[i], decimals) - units[i] for i in column], float),
        )
        for names, budget in zip(members, budgets, strict=True):
            shares = largest_remainder([float(markups[column[item]]) for item in names], budget)
            for item, share in zip(names, shares, strict=True):
                units[item] += share
    return {item: from_units(price, decimals) for item, price in units.items()}


def _rival_bids(
    bids: Sequence[Bid], result: Result, exclusive: bool, skip_decoys: bool
) -> list[Bid]:
    """The losing bids that prices should explain."""
    won_groups = {group for bid in result.winners for group in exclusion_sets(bid, exclusive)}
    rivals = [
        bid
        for bid in losing_bids(bids, result.winners)
        if result.reached(bid.level) and won_groups.isdisjoint(exclusion_sets(bid, exclusive))
    ]
    if not skip_decoys:
        return rivals
    holder = {item: bid.bidder for bid in result.winners for item in bid.items}
    earnest = (bid for bid in rivals if bid.bidder not in map(holder.get, bid.items))
    return list({bid.items: bid for bid in sorted(earnest, key=lambda bid: bid.amount)}.values())


def _incidence(rows: list[list[int]], width: int) -> sparse.csr_array:
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([column for row in rows for column in row], dtype=np.int32)
    return sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(len(rows), width))


def largest_remainder(shares: Sequence[float], whole: int) -> list[int]:
    """Whole numbers near `shares` that add up to `whole`. Equal remainders go in order."""
    noise = max(1e-6, whole * 1e-13)
    rounded = [max(0, math.floor(share + min(noise, 0.25))) for share in shares]
    remainders = [share - low for share, low in zip(shares, rounded, strict=True)]
    while missing := whole - sum(rounded):
        step = 1 if missing > 0 else -1
        movable = [at for at, low in enumerate(rounded) if low + step >= 0]
        most = max(step * remainders[at] for at in movable)
        first = next(at for at in movable if step * remainders[at] >= most - noise)
        step *= max(1, abs(missing) // len(shares)) if step > 0 else 1
        rounded[first] += step
        remainders[first] -= step
    return rounded
