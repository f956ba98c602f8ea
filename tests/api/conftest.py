"""Everything in this folder runs on SQLite and on PostgreSQL."""

import pytest

from support.server import Server


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def new_database(request, tmp_path_factory):
    if request.param == "sqlite":
        return lambda: str(tmp_path_factory.mktemp("database") / "auctions.db")
    return request.getfixturevalue("postgres").new_database


@pytest.fixture(scope="session")
def server(new_database, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), new_database()) as running:
        yield running
    assert running.errors() == []


@pytest.fixture
def own_server(new_database, tmp_path):
    """A server that the test may kill and start again."""
    with Server(tmp_path, new_database()) as running:
        yield running
