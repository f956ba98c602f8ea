"""Everything in this folder runs on SQLite and on PostgreSQL."""

import pytest

from support.server import Server

# One test process takes each database, so that its server is started only once.
DATABASES = [
    pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in ("sqlite", "postgresql")
]


@pytest.fixture(scope="session", params=DATABASES)
def new_database(request, tmp_path_factory):
    if request.param == "sqlite":
        return lambda: str(tmp_path_factory.mktemp("database") / "auctions.db")
    return request.getfixturevalue("postgres").new_database


@pytest.fixture(scope="session")
def server(new_database, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), new_database()) as running:
        yield running
    assert running.errors() == []


# It must not outlive its module, as it would keep the clock for tests that kill `server`.
@pytest.fixture(scope="module")
def other_server(server, tmp_path_factory):
    """A second server of the same database. SQLite takes only one."""
    if not server.shared:
        yield server
        return
    with Server(tmp_path_factory.mktemp("other"), server.database, workers=0) as running:
        yield running
    assert running.errors() == []
