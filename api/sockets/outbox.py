"""The messages waiting for one socket. Bounded, as a client may stop reading."""

import asyncio
from collections import deque
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from ..monitoring import metrics

_BACKLOG_BYTES = 2_000_000

TOO_SLOW = 1013
REVOKED = 4401
GONE = 4404


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def message_text(message: object) -> str:
    return _adapter(type(message)).dump_json(message).decode()


class Outbox:
    def __init__(self) -> None:
        # Resolves to the close code and reason, once the socket should be dropped.
        self.dropped: asyncio.Future[tuple[int, str]] = asyncio.get_running_loop().create_future()
        self._texts: deque[str] = deque()
        self._size = 0
        self._filled = asyncio.Event()

    def put(self, message: object) -> None:
        if self.dropped.done():
            return
        # One event comes as up to three messages, which must fit however large they are.
        if self._size > _BACKLOG_BYTES and len(self._texts) > 3:
            metrics.DROPPED_SOCKETS.inc()
            self.drop(TOO_SLOW, "too far behind; connect again for a new snapshot")
            return
        text = message_text(message)
        self._texts.append(text)
        self._size += len(text)
        self._filled.set()

    def drop(self, code: int, reason: str) -> None:
        self._texts.clear()
        if not self.dropped.done():
            self.dropped.set_result((code, reason))

    async def get(self) -> str:
        while not self._texts:
            self._filled.clear()
            await self._filled.wait()
        self._size -= len(self._texts[0])
        return self._texts.popleft()
