"""Runs migrations on the server's connection, or on `alembic -x database=URL` in a checkout."""

from importlib import import_module

from alembic import context
from sqlalchemy import Connection

# Alembic runs this file as a script, outside the package, so relative imports cannot work.
database = import_module("bidladder.api.storage.database")
metadata = import_module("bidladder.api.storage.schema").SQLModel.metadata


def is_ours(name: str | None, *_: object) -> bool:
    return not (name or "").startswith("procrastinate_")


def run(connection: Connection) -> None:
    context.configure(
        connection, target_metadata=metadata, render_as_batch=True, include_name=is_ours
    )
    with context.begin_transaction():
        context.run_migrations()


if connection := context.config.attributes.get("connection"):
    run(connection)
else:
    location = context.get_x_argument(as_dictionary=True).get("database", "bidladder.db")
    with database.connect(database.database_url(location)).begin() as connection:
        run(connection)
