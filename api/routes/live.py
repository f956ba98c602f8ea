"""An auction's websocket: a token in, then a snapshot and every event out."""

import asyncio
import contextlib
import json

from fastapi import APIRouter, WebSocket, WebSocketDisconnect

from ..access.callers import ROLES, Server, admit
from ..problems import HttpProblem
from ..sockets.outbox import TOO_SLOW, Outbox
from ..storage.store import StorageError

router = APIRouter()

_HELLO_SECONDS = 10
_CLOSE_SECONDS = 2


@router.websocket("/api/auctions/{auction_id}/live")
async def live(socket: WebSocket, auction_id: str, services: Server) -> None:
    await socket.accept()
    try:
        caller = await admit(services, await _read_token(socket), auction_id, *ROLES)
        services.broadcaster.require_room_for(auction_id, caller.grant)
    except HttpProblem as problem:
        await _close(socket, 4000 + problem.status_code, problem.detail)
    except TimeoutError:
        # A slow network is no reason for a page to give up its token.
        await _close(socket, TOO_SLOW, "the token came too late; connect again")
    except StorageError:
        await _close(socket, TOO_SLOW, "the database is not available; connect again")
    else:
        with services.broadcaster.listening(auction_id, caller.auction, caller.grant) as outbox:
            await pump(socket, outbox)


async def _read_token(socket: WebSocket) -> str:
    async with asyncio.timeout(_HELLO_SECONDS):
        message = await socket.receive()
    with contextlib.suppress(ValueError, TypeError, KeyError, RecursionError):
        token = json.loads(message["text"])["token"]
        if isinstance(token, str):
            return token
    raise HttpProblem(401, 'the first message must be {"token": TOKEN}')


async def pump(socket: WebSocket, outbox: Outbox) -> None:
    async def send() -> None:
        with contextlib.suppress(WebSocketDisconnect, RuntimeError):
            while True:
                await socket.send_text(await outbox.get())

    async def wait_for_goodbye() -> None:
        while (await socket.receive())["type"] != "websocket.disconnect":
            pass

    tasks = [asyncio.create_task(send()), asyncio.create_task(wait_for_goodbye())]
    try:
        await asyncio.wait([*tasks, outbox.dropped], return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in tasks:
            task.cancel()
    if outbox.dropped.done():
        await _close(socket, *outbox.dropped.result())


async def _close(socket: WebSocket, code: int, reason: str) -> None:
    with contextlib.suppress(TimeoutError, WebSocketDisconnect, RuntimeError):
        async with asyncio.timeout(_CLOSE_SECONDS):
            await socket.close(code, reason)
