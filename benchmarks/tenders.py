"""A freight tender, against one plain HiGHS solve of its top level.

python benchmarks/tenders.py [--tenfold] [--seeds N] [--whole-prices] [--give-up SECONDS]
"""

import argparse
import time
from collections.abc import Sequence
from decimal import Decimal

import highspy
import numpy as np

from bidladder.engine import ClearingError, clear
from bidladder.rules import Bid, Limit

from generators import freight_bids


def plain_highs(
    bids: Sequence[Bid], limit: Limit | None, seconds: float, sells: bool = False
) -> tuple[str, float]:
    """The textbook program, sharing no code with the engine: each lane once, at the least cost.

    In a sale, it is each lane once at most, for the greatest revenue.
    Only the solve is timed. It has HiGHS's defaults, but for a gap of 0.
    """
    highs, count = highspy.Highs(), len(bids)
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", seconds)):
        highs.setOptionValue(option, value)
    on_lane: dict[str, list[int]] = {}
    of_carrier: dict[str, list[int]] = {}
    for at, bid in enumerate(bids):
        of_carrier.setdefault(bid.bidder, []).append(at)
        for lane in bid.items:
            on_lane.setdefault(lane, []).append(at)
    switches = len(of_carrier) if limit and limit.measure == "winners" else 0
    everything = np.arange(count + switches, dtype=np.int32)
    costs = np.array([float(bid.amount) for bid in bids] + [0.0] * switches)
    highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    highs.changeColsCost(len(costs), everything, -costs if sells else costs)
    highs.changeColsIntegrality(len(costs), everything, np.ones(len(costs), np.uint8))

    def row(low: float, high: float, columns: Sequence[int], values: Sequence[float]) -> None:
        highs.addRow(low, high, len(columns), np.array(columns, np.int32), np.array(values, float))

    for columns in on_lane.values():
        row(-np.inf if sells else 1, 1, columns, [1] * len(columns))
    for number, columns in enumerate(of_carrier.values() if limit else ()):
        for column in columns if switches else ():
            row(-1, 0, [column, count + number], [1, -1])
        if limit and not switches:
            row(0, float(limit.most), columns, [len(bids[at].items) for at in columns])
    if limit and switches:
        row(0, float(limit.most), everything[count:].tolist(), [1] * switches)
    started = time.perf_counter()
    highs.run()
    took = time.perf_counter() - started
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return highs.modelStatusToString(highs.getModelStatus()).lower(), took
    chosen = np.flatnonzero(np.array(highs.getSolution().col_value[:count]) > 0.5).tolist()
    return f"{sum((bids[at].amount for at in chosen), Decimal(0)):,}", took


def ours(bids: Sequence[Bid], limit: Limit | None, seconds: float) -> tuple[str, float]:
    """All of `clear` is timed: checking the bids, the proof, the needed level and the ties."""
    started = time.perf_counter()
    try:
        result = clear(bids, direction="buy", limits=filter(None, [limit]), deadline=seconds)
    except ClearingError:
        return "no level", time.perf_counter() - started
    level = "" if result.complete else f" at level {result.level_reached}"
    return f"{result.cost:,}{level}", time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tenfold", action="store_true", help="10,000 lanes and 500 carriers")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--whole-prices", action="store_true", help="no cents, so many ties")
    parser.add_argument("--give-up", type=float, default=120, metavar="SECONDS")
    parser.add_argument("--only", default="", help="the start of one case's name")
    options = parser.parse_args()
    scale = 10 if options.tenfold else 1
    cases = {
        "no limits": None,
        "cap of 30 lanes": Limit("cap", "items", Decimal(30)),
        f"winners at most {20 * scale}": Limit("few", "winners", Decimal(20 * scale)),
    }
    print(f"{'':27}{'HiGHS':>16}{'s':>7}{'Bidladder':>28}{'s':>7}  within twice plus 1 s")
    for seed in range(options.seeds):
        bids = freight_bids(1000 * scale, 50 * scale, seed, 100 if options.whole_prices else 1)
        for name, limit in cases.items():
            if not name.startswith(options.only):
                continue
            # A worker that a deadline ended is replaced, and the searches load, off the clock.
            clear(bids[:100], direction="buy")
            plain, plain_seconds = plain_highs(bids, limit, options.give_up)
            cost, seconds = ours(bids, limit, options.give_up)
            is_met = cost == plain and seconds <= 2 * plain_seconds + 1
            figures = f"{plain:>16.16}{plain_seconds:7.2f}{cost:>28}{seconds:7.2f}"
            print(f"seed {seed}, {name:19}{figures}  {'yes' if is_met else 'NO'}", flush=True)


if __name__ == "__main__":
    main()
