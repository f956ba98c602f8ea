"""M5: a price for each item after a round.

A *markup* is how far a price is above its reserve, or in a purchase below its ceiling.
"""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np
from scipy import sparse

from ..rules.bids import Bid, exclusion_sets
from ..rules.caps import Tally
from ..rules.money import from_units, to_units
from ..rules.packages import Package, contents, in_order
from ..rules.result import Result, by_bidder, losing_bids
from ..rules.terms import Terms
from .pricing.fit import fit_markups
from .pricing.polish import Entries, polished
from .pricing.sums import nearest_sums

# Up to this count of one item in a bid, floating point alone finds prices to the cent.
_COUNTS_FOR_FLOATS = 20


def item_prices(
    terms: Terms,
    bids: Sequence[Bid],
    result: Result,
    last_prices: Mapping[str, Decimal],
    decimals: int,
    skip_decoys: bool = False,
) -> dict[str, Decimal]:
    """There are none in a purchase that lacks a ceiling."""
    if not terms.bounds_all:
        return {}
    sign, left = terms.side.sign, {*(result.unsold or result.unbought or ())}
    bounds = {item: to_units(bound, decimals) for item, bound in terms.bounds.items()}
    markups = dict.fromkeys(bounds, 0)

    def uncovered(bid: Bid) -> int:
        priced = sum(n * (sign * bounds[item] + markups[item]) for item, n in contents(bid.package))
        return sign * to_units(bid.amount, decimals) - priced

    # Only a package, or an item with several units, leaves anything to choose.
    budgets: dict[Package, list[int]] = {}
    for bid in sorted(result.winners, key=lambda bid: in_order(bid.package)):
        if len(bid.items) == 1 and bid.items[0] not in terms.quantities:
            markups[bid.items[0]] = uncovered(bid)
        else:
            budgets.setdefault(bid.package, []).append(uncovered(bid))
    fixed = left.union(*(package for package, some in budgets.items() if not min(some)))
    budgets = {package: some for package, some in budgets.items() if not fixed.issuperset(package)}
    if budgets:
        place = {item: at for at, item in enumerate(bounds)}
        free = (i for package in budgets for i in sorted(package, key=place.__getitem__))
        column = {
            item: at for at, item in enumerate(i for i in dict.fromkeys(free) if i not in fixed)
        }
        # No price falls below 0.
        room = {item: bounds[item] if terms.buys else math.inf for item in column}
        losers = sorted(
            (touched, gap)
            for bid in _rival_bids(bids, result, terms, skip_decoys)
            if (touched := _entries(bid.package, column))
            if (gap := uncovered(bid)) > 0
        )
        fitted = _fitted(
            winners=[(_entries(package, column), some) for package, some in budgets.items()],
            losers=losers,
            room=list(room.values()),
            last=[sign * (to_units(last_prices[i], decimals) - bounds[i]) for i in column],
            is_shared=[item in terms.quantities for item in column],
        )
        markups |= _rounded(dict(zip(column, fitted, strict=True)), budgets, room, terms)
    return {item: from_units(bounds[item] + sign * up, decimals) for item, up in markups.items()}


def _fitted(
    winners: Sequence[tuple[Entries, Sequence[int]]],
    losers: Sequence[tuple[Entries, int]],
    room: Sequence[float],
    last: Sequence[int],
    is_shared: Sequence[bool],
) -> list[float]:
    members = _matrix([entries for entries, _ in winners], len(room)).toarray()
    covers = _matrix([entries for entries, _ in losers], len(room))
    budgets, gaps = [some for _, some in winners], np.array([gap for _, gap in losers], float)
    sums = nearest_sums(members, budgets, np.array(room, float), np.array(is_shared))
    fitted = fit_markups(covers, gaps, sums, np.array(last, float)).tolist()
    if max(members.max(), covers.data.max(initial=1)) <= _COUNTS_FOR_FLOATS:
        return fitted
    return polished(fitted, winners, losers, room, last) or fitted


def _rival_bids(bids: Sequence[Bid], result: Result, terms: Terms, skip_decoys: bool) -> list[Bid]:
    """The losing bids that prices should explain."""
    won_groups = {group for bid in result.winners for group in exclusion_sets(bid, terms.exclusive)}
    rivals = [
        bid
        for bid in losing_bids(bids, result.winners)
        if result.reached(bid.level) and won_groups.isdisjoint(exclusion_sets(bid, terms.exclusive))
    ]
    if terms.limits:
        # As with a group that won, a bid is no risk if its own bidder's wins leave it no room.
        own = {b: Tally(terms.caps, some) for b, some in by_bidder(result.winners).items()}
        rivals = [
            bid
            for bid in rivals
            if bid.bidder not in own or not any(cap.limit for cap in own[bid.bidder].obstacles(bid))
        ]
    if not skip_decoys:
        return rivals
    held = {(bid.bidder, item) for bid in result.winners for item in bid.items}
    earnest = (bid for bid in rivals if held.isdisjoint((bid.bidder, item) for item in bid.items))
    worst_first = sorted(earnest, key=lambda bid: bid.amount, reverse=terms.buys)
    return list({bid.package: bid for bid in worst_first}.values())


def _entries(package: Package, column: Mapping[str, int]) -> list[tuple[int, int]]:
    return [(column[item], count) for item, count in contents(package) if item in column]


def _matrix(rows: Sequence[Entries], width: int) -> sparse.csr_array:
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([column for row in rows for column, _ in row], dtype=np.int32)
    counts = np.array([count for row in rows for _, count in row], dtype=float)
    return sparse.csr_array((counts, columns, starts), shape=(len(rows), width))


def _rounded(
    fitted: Mapping[str, float],
    budgets: Mapping[Package, Sequence[int]],
    room: Mapping[str, float],
    terms: Terms,
) -> dict[str, int]:
    """Items with several units are rounded down. A bid's other items share what is left of it."""
    noise = min(0.25, max(1e-6, 1e-9 * max(fitted.values())))
    markups = {
        item: int(min(room[item], max(0, markup + noise)))
        for item, markup in fitted.items()
        if item in terms.quantities
    }

    def rest_of(package: Package) -> int:
        return min(budgets[package]) - sum(n * markups.get(i, 0) for i, n in contents(package))

    for package in budgets:
        while (rest := rest_of(package)) < 0:
            item, count = max(contents(package), key=lambda each: markups.get(each[0], 0))
            markups[item] = max(0, markups[item] + rest // count)
    order = {item: at for at, item in enumerate(fitted)}
    for package in budgets:
        own = sorted(
            (i for i in package if i in fitted and i not in markups), key=order.__getitem__
        )
        whole = int(min(rest_of(package), sum(room[item] for item in own)))
        shares = largest_remainder([fitted[i] for i in own], whole, [room[i] for i in own])
        markups.update(zip(own, shares, strict=True))
    return markups


def largest_remainder(shares: Sequence[float], whole: int, most: Sequence[float]) -> list[int]:
    """Whole numbers near `shares` that add up to `whole`. Equal remainders go in order."""
    noise = max(1e-6, whole * 1e-13)
    rounded = [
        int(min(top, max(0, share + min(noise, 0.25))))
        for share, top in zip(shares, most, strict=True)
    ]
    remainders = [share - low for share, low in zip(shares, rounded, strict=True)]
    while missing := whole - sum(rounded):
        step = 1 if missing > 0 else -1
        movable = [at for at, low in enumerate(rounded) if 0 <= low + step <= most[at]]
        largest = max(step * remainders[at] for at in movable)
        first = next(at for at in movable if step * remainders[at] >= largest - noise)
        spare = most[first] - rounded[first] if step > 0 else rounded[first]
        step *= int(min(max(1, abs(missing) // len(shares)), spare))
        rounded[first] += step
        remainders[first] -= step
    return rounded
