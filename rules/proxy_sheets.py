"""M14: the sheet that a proxy submits for a bidder's limits."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from .activity import activity_share, eligibility_room, kept_bids_to_drop, required_activity
from .bids import Bid, exclusion_sets
from .exposure import best_packing
from .fine_bids import fine_bids_left, least_fine_bid
from .market import Market, may_be_last
from .minimum import minimum_bid
from .money import from_units, to_units
from .setup import Setup
from .sheets import Entry, ranked_entries

# A fine bid stays under its limit by a secret amount, of up to one part in this many.
_SHADE = 200


def proxy_sheet(
    setup: Setup, market: Market, bidder: str, limits: Sequence[Bid], secret: str
) -> tuple[Entry, ...]:
    position, draft = market.positions[bidder], _Draft(setup, market, bidder, limits)
    held = {bid.items for bid in position.standing}
    full, fine = [], []
    for limit in (limit for limit in limits if limit.items not in held):
        offer = replace(limit, group=limit.group if setup.groups_allowed else None)
        if (minimum := minimum_bid(setup, market, bidder, limit.items)) <= limit.amount:
            full.append(replace(offer, amount=minimum))
        elif units := _fine_units(setup, market, limit, secret):
            fine.append(replace(offer, amount=from_units(units, setup.rules.decimals)))

    # The first bids set an open eligibility, so they must cover all that may be wanted later.
    everything = position.first_eligibility is None
    claimed: set[object] = set()
    passed_over = []
    for bid in draft.best_first([*position.standing, *filter(draft.has_room_for, full)]):
        wanted = everything or claimed.isdisjoint(draft.claims(bid))
        if wanted and (bid in position.standing or draft.add(bid)):
            claimed.update(draft.claims(bid))
        elif bid not in position.standing:
            passed_over.append(bid)
    # With no waiver left, only bidding on its second choices keeps them within reach.
    required = 0 if position.waivers else required_activity(setup, market, position)
    for bid in passed_over:
        if draft.units < required:
            draft.add(bid)
    for bid in sorted(fine, key=draft.gain, reverse=True):
        if everything or claimed.isdisjoint(draft.claims(bid)):
            draft.add(bid)
    return ranked_entries(draft.with_kept_bids(), market.open_packages, setup.rules.max_priority)


def _fine_units(setup: Setup, market: Market, limit: Bid, secret: str) -> int | None:
    """Part of the way from the price to the limit, or nearly all of it at the last chance."""
    terms, decimals = (setup, market, limit.bidder, limit.items), setup.rules.decimals

    def drawn(below: int, purpose: object) -> int:
        text = repr((secret, limit.items, purpose))
        return int.from_bytes(hashlib.sha256(text.encode()).digest()) % max(1, below)

    most = to_units(limit.amount, decimals)
    most -= 1 + drawn(max(2, most // _SHADE), "shade")
    least, left = to_units(least_fine_bid(*terms), decimals), fine_bids_left(*terms)
    price = sum(to_units(market.prices[item], decimals) for item in limit.items)
    # Against a rival's higher bid on the very same items, it could only give the limit away.
    hopeless = most <= price and limit.items in market.won_packages
    if not left or most < least or hopeless:
        return None
    start = max(least, price + 1)
    # A fine bid earns no activity, so without a waiver there may be no eligibility next round.
    unprotected = activity_share(setup, market) and not market.positions[limit.bidder].waivers
    if start >= most or left == 1 or unprotected or may_be_last(setup.rules, market):
        return most
    return start + (most - start) * (300 + drawn(400, market.ordinal)) // 1000


class _Draft:
    """A sheet in the making, which keeps to the bidder's eligibility and to its limits' groups."""

    def __init__(self, setup: Setup, market: Market, bidder: str, limits: Sequence[Bid]) -> None:
        self._setup, self._position = setup, market.positions[bidder]
        self._limit_on = {limit.items: limit for limit in limits}
        self._new: list[Bid] = []
        self._covered = {item for bid in self._position.standing for item in bid.items}
        self._room = eligibility_room(setup, self._position)
        self.units = setup.units(self._covered)
        self._in_group: dict[str | None, list[Bid]] = {}
        for bid in self._position.standing:
            self._note(bid)

    def _limit(self, bid: Bid) -> Bid:
        return self._limit_on.get(bid.items, bid)

    def gain(self, bid: Bid) -> int:
        decimals = self._setup.rules.decimals
        return to_units(self._limit(bid).amount, decimals) - to_units(bid.amount, decimals)

    def claims(self, bid: Bid) -> tuple[object, ...]:
        return (*bid.items, *exclusion_sets(self._limit(bid), self._setup.rules.exclusive))

    def best_first(self, bids: Sequence[Bid]) -> list[Bid]:
        """The bids that together leave the most of the limits, and then the rest by their gain."""
        # The odd unit keeps a standing bid where another would do no better.
        weights = [2 * max(0, self.gain(bid)) + (bid in self._position.standing) for bid in bids]
        best = set(best_packing(map(self.claims, bids), weights) or ())
        order = sorted(range(len(bids)), key=lambda at: (at not in best, -weights[at]))
        return [bids[at] for at in order]

    def _note(self, bid: Bid) -> None:
        self._in_group.setdefault(self._limit(bid).group, []).append(bid)

    def _keeps_its_group(self, bid: Bid) -> bool:
        """Where the sheet cannot say "either/or", only one of a group may be in play at a time."""
        group = self._limit(bid).group
        return (
            group is None
            or self._setup.rules.exclusive
            or all(
                (bid.group and bid.group == other.group) or set(bid.items) & set(other.items)
                for other in self._in_group.get(group, ())
            )
        )

    def _units_added(self, bid: Bid) -> int:
        return self._setup.units(set(bid.items) - self._covered)

    def has_room_for(self, bid: Bid) -> bool:
        return self.units + self._units_added(bid) <= self._room and self._keeps_its_group(bid)

    def add(self, bid: Bid) -> bool:
        if fits := self.has_room_for(bid):
            self.units += self._units_added(bid)
            self._covered.update(bid.items)
            self._new.append(bid)
            self._note(bid)
        return fits

    def with_kept_bids(self) -> list[Bid]:
        sheet, raised = list(self._new), {bid.items for bid in self._new}
        for bid in self._position.kept:
            if bid.items not in raised and self.gain(bid) >= 0 and self._keeps_its_group(bid):
                sheet.append(bid)
                self._note(bid)
        dropped = set(kept_bids_to_drop(self._setup, self._position, sheet))
        return [bid for bid in sheet if bid not in dropped]
