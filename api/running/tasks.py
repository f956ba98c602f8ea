"""Background work that is cancelled together when the server stops."""

import asyncio
import itertools
import logging
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeVar

from ..problems import HttpProblem
from ..storage.store import StorageError

logger = logging.getLogger(__name__)

_CLEAN_UP_SECONDS = 1

T = TypeVar("T")


class Tasks:
    def __init__(self) -> None:
        self._running: set[asyncio.Task[Any]] = set()

    def start(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(self._finished)
        return task

    def keep(self, work: Callable[[], Awaitable[None]]) -> asyncio.Task[None]:
        """For work that auctions cannot do without: after a fault, it starts again."""

        async def until_done() -> None:
            for failures in itertools.count():
                try:
                    return await work()
                except HttpProblem:
                    # Its auction is no longer in the database.
                    return
                except Exception:
                    logger.exception("background work failed, and will start again")
                    await asyncio.sleep(2 ** min(failures, 5))

        return self.start(until_done())

    def _finished(self, task: asyncio.Task[Any]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()):
            logger.error("background work failed", exc_info=error)

    async def stop(self) -> None:
        await cancel_all(lambda: self._running)


async def cancel_all(remaining: Callable[[], set[asyncio.Task[Any]]]) -> None:
    """Cancel again and again: a task loses its cancellation if cleaning up hangs or fails."""
    while tasks := remaining():
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks, timeout=_CLEAN_UP_SECONDS)


async def until_stored(attempt: Callable[[], Awaitable[T]]) -> T:
    """For work that has no client to retry it: keep trying while the database is away."""
    while True:
        try:
            return await attempt()
        except StorageError:
            await asyncio.sleep(0.5)
