"""Connecting to the database, and bringing its schema up to date."""

import importlib
import os
import sqlite3
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from ..rules import InputError


def database_url(location: str) -> URL:
    """A URL, or the path of a SQLite file."""
    if "://" not in location:
        return URL.create("sqlite", database=location)
    try:
        url = make_url(location)
    except (ArgumentError, ValueError):
        raise InputError("--database is neither a file nor a database URL") from None
    if url.get_backend_name() != "sqlite":
        raise InputError(f"--database: {url.drivername} is not supported; use a SQLite file")
    if url.database in (None, "", ":memory:"):
        raise InputError("--database needs a file: bids in memory would not survive a restart")
    return url


def sqlite_file(url: URL) -> Path | None:
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


def connect(url: URL) -> Engine:
    if file := sqlite_file(url):
        file.parent.mkdir(parents=True, exist_ok=True)
        if not file.exists():
            # Sealed bids are in it, so other users of the machine may not read it.
            os.close(os.open(file, os.O_CREAT, 0o600))
    # Statements' parameters hold bids, which must not reach an error log.
    engine = create_engine(url, hide_parameters=True, connect_args={"timeout": 5})
    event.listen(engine, "connect", _prepare_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    # The driver's own transactions leave out reads and schema changes.
    connection.isolation_level = None
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "fullfsync=ON", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")


def migrate(engine: Engine) -> None:
    # `importlib.resources` fails on this folder in an editable install.
    folder = next(iter(importlib.import_module("bidladder.migrations").__path__))
    config = Config()
    config.set_main_option("script_location", folder.replace("%", "%%"))
    with engine.execution_options(writes=True).begin() as connection:
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, "head")
        except CommandError as error:
            raise InputError(f"the database was written by a newer Bidladder ({error})") from None
