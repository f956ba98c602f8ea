"""The round clock: it wakes an auction when it should open, or its round or break should end."""

import asyncio
from datetime import datetime

from ..storage.store import Log
from .dispatcher import Dispatcher
from .tasks import Tasks, until_stored


class Clock:
    def __init__(self, dispatcher: Dispatcher, tasks: Tasks) -> None:
        self._dispatcher = dispatcher
        self._tasks = tasks
        self._alarms: dict[str, tuple[datetime, asyncio.Task[None]]] = {}

    def observe(self, log: Log) -> None:
        due, alarm = log.auction.due_at, self._alarms.get(log.id)
        if alarm and alarm[0] == due:
            return
        self.forget(log.id)
        if due:
            self._alarms[log.id] = (due, self._tasks.keep(lambda: self._wake(log.id, due)))

    def forget(self, auction_id: str) -> None:
        if alarm := self._alarms.pop(auction_id, None):
            alarm[1].cancel()

    async def _wake(self, auction_id: str, due: datetime) -> None:
        # This only prompts: the rules compare the times. It is cancelled once `due_at` changes.
        while True:
            left = (due - self._dispatcher.now()).total_seconds()
            # In short naps, since the wall clock can jump while a laptop sleeps.
            await asyncio.sleep(min(max(left, 0.01), 1))
            if self._dispatcher.now() >= due:
                await until_stored(lambda: self._dispatcher.execute(auction_id, None))
