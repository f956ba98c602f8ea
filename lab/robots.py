"""Robot bidders. Each turns a desk into a sheet, which passes the same checks as anyone's."""

import random
from collections.abc import Iterable
from typing import NamedTuple

from ..rules.bids import Package
from ..rules.sheets import Entry
from .desk import Desk, cents
from .valuation import money

NEW_PACKAGES = 20
KEPT_PACKAGES = 80
SEALED_PACKAGES = 25
SEALED_SHARES = (0.72, 0.8)


class Offer(NamedTuple):
    items: Package
    amount: int


def robot_sheet(desk: Desk, seed: str) -> tuple[Entry, ...]:
    if desk.format == "sealed":
        rng = random.Random(seed)
        offers = shaded_offers(desk, rng, SEALED_PACKAGES)
    elif desk.rules.exclusive:
        offers = _alternatives(desk)
    else:
        offers = _additions(desk)
    return as_sheet(desk, offers)


def as_sheet(desk: Desk, offers: Iterable[Offer]) -> tuple[Entry, ...]:
    """Packages are ranked in the order given, for as long as priorities last."""
    entries, ranked = [], 0
    for items, amount in offers:
        if not desk.needs_priority(items):
            entries.append(Entry(items, money(amount)))
        elif ranked < desk.rules.max_priority:
            ranked += 1
            entries.append(Entry(items, money(amount), ranked))
    return tuple(entries)


def best_offers(desk: Desk, count: int) -> list[Offer]:
    """Profitable bids at their minimum that fit eligibility, the most profitable first."""
    offers = (
        _new_alternatives(desk, count, max(0, desk.profit))
        if desk.rules.exclusive
        else _additions(desk)
    )
    return sorted(offers, key=lambda offer: offer.amount - desk.added_worth(offer.items))[:count]


def _new_alternatives(desk: Desk, count: int, above: int) -> list[Offer]:
    valuation, active = desk.valuation, desk.held
    limit = max(desk.you.eligibility, len(active))
    offers = []
    for package in valuation.demand(desk.item_minimums, active, limit, 3 * count):
        amount = desk.minimum(package)
        if valuation.worth(package) - amount > above and len(active.union(package)) <= limit:
            active.update(package)
            offers.append(Offer(package, amount))
            if len(offers) == count:
                break
    return offers


def _alternatives(desk: Desk) -> list[Offer]:
    """Where one bid at most can win: bid on whatever would earn more than standing still."""
    new = _new_alternatives(desk, NEW_PACKAGES, above=max(0, desk.profit))
    raised = {offer.items for offer in new}
    kept = [
        Offer(bid.items, cents(bid.amount))
        for bid in desk.you.sheet
        if bid.items not in raised and cents(bid.amount) <= desk.valuation.worth(bid.items)
    ]
    return new + kept[:KEPT_PACKAGES]


def _additions(desk: Desk) -> list[Offer]:
    """Where wins add up: bid on what is missing from the most profitable set."""
    held = desk.held
    costs = desk.item_minimums | dict.fromkeys(held, -1.0)
    wanted = desk.valuation.demand(costs, held, desk.you.eligibility, 1)
    missing = [item for item in wanted[0] if item not in held] if wanted else []
    return [Offer((item,), desk.minimum((item,))) for item in missing]


def shaded_offers(desk: Desk, rng: random.Random, packages: int) -> list[Offer]:
    """Sealed bids, all at one share of their value.

    A robot knows nothing of its rivals, so it picks the packages that it would want against
    many guesses at their prices. Those that most guesses agree on rank first.
    """
    share = rng.uniform(*SEALED_SHARES)
    valuation, wanted = desk.valuation, list(desk.valuation.item_values())
    typical = valuation.worth(wanted) / len(wanted)
    votes: dict[Package, int] = {}
    for _ in range(4 * packages if desk.rules.max_priority else 0):
        # Where wins add up, high guesses leave small pieces, which combine best with others' bids.
        low, high, spread = (0.4, 1.1, 0.5) if desk.rules.exclusive else (1.0, 1.4, 0.25)
        level = typical * rng.uniform(low, high)
        guess = {item: level * rng.lognormvariate(0, spread) for item in desk.prices}
        for package in valuation.demand(guess, (), desk.you.eligibility, 1):
            for piece in [package] if desk.rules.exclusive else valuation.pieces(package):
                votes[piece] = votes.get(piece, 0) + valuation.worth(piece)
    ranked = sorted((p for p in votes if len(p) > 1), key=lambda package: -votes[package])
    offers = (
        Offer(package, int(share * valuation.worth(package)))
        for package in (*((item,) for item in wanted), *ranked[:packages])
    )
    return [offer for offer in offers if offer.amount >= desk.minimum(offer.items)]
