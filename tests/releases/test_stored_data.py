"""What each release stored must open whole in every later one. Never edit a release's folder.

A folder holds a database as SQL, what its server replied to a list of calls, and records.
"""

import json
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from support.server import COMMAND, Client, Server

HERE = Path(__file__).parent
RELEASES = sorted(file.parent.name for file in HERE.glob("*/database.sql"))


def still_says(now, then):
    """A later release may add keys to a reply, but may not drop or change any."""
    if isinstance(then, dict):
        return all(key in now and still_says(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(still_says, now, then))
    return now == then


@pytest.mark.parametrize("shared", [False, True], ids=["sqlite", "postgresql"])
@pytest.mark.parametrize("release", RELEASES)
async def test_database_opens_whole_and_its_open_auction_goes_on(
    release, shared, tmp_path, postgres
):
    database = str(tmp_path / "old.db")
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript((HERE / release / "database.sql").read_text())
    if shared:
        file, database = database, postgres.new_database()
        subprocess.run([*COMMAND, "restore", file, "--database", database], check=True)
    expected = json.loads((HERE / release / "replies.json").read_text())
    with Server(tmp_path, database) as server:
        for call in expected["calls"]:
            reply = await Client(server, call["token"]).get(call["path"])
            assert still_says(reply, call["reply"]), call["path"]
        auctioneer = Client(
            server, expected["open_auction"]["token"], expected["open_auction"]["id"]
        )
        await auctioneer.post("/close-round", round=1)
        assert (await auctioneer.wait_for(round=2))["revenue"] == "7.00"


@pytest.mark.parametrize(
    "record", sorted(HERE.glob("*/*-record.json")), ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_record_still_verifies(record):
    done = subprocess.run([*COMMAND, "verify", record], capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The record holds.")
