"""Kill servers, workers and solvers at random during live bidding, and then audit the records.

python benchmarks/faults.py [--kills 80] [--seed 0]
"""

import argparse
import contextlib
import json
import random
import subprocess
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError

import psutil

from postgres import Postgres
from served import COMMAND, Served, call, spawn

ITEMS, BIDDERS, AUCTIONS = list("ABCDEF"), 4, 2
_PATIENCE_SECONDS = 120


@dataclass
class Watched:
    """One auction, and all that its clients were told."""

    made: dict[str, Any]
    # By round and bidder: the receipt of the last sheet acknowledged.
    last_receipts: dict[tuple[int, str], str] = field(default_factory=dict)
    receipts: list[str] = field(default_factory=list)
    revenues: set[tuple[int, str]] = field(default_factory=set)


class Site:
    def __init__(self, folder: Path, database: str | None) -> None:
        self.folder, self.database = folder, database
        self.servers = [Served(folder, database).start() for _ in range(2 if database else 1)]
        self.workers = [self._worker() for _ in range(2 if database else 0)]
        self.closed_a_round = threading.Event()

    def _worker(self) -> subprocess.Popen[str]:
        worker = spawn(self.folder, "worker", "--database", str(self.database))
        assert worker.stdout is not None
        worker.stdout.readline()
        return worker

    def ask(self, method: str, path: str, token: str, body: object = None) -> Any:
        """Repeat a request until some server answers it. None if the answer is a refusal."""
        for _ in range(20 * _PATIENCE_SECONDS):
            try:
                return call(
                    method, f"{random.choice(self.servers).url}/api/auctions/{path}", token, body
                )
            except HTTPError as refusal:
                if refusal.code in (409, 422):
                    return None
                if refusal.code not in (429, 503):
                    raise
            except (OSError, HTTPException, ValueError):
                pass
            time.sleep(0.05)
        raise TimeoutError(f"no server answered {method} {path}")

    def kill_one(self, rng: random.Random) -> str:
        kind = rng.choice(["server", "server", "solver", *["worker"] * len(self.workers)])
        if kind == "server":
            server = rng.choice(self.servers)
            server.kill()
            server.start()
        elif kind == "worker":
            worker = self.workers.pop(rng.randrange(len(self.workers)))
            worker.kill()
            worker.communicate()
            self.workers.append(self._worker())
        else:
            owner = rng.choice(self.workers or [self.servers[0].process])
            while not (solvers := psutil.Process(owner.pid).children()):
                time.sleep(0.05)
            with contextlib.suppress(psutil.NoSuchProcess):
                solvers[0].kill()
        return kind

    def stop(self) -> None:
        for process in [*self.workers, *(server.process for server in self.servers)]:
            process.kill()
            process.communicate()


def keep_bidding(site: Site, auction: Watched, bidder: str, stop: threading.Event) -> None:
    rng, path, token = (
        random.Random(bidder),
        auction.made["id"],
        auction.made["bidder_tokens"][bidder],
    )
    sequence = 0
    while not stop.wait(rng.uniform(0.02, 0.2)):
        view, sequence = site.ask("GET", path, token), sequence + 1
        auction.revenues.update((each["round"], each["revenue"]) for each in view["history"][-1:])
        # Far above any minimum, and rising with each round.
        amount = 1000 * view["round"] ** 2 + rng.randrange(100)
        items = rng.sample(ITEMS, 2)
        sheet = {"bids": [{"items": items, "amount": amount, "priority": 1}], "sequence": sequence}
        if receipt := site.ask("PUT", f"{path}/rounds/{view['round']}/sheet", token, sheet):
            auction.receipts.append(receipt["receipt"])
            auction.last_receipts[view["round"], bidder] = receipt["receipt"]


def keep_closing(site: Site, auction: Watched, stop: threading.Event) -> None:
    path, token = auction.made["id"], auction.made["auctioneer_token"]
    give_up = None
    while (view := site.ask("GET", path, token))["status"] != "closed":
        if stop.is_set() and time.monotonic() > (
            give_up := give_up or time.monotonic() + _PATIENCE_SECONDS
        ):
            raise TimeoutError(f"the auction is stuck: {view['status']}")
        if view["status"] == "paused":
            site.ask("POST", f"{path}/resume", token)
        elif view["status"] == "open" and (
            stop.is_set() or any(b["submitted"] for b in view["bidders"])
        ):
            site.closed_a_round.set()
            site.ask("POST", f"{path}/close-round", token, {"round": view["round"]})
        time.sleep(0.3)


def audit(site: Site, auction: Watched) -> tuple[int, list[str]]:
    """How many rounds there were, and what went wrong."""
    record = site.ask("GET", f"{auction.made['id']}/record", auction.made["auctioneer_token"])
    events = [entry["event"] for entry in record["events"]]
    sheets = [event for event in events if event["type"] == "sheet_submitted"]
    stored = Counter(sheet["receipt"] for sheet in sheets)
    counted = {(sheet["round"], sheet["bidder"]): sheet["receipt"] for sheet in sheets}
    results = [(e["round"], e["result"]["revenue"]) for e in events if e["type"] == "round_cleared"]
    faults = [
        f"acknowledged sheet {each} was lost" for each in auction.receipts if not stored[each]
    ]
    if len(sheets) != len(auction.receipts) or counted != auction.last_receipts:
        faults.append("a sheet was stored twice, or without its receipt, or out of order")
    if [number for number, _ in results] != list(range(1, len(results) + 1)):
        faults.append("a round was published twice, or not at all")
    if not auction.revenues <= set(results):
        faults.append("a result that was shown is not the one on record")
    file = site.folder / "record.json"
    file.write_text(json.dumps(record))
    verdict = subprocess.run([*COMMAND, "verify", file], capture_output=True, text=True)
    return len(results), faults + [verdict.stdout[-300:] + verdict.stderr] * bool(
        verdict.returncode
    )


def run(folder: Path, database: str | None, kills: int, seed: int) -> tuple[str, list[str]]:
    rng, site, stop = random.Random(seed), Site(folder, database), threading.Event()
    try:
        rules = {"activity_shares": [0], "increment_percent": 0, "keep_losing_bids": False}
        auctions = [
            Watched(site.servers[0].create_auction(ITEMS, BIDDERS, **rules))
            for _ in range(AUCTIONS)
        ]
        with ThreadPoolExecutor(AUCTIONS * (BIDDERS + 1)) as threads:
            clients = []
            for auction in auctions:
                site.ask("POST", f"{auction.made['id']}/start", auction.made["auctioneer_token"])
                clients.append(threads.submit(keep_closing, site, auction, stop))
                clients += [
                    threads.submit(keep_bidding, site, auction, b, stop)
                    for b in auction.made["bidder_tokens"]
                ]
            killed = Counter[str]()
            try:
                for _ in range(kills):
                    time.sleep(rng.uniform(0.1, 0.8))
                    # Half the blows are aimed at the few milliseconds in which a round clears.
                    site.closed_a_round.clear()
                    if rng.random() < 0.5 and site.closed_a_round.wait(10):
                        time.sleep(rng.uniform(0, 0.05))
                    killed[site.kill_one(rng)] += 1
            finally:
                stop.set()
        for client in clients:
            client.result()
        audits = [audit(site, auction) for auction in auctions]
    finally:
        site.stop()
    sheets, rounds = sum(len(a.receipts) for a in auctions), sum(count for count, _ in audits)
    faults = [fault for _, some in audits for fault in some] + ["nobody bid"] * (not sheets)
    return f"killed {dict(killed)}; {sheets} sheets acknowledged in {rounds} rounds", faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=80)
    parser.add_argument("--seed", type=int, default=0)
    options, failed = parser.parse_args(), False
    with Postgres() as postgres:
        for name, database in (("SQLite", None), ("PostgreSQL", postgres.new_database())):
            with tempfile.TemporaryDirectory() as scratch:
                summary, faults = run(Path(scratch), database, options.kills, options.seed)
            print(f"{name}: {summary}; {len(faults)} faults", *faults, sep="\n  ", flush=True)
            failed |= bool(faults)
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
