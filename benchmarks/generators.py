"""Bid tables of our own, for when no folder is given. A ladder is 20 bidders by 50 priorities."""

import csv
import math
import random
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path

from bidladder.rules import Bid

ITEMS = 144
Draw = Callable[[random.Random], list[int]]


def _region(rng: random.Random, rows: int, columns: int, size: int) -> list[int]:
    cells = [rng.randrange(rows * columns)]
    while len(cells) < size:
        row, column = divmod(rng.choice(cells), columns)
        down, right = rng.choice([(0, 1), (1, 0), (0, -1), (-1, 0)])
        cell = (row + down) * columns + column + right
        if 0 <= row + down < rows and 0 <= column + right < columns and cell not in cells:
            cells.append(cell)
    return cells


PACKAGES: dict[str, Draw] = {
    "triples": lambda rng: rng.sample(range(ITEMS), 3),
    "decaying": lambda rng: rng.sample(range(ITEMS), min(ITEMS, 1 + int(rng.expovariate(1 / 6)))),
    "dense": lambda rng: rng.sample(range(ITEMS), rng.randint(20, 38)),
    "patches": lambda rng: _region(rng, 12, 12, rng.randint(2, 24)),
}


def _write(file: Path, rows: Iterable[tuple[object, ...]]) -> Path:
    with file.open("w", newline="") as stream:
        csv.writer(stream).writerows([("bidder", "items", "amount", "priority"), *rows])
    return file


def _names(cells: list[int]) -> str:
    return "+".join(f"g{cell}" for cell in cells)


def write_ladders(folder: Path, seed: int) -> None:
    for name, draw in PACKAGES.items():
        rng = random.Random(f"{name} {seed}")
        packages = [draw(rng) for _ in range(1000)]
        rows = (
            (f"b{at % 20}", _names(cells), rng.randint(1, len(cells) * 10**6), at // 20 + 1)
            for at, cells in enumerate(packages)
        )
        _write(folder / f"{name}.csv", rows)


def write_ten_times_the_paper(file: Path, seed: int) -> Path:
    """1,530 licences, 30 bidders who bid on every one, and 420 packages each."""
    rng, rows = random.Random(seed), []
    for bidder in range(30):
        values = [rng.randint(30, 200) for _ in range(1530)]
        rows += [(f"b{bidder}", f"g{cell}", value, "") for cell, value in enumerate(values)]
        for priority in range(1, 421):
            cells = _region(rng, 34, 45, rng.randint(4, 30))
            amount = int(sum(values[cell] for cell in cells) * rng.uniform(1.3, 2.0))
            rows.append((f"b{bidder}", _names(cells), amount, priority))
    return _write(file, rows)


def freight_bids(
    lanes: int,
    carriers: int,
    seed: int,
    step: int = 1,
    *,
    singles: int = 160,
    runs: tuple[float, float] = (0.88, 0.97),
) -> list[Bid]:
    """Each carrier prices the lanes nearest its depot singly, and 40 runs of two to four of them.

    A price is the lane's length at the carrier's rate, plus the empty miles to it, give or take a
    tenth. A run is its singles times a factor within `runs`. Prices are multiples of `step` cents.
    """
    rng, bids = random.Random(f"freight {seed}"), []
    starts = [(rng.random(), rng.random()) for _ in range(lanes)]
    lengths = [rng.uniform(200, 1500) for _ in range(lanes)]
    reach = math.sqrt(singles / lanes / math.pi)

    def apart(one: tuple[float, float], other: tuple[float, float]) -> float:
        """The map wraps round, so that lanes at its edges get as many bids as any."""
        return math.hypot(
            *(min(abs(a - b), 1 - abs(a - b)) for a, b in zip(one, other, strict=True))
        )

    def amount(cents: float) -> Decimal:
        return Decimal(round(cents / step) * step).scaleb(-2)

    for number in range(carriers):
        name, depot, rate = f"carrier{number}", (rng.random(), rng.random()), rng.uniform(180, 220)
        near = sorted(range(lanes), key=lambda lane: apart(starts[lane], depot))[:singles]
        price = {
            lane: (lengths[lane] + 100 * apart(starts[lane], depot) / reach)
            * rate
            * rng.uniform(0.9, 1.1)
            for lane in near
        }
        bids += [Bid(name, (f"lane{lane}",), amount(cents)) for lane, cents in price.items()]
        for priority in range(1, 41):
            first = starts[rng.choice(near)]
            run = rng.sample(
                sorted(near, key=lambda lane: apart(starts[lane], first))[:10], rng.randint(2, 4)
            )
            cents = sum(price[lane] for lane in run) * rng.uniform(*runs)
            bids.append(Bid(name, tuple(f"lane{lane}" for lane in run), amount(cents), priority))
    return bids
