"""How long `read_bids` takes, at 100,000 rows and at ten times that.

python benchmarks/reading.py
"""

import random
import tempfile
import time
from decimal import Decimal
from pathlib import Path

from bidladder.files import read_bids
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


def seconds_to_read(file: Path, content: bytes, count: int) -> float:
    file.write_bytes(content)
    started = time.perf_counter()
    if len(read_bids(file)) != count:
        raise SystemExit(f"{file.name} was misread")
    return time.perf_counter() - started


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for count in (100_000, 1_000_000):
            bids = table(count)
            files = {"bids.csv": to_csv(bids)} | (
                {"bids.xlsx": to_xlsx([bids])} if count < 10**6 else {}
            )
            del bids
            for name, content in files.items():
                seconds = seconds_to_read(Path(scratch) / name, content, count)
                print(f"{count:,} rows of {name}: {seconds:.2f} s")
