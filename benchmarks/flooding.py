"""How much depth one bidder's legal sheet can take from the others.

python benchmarks/flooding.py [TABLE] [--deadline 10]

Each row adds one hostile sheet to the same honest bids: those of TABLE, or generated ones.
"""

import argparse
import random
import warnings
from decimal import Decimal
from pathlib import Path

from bidladder.engine import clear
from bidladder.files import InputWarning, read_bids
from bidladder.rules import Bid

CENT = Decimal("0.01")


def honest_bids() -> list[Bid]:
    """Twenty bidders rank fifty packages each, of three items out of 144."""
    rng, items = random.Random(0), [f"g{number}" for number in range(144)]
    return [
        Bid(f"b{bidder}", tuple(rng.sample(items, 3)), Decimal(rng.randint(1, 10**6)), priority)
        for bidder in range(20)
        for priority in range(1, 51)
    ]


def hostile_sheets(honest: list[Bid]) -> dict[str, list[Bid]]:
    rng, items = random.Random(1), sorted({item for bid in honest for item in bid.items})
    last, groups = max(bid.level for bid in honest), range(10_000 // len(items))
    return {
        "none": [],
        "a cent on each item in each of many groups": [
            Bid("x", (item,), CENT, None, f"{group}") for item in items for group in groups
        ],
        "a cent on each item, in groups of two": [
            Bid("x", (item,), CENT, None, f"{at // 2}") for at, item in enumerate(items)
        ],
        "10,000 ranked packages at a cent": [
            Bid("x", tuple(rng.sample(items, 3)), CENT, rank) for rank in range(1, 10_001)
        ],
        "one huge bid that is never counted": [Bid("x", (items[0],), Decimal(10**14), last + 1)],
        "one amount with nine decimals": [Bid("x", (items[0],), Decimal("1e-9"))],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", nargs="?", type=Path)
    parser.add_argument("--deadline", type=float, default=10)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", InputWarning)
    honest = read_bids(arguments.table) if arguments.table else honest_bids()
    for name, sheet in hostile_sheets(honest).items():
        result = clear([*honest, *sheet], deadline=arguments.deadline)
        print(f"{name}: level {result.level_reached}, revenue {result.revenue:,.2f}", flush=True)


if __name__ == "__main__":
    main()
