"""Robots that play for themselves, and one that looks at as little as people do."""

from .offers import Offer, within_eligibility
from .situation import Situation, most_for
from .straightforward import NEW_PACKAGES, alternatives, fine_alternatives, straightforward

ATTENTION = 3
_DECOY_PERCENT = 90


def _must_act(situation: Situation) -> bool:
    """Whether waiting could end the auction, or cost eligibility."""
    you = situation.you
    short = len(situation.held) < you.required_activity
    return situation.may_be_last or (short and not you.waivers)


def sniper(situation: Situation) -> list[Offer]:
    """Shows no interest for as long as the rules let it."""
    return straightforward(situation) if _must_act(situation) else []


def free_rider(situation: Situation) -> list[Offer]:
    """Once revenue stops rising, it waits for others to pay for beating the winners."""
    if _must_act(situation):
        return straightforward(situation)
    offers = straightforward(situation) if situation.rising else []
    return [offer for offer in offers if offer.amount >= situation.minimum(offer.items)]


def jump_bidder(situation: Situation) -> list[Offer]:
    """Goes halfway from the minimum to its value, to frighten rivals off."""
    offers = straightforward(situation)
    gains = [most_for(situation.added_worth(offer.items)) - offer.amount for offer in offers]
    jump = max([0, *gains]) // 2
    return [
        Offer(items, amount + jump) if amount >= situation.minimum(items) else Offer(items, amount)
        for (items, amount), gain in zip(offers, gains, strict=True)
        if gain >= jump or not jump
    ]


def decoy(situation: Situation) -> list[Offer]:
    """Bids on half of a package that it is winning, to load the package's price onto that half."""
    decoys, worth = [], situation.valuation.worth
    for bid in (bid for bid in situation.you.standing if len(bid.items) > 1):
        dearest = sorted(bid.items, key=lambda item: -worth([item]))[: len(bid.items) // 2]
        half = tuple(item for item in bid.items if item in dearest)
        amount = min(situation.units(bid.amount) * _DECOY_PERCENT // 100, most_for(worth(half)))
        if amount >= situation.minimum(half) or amount in situation.fine_amounts(half):
            decoys.append(Offer(half, amount))
    return within_eligibility(situation, [*decoys, *straightforward(situation)])


def creeper(situation: Situation) -> list[Offer]:
    """Raises by one cent wherever it may, and in full only where it must."""
    valuation, held = situation.valuation, situation.held
    packages = [bid.items for bid in situation.you.standing]
    if situation.rules.exclusive:
        packages += valuation.demand(situation.prices, held, situation.room, NEW_PACKAGES)
    full = straightforward(situation)
    crept = []
    for package in (*packages, *(offer.items for offer in full)):
        allowed = situation.fine_amounts(package)
        amount = max(allowed.start, situation.price(package) + 1)
        if amount in allowed and amount <= most_for(situation.added_worth(package)):
            crept.append(Offer(package, amount))
    # Fine bids earn no activity, so it buys what it lacks with bids in full.
    active, needed = set(held), []
    for offer in (offer for offer in full if offer.amount >= situation.minimum(offer.items)):
        if len(active) < situation.you.required_activity:
            active.update(offer.items)
            needed.append(offer)
    return within_eligibility(situation, [*needed, *crept, *full])


def three_packages(situation: Situation) -> list[Offer]:
    """Bids on its best three packages, chosen afresh in each round."""
    if not situation.rules.exclusive:
        return straightforward(situation)[:ATTENTION]
    offers = alternatives(situation, ATTENTION)
    offers += fine_alternatives(situation, offers) if len(offers) < ATTENTION else []
    return within_eligibility(situation, offers)[:ATTENTION]
