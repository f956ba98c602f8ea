"""Bids that are hard to clear."""

import random

from support.brute import bid


def hard_bids(count=1500, items=150, size=4, bidders=30):
    rng = random.Random(1)
    return [
        bid(
            f"b{number % bidders}",
            (f"g{item}" for item in rng.sample(range(items), size)),
            rng.randint(900_000, 1_000_000),
            number // bidders + 1,
        )
        for number in range(count)
    ]
