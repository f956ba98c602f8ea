"""How long `read_bids` takes, at 100,000 bids and at ten times that.

python benchmarks/reading.py
"""

import random
import tempfile
import time
import warnings
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

from bidladder.files import InputWarning, read_bids
from bidladder.files.writing.exports import Export, to_csv, to_xlsx


def table(count: int) -> Export:
    rng = random.Random(0)
    rows = [
        (
            f"Bidder {at % 500}",
            "+".join(f"Lot {item}" for item in rng.sample(range(2000), rng.randint(1, 8))),
            Decimal(rng.randint(100, 10**8)).scaleb(-2),
            at // 500 + 1,
        )
        for at in range(count)
    ]
    return Export("bids", dict.fromkeys(("bidder", "items", "amount", "priority"), ""), rows)


def with_subtotals(bids: Export) -> Export:
    """Each bidder named once, and a total under its block."""
    blocks: dict[object, list[tuple[Any, ...]]] = {}
    for bidder, *rest in bids.rows:
        own = blocks.setdefault(bidder, [])
        own.append((None if own else bidder, *rest))
    rows = [
        row
        for own in blocks.values()
        for row in (*own, (None, "Subtotal", sum(amount for _, _, amount, _ in own), None))
    ]
    return Export("bids", bids.columns, rows)


def bid_tab(count: int) -> Export:
    rng, bidders = random.Random(0), [f"Firm {at}" for at in range(50)]
    rows = [
        (f"Lot {lot}", *(Decimal(rng.randint(10**5, 10**6)).scaleb(-2) for _ in bidders))
        for lot in range(count // len(bidders))
    ]
    return Export("bids", dict.fromkeys(("Lot", *bidders), ""), rows)


def seconds_to_read(file: Path, count: int) -> float:
    started = time.perf_counter()
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        if len(read_bids(file)) != count:
            raise SystemExit(f"{file.name} was misread")
    return time.perf_counter() - started


WRITERS: dict[str, Callable[[int], bytes]] = {
    "CSV": lambda count: to_csv(table(count)),
    "CSV in blocks, with subtotals": lambda count: to_csv(with_subtotals(table(count))),
    "CSV as a bid tab": lambda count: to_csv(bid_tab(count)),
    "xlsx": lambda count: to_xlsx([table(count)]),
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "bids"
        for name, write in WRITERS.items():
            for count, runs in ((100_000, 3), (1_000_000, 1))[: 1 if name == "xlsx" else 2]:
                file.write_bytes(write(count))
                times = ", ".join(f"{seconds_to_read(file, count):.2f}" for _ in range(runs))
                print(f"{count:,} bids from {name}: {times} s", flush=True)
