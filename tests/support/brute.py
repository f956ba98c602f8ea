"""Independent truth: the rulebook by enumeration, sharing no code with the engine."""

import hashlib
import json
import random
from dataclasses import dataclass, replace
from decimal import Decimal

from bidladder.rules import Bid


def bid(bidder, items, amount, priority=None, group=None):
    """`bid("x", "AB", 3, 1)` is a bid on the items A and B."""
    return Bid(bidder, tuple(items), Decimal(str(amount)), priority, group)


def lottery(offer, seed, round_number=1):
    """S6, as docs/rules.md words it."""
    amount = format(offer.amount.normalize(), "f")
    fields = [str(seed), round_number, offer.bidder, sorted(offer.items), amount]
    text = json.dumps(fields, separators=(",", ":"), ensure_ascii=False)
    return int(hashlib.sha256(text.encode()).hexdigest()[:12], 16)


def claims(offer, exclusive):
    group = "all" if exclusive else offer.group
    return {*offer.items, *([(offer.bidder, group)] if group else [])}


def allocations(bids, exclusive=False):
    found = [((), frozenset())]
    for offer in bids:
        wanted = claims(offer, exclusive)
        found += [((*some, offer), used | wanted) for some, used in found if not used & wanted]
    return [some for some, _ in found]


def revenue(allocation):
    return sum((offer.amount for offer in allocation), Decimal(0))


def terms(winners):
    return sorted((offer.bidder, offer.items, offer.amount) for offer in winners)


@dataclass
class Truth:
    revenues: list
    needed: int
    winners: tuple
    tied: bool


def one_free_bid(bids):
    """S3, as docs/rules.md words it."""
    counted = [offer for offer in bids if offer.priority]
    unranked = [offer for offer in bids if not offer.priority]
    for offer in sorted(unranked, key=lambda b: (-b.amount, b.items, b.group or "")):
        own = [each for each in counted if each.bidder == offer.bidder]
        if any(each.items == offer.items and not each.priority for each in own):
            offer = replace(offer, priority=1 + max(each.level for each in own))
        counted.append(offer)
    return counted


def solve(bids, seed=0, exclusive=False, max_level=None, round_number=1):
    top = max((offer.level for offer in bids), default=0)
    top = top if max_level is None else min(top, max_level)
    scored = [
        (max((offer.level for offer in some), default=0), revenue(some), some)
        for some in allocations(bids, exclusive)
    ]
    revenues = [max(paid for at, paid, _ in scored if at <= level) for level in range(top + 1)]
    needed = revenues.index(revenues[-1])
    best = [some for at, paid, some in scored if at <= needed and paid == revenues[-1]]
    winners = max(best, key=lambda some: sum(lottery(b, seed, round_number) for b in some))
    return Truth(revenues, needed, winners, len(best) > 1)


AMOUNTS = {
    "ties": lambda rng, size: Decimal(size * 2 + rng.randint(-1, 1)),
    "cents": lambda rng, size: Decimal(rng.randint(1, 2000 * size)).scaleb(-2),
    "billions": lambda rng, size: size * Decimal(7_000_000_000) + Decimal(rng.randint(0, 3)) / 100,
    "mixed": lambda rng, size: (
        rng.choice([0, 1, size, 97]) * Decimal("9876543210.98") + Decimal(rng.randint(1, 3)) / 100
    ),
}


def random_bids(seed, items="ABCDEFG", most_bids=5):
    """A small auction with gaps, repeats, groups, and one of the kinds of amounts above."""
    rng = random.Random(seed)
    amount = list(AMOUNTS.values())[seed % len(AMOUNTS)]
    pool = items[: rng.randint(2, len(items))]
    bids = []
    for bidder in ["w", "x", "y", "z"][: rng.randint(2, 4)]:
        priority = 0
        for _ in range(rng.randint(1, most_bids)):
            package = rng.sample(pool, rng.randint(1, min(3, len(pool))))
            offered = amount(rng, len(package))
            if bids and bids[-1].bidder == bidder and rng.random() < 0.15:
                package, offered = bids[-1].items, bids[-1].amount
            ranked = len(package) > 1 or rng.random() < 0.2
            priority += ranked * rng.choice([1, 1, 1, 2])
            group = rng.choice([None, None, "g", "h"])
            bids.append(bid(bidder, package, offered, priority if ranked else None, group))
    return bids
