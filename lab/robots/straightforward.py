"""Robot bidders. Each turns a situation into a sheet, which passes the same checks as anyone's."""

import random
from collections.abc import Iterable
from typing import NamedTuple

from ...rules.bids import Package
from ...rules.sheets import Entry
from ..models.valuation import money
from .situation import Situation, cents

NEW_PACKAGES = 20
KEPT_PACKAGES = 80
SEALED_PACKAGES = 25
SEALED_SHARES = (0.72, 0.8)


class Offer(NamedTuple):
    items: Package
    amount: int


def robot_sheet(situation: Situation, seed: str) -> tuple[Entry, ...]:
    if situation.format == "sealed":
        rng = random.Random(seed)
        offers = shaded_offers(situation, rng, SEALED_PACKAGES)
    elif situation.rules.exclusive:
        offers = _alternatives(situation)
    else:
        offers = _additions(situation)
    return as_sheet(situation, offers)


def as_sheet(situation: Situation, offers: Iterable[Offer]) -> tuple[Entry, ...]:
    """Packages are ranked in the order given, for as long as priorities last."""
    entries, ranked = [], 0
    for items, amount in offers:
        if not situation.needs_priority(items):
            entries.append(Entry(items, money(amount)))
        elif ranked < situation.rules.max_priority:
            ranked += 1
            entries.append(Entry(items, money(amount), ranked))
    return tuple(entries)


def best_offers(situation: Situation, count: int) -> list[Offer]:
    """Profitable bids at their minimum that fit eligibility, the most profitable first."""
    offers = (
        _new_alternatives(situation, count, max(0, situation.profit))
        if situation.rules.exclusive
        else _additions(situation)
    )
    return sorted(offers, key=lambda offer: offer.amount - situation.added_worth(offer.items))[
        :count
    ]


def _new_alternatives(situation: Situation, count: int, above: int) -> list[Offer]:
    valuation, active = situation.valuation, situation.held
    limit = max(situation.you.eligibility, len(active))
    offers = []
    for package in valuation.demand(situation.item_minimums, active, limit, 3 * count):
        amount = situation.minimum(package)
        if valuation.worth(package) - amount > above and len(active.union(package)) <= limit:
            active.update(package)
            offers.append(Offer(package, amount))
            if len(offers) == count:
                break
    return offers


def _alternatives(situation: Situation) -> list[Offer]:
    """Where one bid at most can win: bid on whatever would earn more than standing still."""
    new = _new_alternatives(situation, NEW_PACKAGES, above=max(0, situation.profit))
    raised = {offer.items for offer in new}
    kept = [
        Offer(bid.items, cents(bid.amount))
        for bid in situation.you.sheet
        if bid.items not in raised and cents(bid.amount) <= situation.valuation.worth(bid.items)
    ]
    return new + kept[:KEPT_PACKAGES]


def _additions(situation: Situation) -> list[Offer]:
    """Where wins add up: bid on what is missing from the most profitable set."""
    held = situation.held
    costs = situation.item_minimums | dict.fromkeys(held, -1.0)
    wanted = situation.valuation.demand(costs, held, situation.you.eligibility, 1)
    missing = [item for item in wanted[0] if item not in held] if wanted else []
    return [Offer((item,), situation.minimum((item,))) for item in missing]


def shaded_offers(situation: Situation, rng: random.Random, packages: int) -> list[Offer]:
    """Sealed bids, all at one share of their value.

    A robot knows nothing of its rivals, so it picks the packages that it would want against
    many guesses at their prices. Those that most guesses agree on rank first.
    """
    share = rng.uniform(*SEALED_SHARES)
    valuation, wanted = situation.valuation, list(situation.valuation.item_values())
    typical = valuation.worth(wanted) / len(wanted)
    votes: dict[Package, int] = {}
    for _ in range(4 * packages if situation.rules.max_priority else 0):
        # Where wins add up, high guesses leave small pieces, which combine best with others' bids.
        low, high, spread = (0.4, 1.1, 0.5) if situation.rules.exclusive else (1.0, 1.4, 0.25)
        level = typical * rng.uniform(low, high)
        guess = {item: level * rng.lognormvariate(0, spread) for item in situation.prices}
        for package in valuation.demand(guess, (), situation.you.eligibility, 1):
            for piece in [package] if situation.rules.exclusive else valuation.pieces(package):
                votes[piece] = votes.get(piece, 0) + valuation.worth(piece)
    ranked = sorted((p for p in votes if len(p) > 1), key=lambda package: -votes[package])
    offers = (
        Offer(package, int(share * valuation.worth(package)))
        for package in (*((item,) for item in wanted), *ranked[:packages])
    )
    return [offer for offer in offers if offer.amount >= situation.minimum(offer.items)]
