from pathlib import Path

import pytest

from support.server import Server

from postgres import Postgres

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def outside_data():
    """Published bid files, which the project does not ship."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("no outside data beside the checkout")
    return folder


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert running.errors() == []


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as running:
        yield running
