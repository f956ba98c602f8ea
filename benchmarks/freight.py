"""A freight-like sale: its winners against one plain HiGHS solve, and VCG at a tenth of the size.

python benchmarks/freight.py [--lanes N] [--seeds N] [--whole-prices] [--buy] [--deadline SECONDS]
"""

import argparse
import os
import time
from typing import Any

from bidladder.engine import clear
from bidladder.rules import Bid, Result

from generators import freight_bids
from measure import PeakMemory
from tenders import plain_highs

# What a package gains over its singles.
SYNERGIES = {"weak": (0.0, 0.1), "medium": (0.03, 0.2), "strong": (0.1, 0.4)}
# With 170 singles and 40 packages for each carrier, that makes ten bids for each lane.
LANES_PER_CARRIER = 21


def table(lanes: int, seed: int, synergy: str, options: argparse.Namespace) -> list[Bid]:
    low, high = ((1 + gain) ** (-1 if options.buy else 1) for gain in SYNERGIES[synergy])
    carriers, step = round(lanes / LANES_PER_CARRIER), 100 if options.whole_prices else 1
    return freight_bids(lanes, carriers, seed, step, singles=170, runs=(low, high))


def timed(bids: list[Bid], **how: Any) -> tuple[Result, float]:
    """All of `clear`, on a warm worker."""
    clear(bids[:100], solver=how["solver"])
    started = time.perf_counter()
    return clear(bids, **how), time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lanes", type=int, default=10_000)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--whole-prices", action="store_true", help="no cents, so many ties")
    parser.add_argument("--buy", action="store_true", help="a purchase with no ceilings")
    parser.add_argument("--deadline", type=float, metavar="SECONDS")
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--give-up", type=float, default=120, metavar="SECONDS")
    parser.add_argument("--only", choices=SYNERGIES)
    options = parser.parse_args()
    how = {"solver": options.solver, "direction": "buy" if options.buy else "sell"}
    print(f"{'':16}{'HiGHS':>16}{'s':>7}{'Bidladder':>28}{'s':>7}{'MB':>7}  VCG at a tenth, s")
    for seed in range(options.seeds):
        for synergy in [options.only] if options.only else SYNERGIES:
            bids = table(options.lanes, seed, synergy, options)
            with PeakMemory(os.getpid()) as memory:
                result, seconds = timed(bids, deadline=options.deadline, **how)
            plain, plain_seconds = plain_highs(bids, None, options.give_up, sells=not options.buy)
            tenth = table(options.lanes // 10, seed, synergy, options)
            _, vcg_seconds = timed(tenth, deadline=None, payment="vcg", **how)
            level = "" if result.complete else f" at level {result.level_reached}"
            ours = f"{f'{result.total:,}{level}':>28}{seconds:7.2f}{memory.megabytes:7.0f}"
            figures = f"{plain:>16.16}{plain_seconds:7.2f}{ours}{vcg_seconds:9.2f}"
            print(f"seed {seed}, {synergy:8}{figures}", flush=True)


if __name__ == "__main__":
    main()
