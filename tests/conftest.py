import gc
from pathlib import Path

import pytest

from support.server import Server

from postgres import Postgres

ROOT = Path(__file__).parent.parent


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="also run the slow solver cases")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("thorough"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


def pytest_collection_finish():
    # What is loaded by now stays for good, and each full collection would walk all of it.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def thorough(pytestconfig):
    return pytestconfig.getoption("thorough")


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


def pytest_make_parametrize_id(val):
    """A whole file as a parameter would make a name that fills the screen."""
    if isinstance(val, bytes):
        return "file"
    return ascii(val[:60])[1:-1] if isinstance(val, str) and len(val) > 60 else None
