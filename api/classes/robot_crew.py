"""Robots on the server: they fill empty seats, and stand in for students who drop out."""

import asyncio
import contextlib
import secrets
import time
from collections.abc import Awaitable, Callable, Collection
from concurrent.futures import ThreadPoolExecutor

from ...lab.robots.catalogue import robot_sheet
from ...lab.robots.situation import situation_of
from ...rules.commands import Delegate, SubmitSheet
from ...rules.errors import WrongState
from ...rules.state import Auction
from ..running.dispatcher import Dispatcher
from ..running.tasks import Tasks, until_stored
from ..storage.store import Log
from .experiments import Experiment, Experiments

_LOOK_SECONDS = 1

Connected = Callable[[str], Awaitable[Collection[str]]]


class RobotCrew:
    def __init__(
        self, dispatcher: Dispatcher, tasks: Tasks, experiments: Experiments, connected: Connected
    ) -> None:
        self._dispatcher = dispatcher
        self._tasks = tasks
        self._experiments = experiments
        self._connected = connected
        # One thread, so that robots can never crowd out people's requests.
        self._thinker = ThreadPoolExecutor(1, thread_name_prefix="robots")
        self._wake: dict[str, asyncio.Event] = {}

    def observe(self, log: Log) -> None:
        if log.id in self._wake:
            # With several servers each look at an auction is observed too, and must wake nobody.
            if log.steps:
                self._wake[log.id].set()
        elif log.auction.status == "open":
            self._wake[log.id] = asyncio.Event()
            self._tasks.keep(lambda: self._attend(log.id))

    async def _attend(self, auction_id: str) -> None:
        experiment = await until_stored(lambda: self._experiments.get(auction_id))
        wake, last_seen = self._wake[auction_id], {}
        while not (auction := await until_stored(lambda: self._dispatcher.get(auction_id))).ended:
            if experiment is None:
                return
            wake.clear()
            if auction.status == "open":
                await until_stored(lambda: self._take_over(auction_id, experiment, last_seen))
                await until_stored(lambda: self._bid(auction_id, experiment))
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_SECONDS):
                    await wake.wait()
        del self._wake[auction_id]

    async def _take_over(
        self, auction_id: str, experiment: Experiment, last_seen: dict[str, float]
    ) -> None:
        if experiment.takeover_seconds is None:
            return
        connected, now = await self._connected(auction_id), time.monotonic()
        for bidder, seat in (await self._dispatcher.get(auction_id)).seats.items():
            if seat.robot or bidder in connected or bidder not in last_seen:
                last_seen[bidder] = now
            elif now - last_seen[bidder] > experiment.takeover_seconds:
                await self._dispatcher.execute(auction_id, Delegate(bidder, True))

    async def _bid(self, auction_id: str, experiment: Experiment) -> None:
        auction = await self._dispatcher.get(auction_id)
        for bidder, seat in auction.seats.items():
            if (
                seat.robot
                and auction.status == "open"
                and auction.current.submission(bidder).is_open_to_robot
            ):
                loop = asyncio.get_running_loop()
                command = await loop.run_in_executor(
                    self._thinker, _think, auction, bidder, experiment
                )
                # The round may have closed, or the student returned, in the meantime.
                with contextlib.suppress(WrongState):
                    await self._dispatcher.execute(auction_id, command)


def _think(auction: Auction, bidder: str, experiment: Experiment) -> SubmitSheet:
    situation = situation_of(auction, bidder, experiment.economy.valuations[bidder])
    sheet = robot_sheet(situation, secrets.token_hex(8))
    return SubmitSheet(bidder, auction.round, sheet, nonce=secrets.token_hex(16), by_robot=True)
