"""Running a server, or a worker, until it is told to stop."""

import asyncio
import contextlib
import gc
import logging
import os
import signal
import socket
import sys
from collections.abc import Coroutine
from pathlib import Path
from typing import Any

import psutil
import uvicorn
from uvicorn.loops.auto import auto_loop_factory

from ..rules import InputError
from .access.limits import SOCKET_MESSAGE_BYTES
from .access.tokens import kept_admin_token
from .monitoring.logs import configure_logging
from .running.tasks import cancel_all
from .settings import Settings
from .storage.database import migrate, opened, sqlite_file
from .storage.store import Store

logger = logging.getLogger(__name__)

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def run_server(settings: Settings, host: str, port: int) -> None:
    configure_logging(settings.log_level)
    _allow_many_sockets()
    with opened(settings.url) as engine:
        listener = _bind(host, port)
        migrate(engine)
        _run_until_stopped(_serve(Store(engine), settings, host, listener))


def run_worker(settings: Settings) -> None:
    if sqlite_file(settings.url):
        raise InputError("workers are for a postgresql:// --database; on SQLite the server clears")
    from .cluster.worker import Worker

    configure_logging(settings.log_level)
    with opened(settings.url) as engine:
        migrate(engine)
        _run_until_stopped(Worker(Store(engine)).run())


async def _serve(store: Store, settings: Settings, host: str, listener: socket.socket) -> None:
    # Building the routes is slow, and neither a worker nor a refused start needs them.
    from .app import create_app
    from .services import running_services

    address, *others = (f"http://{name}:{listener.getsockname()[1]}" for name in _names_of(host))
    if settings.admin_token:
        admin_token, sign_in = settings.admin_token.get_secret_value(), "with BIDLADDER_ADMIN_TOKEN"
    else:
        file = sqlite_file(settings.url)
        admin_token = kept_admin_token(file.parent if file else Path())
        sign_in = f"at {address}/#/admin/{admin_token}"
    banner = [f"Bidladder is running at {address}", f"Sign in {sign_in}"]
    if others:
        banner.append(f"On this computer's other networks it is at {' '.join(others)}")
    if store.shared:
        banner.append("Rounds are cleared by `bidladder worker`; run at least one on this database")

    app = create_app()
    config = uvicorn.Config(
        app,
        ws="websockets-sansio",
        # Compression would cost far more memory for each socket than all else together.
        ws_per_message_deflate=False,
        ws_max_size=SOCKET_MESSAGE_BYTES,
        lifespan="off",
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=3,
    )
    logger.info("warming up the solvers; the very first start takes about 20 seconds")
    async with running_services(store, admin_token, settings.demo) as app.state.services:
        # What is loaded by now stays for good, so collections need not walk it and delay bids.
        gc.freeze()
        # The event loop and the writer thread hand over many times for each sheet.
        sys.setswitchinterval(0.001)
        listener.listen(config.backlog)
        print(*banner, sep="\n", flush=True)
        await uvicorn.Server(config).serve([listener])


def _run_until_stopped(work: Coroutine[Any, Any, None]) -> None:
    with asyncio.Runner(loop_factory=auto_loop_factory()) as runner:
        runner.run(_until_signal(work))


async def _until_signal(work: Coroutine[Any, Any, None]) -> None:
    loop, stopping = asyncio.get_running_loop(), asyncio.Event()
    # Uvicorn takes these over while it serves, and raises them again once it has stopped.
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stopping.set))
    task = asyncio.create_task(work)
    task.add_done_callback(lambda _: stopping.set())
    await stopping.wait()
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    await cancel_all(lambda: asyncio.all_tasks() - {asyncio.current_task()})
    if not task.cancelled():
        task.result()


def _allow_many_sockets() -> None:
    """The usual soft limit of 1,024 open files, or 256 on a Mac, is less than one lecture hall."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 10_240 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def _names_of(host: str) -> list[str]:
    """How to reach `host`. Join codes and links repeat the address, so phones must know it."""
    if host not in ("0.0.0.0", "::"):
        return [f"[{host}]" if ":" in host else host]
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        entry.address
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
        if not entry.address.startswith(("127.", "169.254."))
    ]
    # Container bridges usually sit in 172.x, and no phone is there.
    return sorted(found, key=lambda address: address.startswith("172.")) or ["127.0.0.1"]


def _bind(host: str, port: int) -> socket.socket:
    """Take the port now, to fail early, but accept nobody until the server is ready."""
    listener = socket.socket(
        socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP
    )
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    # Without this, a peer that never reads could keep a closed connection's buffers for ever.
    if option := getattr(socket, "TCP_USER_TIMEOUT", None):
        listener.setsockopt(socket.IPPROTO_TCP, option, 60_000)
    try:
        listener.bind((host, port))
    except OSError as error:
        cause = f"cannot listen on {host}:{port}: {error.strerror}; try another --host or --port"
        raise OSError(cause) from None
    return listener
