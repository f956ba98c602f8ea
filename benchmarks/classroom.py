"""A hall of scripted students plays a whole lesson on one server. load.py runs it.

Each student makes the requests that its page makes, and the instructor's page and the projector
follow the class. At the `mixed` pace students think for up to 12 s, and one in ten never presses
"I'm done", so that its round runs to the clock. At the `clock` pace nobody does, so that all the
groups close at the same moment.
"""

import asyncio
import json
import random
import sqlite3
import time
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, field
from datetime import datetime
from statistics import median, quantiles
from typing import Any

from websockets.asyncio.client import connect

from served import ADMIN, Served

THINKING_SECONDS = (2, 12)
DAWDLERS = {"mixed": 0.1, "clock": 1}
# As in the web app.
WAITING_SECONDS, DASHBOARD_SECONDS = 2.5, 1.5


@dataclass
class Hall:
    server: Served
    dawdlers: float
    is_over: bool = False
    # By auction and round: when the last of its students heard that it had opened.
    heard_open: dict[tuple[str, int], float] = field(default_factory=dict)
    sheet_seconds: list[float] = field(default_factory=list)

    async def ask(self, method: str, path: str, token: str, body: object = None) -> Any:
        status, reply = await self.server.ask(method, path, token, body)
        # A round may close under a student.
        if status >= 400 and not (status == 409 and "/rounds/" in path):
            raise RuntimeError(f"{method} {path}: {reply}")
        return reply


async def play_round(hall: Hall, path: str, token: str, state: Any, rng: random.Random) -> None:
    number, you = state["round"], state["you"]
    values = await hall.ask("GET", f"{path}/values", token)
    await asyncio.sleep(rng.uniform(*THINKING_SECONDS))
    best = values["suggestions"][:1]
    if not best and not state["rules"]["max_priority"] and state["format"] == "rounds":
        # Both is never advised to risk half a pair, but students do while the prices are low.
        lacking = values["item_values"].keys() - {i for b in you["standing"] for i in b["items"]}
        prices = {item: float(state["prices"][item]) for item in lacking}
        best = [
            {"items": [item], "minimum": f"{price + 4.5:.2f}", "needs_priority": False}
            for item, price in prices.items()
            if you["bidder"] == "Both" and price < 11
        ]
    bids = [
        {"items": b["items"], "amount": b["minimum"], "priority": b["needs_priority"] * 1 or None}
        for b in best
    ]
    is_done = rng.random() >= hall.dawdlers
    if bids:
        await hall.ask("POST", f"{path}/values", token, {"bids": bids})
    review = await hall.ask("POST", f"{path}/rounds/{number}/check", token, {"bids": bids})
    bids = bids if review["acceptable"] else []
    for done in [False] * bool(bids) + [True] * is_done:
        started = time.perf_counter()
        await hall.ask("PUT", f"{path}/rounds/{number}/sheet", token, {"bids": bids, "done": done})
        hall.sheet_seconds.append(time.perf_counter() - started)


async def play_auction(hall: Hall, seat: Any, rng: random.Random) -> None:
    path, token, state = f"/api/auctions/{seat['auction_id']}", seat["token"], {}
    url = f"ws://127.0.0.1:{hall.server.port}{path}/live"
    async with (
        connect(url, proxy=None, compression=None, ping_interval=None) as socket,
        asyncio.TaskGroup() as page,
    ):
        await socket.send(json.dumps({"token": token}))
        while state.get("status") != "closed":
            message, was_open = json.loads(await socket.recv()), state.get("status") == "open"
            state = state | (message.get("state") or {})
            if message["type"] == "round_cleared":
                page.create_task(hall.ask("GET", f"{path}/rounds/{message['round']}", token))
            if state["status"] == "open" and not was_open:
                hall.heard_open[seat["auction_id"], state["round"]] = time.time()
                page.create_task(play_round(hall, path, token, state, rng))


async def attend(hall: Hall, code: str, number: int) -> None:
    rng, played = random.Random(number), None
    await asyncio.sleep(rng.uniform(0, 10))
    token = (await hall.ask("POST", "/api/join", code, {"name": f"Student {number}"}))["token"]
    await hall.ask("PUT", "/api/student/ready", token, {"mistakes": 0})
    while not hall.is_over:
        if (await hall.ask("GET", "/api/student", token))["auction_id"] not in (None, played):
            seat = await hall.ask("POST", "/api/student/seat", token)
            await hall.ask("GET", "/api/student/earnings", token)
            await play_auction(hall, seat, rng)
            await hall.ask("GET", "/api/student/earnings", token)
            played = seat["auction_id"]
        await asyncio.sleep(WAITING_SECONDS)


async def project(hall: Hall, path: str) -> None:
    while not hall.is_over:
        await hall.ask("GET", path, ADMIN)
        await asyncio.sleep(DASHBOARD_SECONDS)


async def teach(hall: Hall, path: str, students: int) -> float:
    """Presses Next to the end. Returns the seconds that the debrief took."""

    async def until(holds: Any) -> Any:
        while not holds(board := await hall.ask("GET", path, ADMIN)):
            await asyncio.sleep(DASHBOARD_SECONDS)
        return board

    def all_online(board: Any) -> bool:
        return sum(s["online"] for group in board["groups"] for s in group["seats"]) == students

    board = await until(lambda board: board["students"] == students)
    while board["next_step"]:
        await hall.ask("POST", f"{path}/next", ADMIN, {"game": board["game"]})
        await until(all_online)
        await hall.ask("POST", f"{path}/control", ADMIN, {"action": "start"})
        board = await until(lambda board: all(g["status"] == "closed" for g in board["groups"]))
        await hall.ask("GET", f"{path}/leaderboard", ADMIN)
    started = time.perf_counter()
    await hall.ask("GET", f"{path}/debrief", ADMIN)
    hall.is_over = True
    return time.perf_counter() - started


def gaps(hall: Hall) -> list[float]:
    """From each round's close until the last student of its group knew that the next was open.

    A round that ran to the clock counts from when it was due to close, not from when it did.
    """
    closed: dict[tuple[str, int], float] = defaultdict(lambda: float("inf"))
    with closing(sqlite3.connect(hall.server.database)) as database:
        rows = database.execute(
            "SELECT auction_id, data FROM event "
            "WHERE data LIKE '%\"round_closed\"%' OR data LIKE '%\"round_opened\"%'"
        ).fetchall()
    for auction_id, data in rows:
        event = json.loads(data)
        key, at = (auction_id, event["round"]), event.get("closes_at", event["at"])
        closed[key] = min(closed[key], datetime.fromisoformat(at).timestamp())
    return [at - closed[name, n - 1] for (name, n), at in hall.heard_open.items() if n > 1]


async def whole_lesson(server: Served, students: int, lesson_id: str, pace: str) -> str:
    hall, started = Hall(server, DAWDLERS[pace]), time.perf_counter()
    lessons = await hall.ask("GET", "/api/lessons", ADMIN)
    lesson = next(each["lesson"] for each in lessons if each["id"] == lesson_id)
    body = {"name": "Hall", "design": {"model": lesson["model"], "groups": None}, "lesson": lesson}
    board = await hall.ask("POST", "/api/classes", ADMIN, body | {"seed": "0"})
    path = f"/api/classes/{board['id']}"
    async with asyncio.TaskGroup() as everyone:
        for number in range(students):
            everyone.create_task(attend(hall, board["code"], number))
        everyone.create_task(project(hall, path))
        debrief_seconds = await teach(hall, path, students)
    report = (
        f"{students} students played {lesson['name']!r} in "
        f"{(time.perf_counter() - started) / 60:.1f} minutes. 99% of {len(hall.sheet_seconds):,} "
        f"sheets were answered within {1000 * quantiles(hall.sheet_seconds, n=100)[-1]:.0f} ms, "
        f"and the debrief in {debrief_seconds:.1f} s"
    )
    if len(waits := gaps(hall)) < 2:
        return report
    return (
        f"{report}.\nOf {len(waits):,} rounds, {sum(w <= 2 for w in waits) / len(waits):.1%} "
        f"opened within 2 s of the last one's close: median {median(waits):.2f} s, "
        f"95th percentile {quantiles(waits, n=20)[-1]:.2f} s, longest {max(waits):.2f} s"
    )
