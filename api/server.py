"""Running the application under uvicorn."""

import asyncio
import contextlib
import logging
import os
import signal
import socket
from pathlib import Path

import psutil
import uvicorn
from sqlalchemy.exc import SQLAlchemyError

from ..rules import InputError
from .app import create_app
from .database import connect, database_url, migrate, sqlite_file
from .services import running_services
from .settings import Settings
from .store import Store
from .tokens import kept_admin_token


def run_server(settings: Settings, host: str, port: int) -> None:
    logging.basicConfig(level=logging.WARNING)
    url = database_url(settings.database)
    listener = _bind(host, port)
    engine = connect(url)
    try:
        migrate(engine)
    except SQLAlchemyError as error:
        raise InputError(
            f"cannot use the database {url}: {getattr(error, 'orig', error)}"
        ) from None

    address, *others = (f"http://{name}:{listener.getsockname()[1]}" for name in _names_of(host))
    if settings.admin_token:
        admin_token, sign_in = settings.admin_token.get_secret_value(), "with BIDLADDER_ADMIN_TOKEN"
    else:
        file = sqlite_file(url)
        admin_token = kept_admin_token(file.parent if file else Path())
        sign_in = f"at {address}/#/admin/{admin_token}"

    app = create_app()
    config = uvicorn.Config(
        app,
        ws="websockets-sansio",
        # Compression would cost far more memory for each socket than all else together.
        ws_per_message_deflate=False,
        lifespan="off",
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=3,
    )

    async def serve() -> None:
        async with running_services(
            Store(engine), admin_token, settings.demo
        ) as app.state.services:
            listener.listen(config.backlog)
            print(f"Bidladder is running at {address}\nSign in {sign_in}", flush=True)
            if others:
                print("On this computer's other networks it is at", *others, flush=True)
            await uvicorn.Server(config).serve([listener])

    # Uvicorn raises the signal again once it has stopped. As an interrupt, it unwinds `serve`.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        contextlib.suppress(KeyboardInterrupt),
        asyncio.Runner(loop_factory=config.get_loop_factory()) as runner,
    ):
        runner.run(serve())
    engine.dispose()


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
    try:
        listener.bind((host, port))
    except OSError as error:
        cause = f"cannot listen on {host}:{port}: {error.strerror}; try another --host or --port"
        raise OSError(cause) from None
    return listener
