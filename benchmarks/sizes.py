"""Clearing at the extremes: twenty bids, ten times the paper's size, and any files given.

python benchmarks/sizes.py [FILE ...]
"""

import random
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from depth import run_product
from generators import write_ten_times_the_paper
from served import Served, call


def twenty_bids(seed: int) -> list[list[dict[str, object]]]:
    rng = random.Random(seed)
    return [
        [
            {"items": rng.sample("ABCDEFGH", 3), "amount": rng.randint(50, 99), "priority": rank}
            for rank in range(1, 6)
        ]
        for _ in range(4)
    ]


def seconds_on_server(server: Served, seed: int) -> float:
    """From asking to close the round until its result can be read."""
    made = server.create_auction(list("ABCDEFGH"), 4)
    url, auctioneer = f"{server.url}/api/auctions/{made['id']}", made["auctioneer_token"]
    call("POST", f"{url}/start", auctioneer)
    for token, bids in zip(made["bidder_tokens"].values(), twenty_bids(seed), strict=True):
        call("PUT", f"{url}/rounds/1/sheet", token, {"bids": bids})
    time.sleep(0.1)
    started = time.perf_counter()
    call("POST", f"{url}/close-round", auctioneer, {"round": 1})
    while not call("GET", url, auctioneer)["history"]:
        time.sleep(0.002)
    return time.perf_counter() - started


def seconds_as_command(folder: Path, seed: int) -> float:
    lines = [
        f"b{bidder},{'+'.join(bid['items'])},{bid['amount']}"  # pyright: ignore
        for bidder, bids in enumerate(twenty_bids(seed))
        for bid in bids
    ]
    (folder / "twenty.csv").write_text("\n".join(["bidder,items,amount", *lines]))
    started = time.perf_counter()
    run_product(folder / "twenty.csv", "10", "auto")
    return time.perf_counter() - started


def main(folder: Path) -> None:
    with Served(folder) as server:
        times = [1000 * seconds_on_server(server, seed) for seed in range(20)]
    print(f"20 bids on a warm server: median {median(times):.0f} ms, slowest {max(times):.0f} ms")
    times = [seconds_as_command(folder, seed) for seed in range(5)]
    print(f"20 bids as a whole command: median {median(times):.2f} s, slowest {max(times):.2f} s")
    large = run_product(write_ten_times_the_paper(folder / "large.csv", 0), "10", "auto")
    print(f"Tenfold: level {large.level} in {large.seconds:.2f} s, {large.megabytes:.0f} MB")
    for file in map(Path, sys.argv[1:]):
        whole = run_product(file, "none", "auto")
        print(f"{file.name}: revenue {whole.revenues[whole.level]} in {whole.seconds:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
