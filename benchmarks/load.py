"""Many connected bidders submit within five seconds, and then all wait for the result.

python benchmarks/load.py [--bidders 1000]
python benchmarks/load.py --students 300 [--lesson exposure] [--pace mixed]

With --students, a class plays a lesson instead, as classroom.py describes.
Server and clients share this machine, on loopback.
"""

import argparse
import asyncio
import json
import random
import resource
import sqlite3
import tempfile
import time
from collections.abc import Callable, Coroutine
from contextlib import closing
from datetime import datetime
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import psutil
from websockets.asyncio.client import ClientConnection, connect

from classroom import DAWDLERS, whole_lesson
from measure import PeakMemory
from served import Served, call

ITEMS = [f"Lot {number}" for number in range(1, 19)]
WINDOW_SECONDS = 5
DEAF_CLIENTS = 10


async def listen(server: Served, auction_id: str, token: str) -> ClientConnection:
    url = f"ws://127.0.0.1:{server.port}/api/auctions/{auction_id}/live"
    socket = await connect(url, proxy=None, max_size=None, compression=None, ping_interval=None)
    await socket.send(json.dumps({"token": token}))
    await socket.recv()
    return socket


async def request(server: Served, method: str, path: str, token: str, body: object) -> float:
    """The seconds until a 200."""
    started = time.perf_counter()
    status, reply = await server.ask(method, f"/api/auctions/{path}", token, body)
    if status != 200:
        raise RuntimeError(reply)
    return time.perf_counter() - started


async def submit(server: Served, auction_id: str, token: str, rng: random.Random) -> float:
    await asyncio.sleep(rng.uniform(0, WINDOW_SECONDS))
    bids = [
        {
            "items": rng.sample(ITEMS, rank + 1),
            "amount": rng.randint(100, 900 * rank),
            "priority": rank,
        }
        for rank in (1, 2, 3)
    ]
    return await request(server, "PUT", f"{auction_id}/rounds/1/sheet", token, {"bids": bids})


async def result_time(socket: ClientConnection) -> float:
    while '"type":"round_cleared"' not in str(await socket.recv())[:40]:
        pass
    return time.time()


def stored_times(server: Served) -> dict[str, float]:
    """When the transaction that stored each result began, which errs against the server."""
    with closing(sqlite3.connect(server.database)) as database:
        rows = database.execute(
            "SELECT auction_id, data FROM event WHERE data LIKE '%round_cleared%'"
        )
        return {
            name: datetime.fromisoformat(json.loads(data)["at"]).timestamp() for name, data in rows
        }


async def scenario(server: Served, auction_count: int, size: int) -> str:
    auctions = [server.create_auction(ITEMS, size) for _ in range(auction_count)]
    seats = [(made["id"], token) for made in auctions for token in made["bidder_tokens"].values()]
    for made in auctions:
        call("POST", f"{server.url}/api/auctions/{made['id']}/start", made["auctioneer_token"])
    sockets = [await listen(server, *seat) for seat in seats]
    consoles = [await listen(server, made["id"], made["auctioneer_token"]) for made in auctions]
    # With the auctioneer's token, they are sent the most.
    deaf = [
        await listen(server, auctions[0]["id"], auctions[0]["auctioneer_token"])
        for _ in range(DEAF_CLIENTS)
    ]
    for socket in deaf:
        socket.transport.pause_reading()

    arrivals = asyncio.gather(*map(result_time, [*sockets, *consoles]))
    rng = random.Random(0)
    waits = await asyncio.gather(*(submit(server, *seat, rng) for seat in seats))
    closes = (
        request(server, "POST", f"{m['id']}/close-round", m["auctioneer_token"], {"round": 1})
        for m in auctions
    )
    await asyncio.gather(*closes)
    arrived, stored = await arrivals, stored_times(server)
    delay = max(moment - stored[name] for moment, (name, _) in zip(arrived, seats, strict=False))
    own = psutil.Process(server.process.pid).memory_info().rss / 1e6
    for socket in [*sockets, *consoles, *deaf]:
        socket.transport.abort()
    return (
        f"{auction_count} x {size} bidders: acknowledgement median {1000 * median(waits):.0f} ms, "
        f"p99 {1000 * quantiles(waits, n=100)[-1]:.0f} ms; "
        f"result with everyone in {1000 * delay:.0f} ms; server {own:.0f} MB"
    )


async def long_log(server: Served) -> str:
    made = server.create_auction(ITEMS, 20)
    call("POST", f"{server.url}/api/auctions/{made['id']}/start", made["auctioneer_token"])
    path, sheet = f"{made['id']}/rounds/1/sheet", {"bids": [{"items": ITEMS[:1], "amount": 1}]}
    tokens = list(made["bidder_tokens"].values()) * 1000
    waits = [1000 * await request(server, "PUT", path, token, sheet) for token in tokens]
    first, last = median(waits[:500]), median(waits[-500:])
    return f"A sheet takes {first:.1f} ms at first, and {last:.1f} ms after 20,000"


def measure(work: Callable[[Served], Coroutine[Any, Any, str]], seconds: float = 300) -> None:
    with tempfile.TemporaryDirectory() as scratch, Served(Path(scratch)) as server:
        with PeakMemory(server.process.pid) as memory:
            report = asyncio.run(asyncio.wait_for(work(server), seconds))
        print(f"{report}; peak with its solvers {memory.megabytes:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bidders", type=int, default=1000)
    parser.add_argument("--students", type=int, help="play a lesson with this many instead")
    parser.add_argument("--lesson", choices=["exposure", "ladder", "payments"], default="exposure")
    parser.add_argument("--pace", choices=list(DAWDLERS), default="mixed")
    options = parser.parse_args()
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 10_240), hard))
    if options.students:
        hall = (options.students, options.lesson, options.pace)
        return measure(lambda server: whole_lesson(server, *hall), seconds=3600)
    total = options.bidders
    for count, size in [(1, total), (total // 10, 10), (1, total // 10), (total // 100, 10)]:
        measure(partial(scenario, auction_count=count, size=size))
    measure(long_log)


if __name__ == "__main__":
    main()
