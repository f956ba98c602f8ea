"""Running the application under uvicorn."""

import asyncio
import contextlib
import logging
import os
import signal
import socket
from pathlib import Path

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

    shown_host = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    address = f"http://{shown_host}:{listener.getsockname()[1]}"
    if settings.admin_token:
        admin_token, sign_in = settings.admin_token.get_secret_value(), "with BIDLADDER_ADMIN_TOKEN"
    else:
        file = sqlite_file(url)
        admin_token = kept_admin_token(file.parent if file else Path())
        sign_in = f"at {address}/docs with the admin token {admin_token}"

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
        async with running_services(Store(engine), admin_token) as app.state.services:
            listener.listen(config.backlog)
            print(f"Bidladder is running at {address}\nSign in {sign_in}", flush=True)
            await uvicorn.Server(config).serve([listener])

    # Uvicorn raises the signal again once it has stopped. As an interrupt, it unwinds `serve`.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        contextlib.suppress(KeyboardInterrupt),
        asyncio.Runner(loop_factory=config.get_loop_factory()) as runner,
    ):
        runner.run(serve())
    engine.dispose()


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
