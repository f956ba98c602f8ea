"""Copying a whole database to a SQLite file, and back into either kind of database."""

import tempfile
from pathlib import Path

from sqlalchemy import URL, Engine, MetaData, func, inspect, select, text

from ...rules import InputError
from .database import database_url, migrate, opened, sqlite_file
from .schema import PresenceRow, SQLModel

_ROWS_AT_ONCE = 500


def _copy(source: Engine, target: Engine) -> int:
    """One consistent snapshot, at the source's own schema version. Returns how many auctions."""
    snapshot = source
    if source.dialect.name == "postgresql":
        snapshot = source.execution_options(isolation_level="REPEATABLE READ")
    with snapshot.connect() as reading:
        if not inspect(reading).has_table("alembic_version"):
            raise InputError(f"{source.url.database} is not a Bidladder database")
        migrate(
            target, reading.execute(text("SELECT version_num FROM alembic_version")).scalar_one()
        )
        schema = MetaData()
        ours = SQLModel.metadata.tables.keys() - {PresenceRow.__tablename__}
        schema.reflect(reading, only=lambda name, _: name in ours)
        count = select(func.count()).select_from(schema.tables["auction"])
        with target.execution_options(writes=True).begin() as writing:
            if any(
                writing.execute(select(table).limit(1)).first() for table in schema.sorted_tables
            ):
                raise InputError("the database is not empty; restore into a new one")
            for table in schema.sorted_tables:
                rows = reading.execute(
                    select(table), execution_options={"yield_per": _ROWS_AT_ONCE}
                )
                for some in rows.mappings().partitions():
                    writing.execute(table.insert(), [dict(row) for row in some])
            return writing.execute(count).scalar_one()


def _require_file(file: Path | None) -> None:
    if file and not file.is_file():
        raise InputError(f"{file}: there is no such file")


def back_up(url: URL, file: Path) -> int:
    _require_file(sqlite_file(url))
    if file.exists():
        raise InputError(f"{file} exists; a backup never overwrites")
    # Made beside its place and then moved, so that a file of that name is always a whole backup.
    with tempfile.TemporaryDirectory(dir=file.parent, prefix=".backup-") as scratch:
        partial = Path(scratch) / "backup.db"
        with opened(url, alone=False) as source, opened(database_url(str(partial))) as target:
            count = _copy(source, target)
        partial.rename(file)
    return count


def restore(file: Path, url: URL) -> int:
    _require_file(file)
    with opened(database_url(str(file)), alone=False) as source, opened(url) as target:
        return _copy(source, target)
