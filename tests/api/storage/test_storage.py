"""Migrations, crashes, races and backups."""

import asyncio
import contextlib

import psutil
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import func, select

from bidladder.api.storage.database import database_url, migrate, opened
from bidladder.api.storage.schema import AuctionRow, SQLModel
from support.command import run_here
from support.generated import hard_bids
from support.server import LiveAuction, Server


def test_migrations_from_empty_match_the_models(new_database):
    ours = {"include_name": lambda name, *_: not (name or "").startswith("procrastinate_")}
    with opened(database_url(new_database())) as engine:
        migrate(engine)
        migrate(engine)
        with engine.connect() as connection:
            context = MigrationContext.configure(connection, opts=ours)
            assert compare_metadata(context, SQLModel.metadata) == []


async def test_round_that_ran_out_during_an_outage_comes_back_paused(server):
    auction = await LiveAuction.create(server, round_seconds=4)
    await auction.auctioneer.post("/start")
    await auction.bidders[0].bid(1, ("A", 5))
    with server.killed():
        await asyncio.sleep(4)
    view = await auction.bidders[0].get()
    assert (view["status"], view["pause"]["cause"], view["you"]["submitted"]) == (
        "paused",
        "outage",
        True,
    )
    await auction.auctioneer.post("/resume")
    await auction.bidders[1].bid(1, ("A", 6))
    assert (await auction.observer.wait_for(status="closed"))["revenue"] == "6.00"


async def test_round_interrupted_while_clearing_is_published_once(server):
    bids = hard_bids()
    names, items = sorted({bid.bidder for bid in bids}), [f"g{n}" for n in range(150)]
    auction = await LiveAuction.create(server, "sealed", items, names, deadline_seconds=2)
    await auction.auctioneer.post("/start")
    for name, client in zip(names, auction.bidders, strict=True):
        await client.bid(
            1, *((b.items, str(b.amount), b.priority) for b in bids if b.bidder == name)
        )
    await auction.auctioneer.listen()
    await auction.auctioneer.post("/close-round", round=1)
    await auction.auctioneer.until("level_completed")
    server.kill()
    server.start()

    await asyncio.sleep(0.5)
    for solver in psutil.Process((server.workers or [server.process])[0].pid).children():
        with contextlib.suppress(psutil.NoSuchProcess):
            solver.kill()
    await auction.auctioneer.wait_for(status="closed")
    kinds = [
        entry["event"]["type"] for entry in (await auction.auctioneer.get("/record"))["events"]
    ]
    assert kinds[-3:] == ["round_closed", "round_cleared", "auction_closed"]


async def test_sheet_that_races_the_close_is_in_and_acknowledged_or_out_and_refused(server):
    names = [f"b{number}" for number in range(30)]
    auction = await LiveAuction.create(server, "sealed", names, names)
    await auction.auctioneer.post("/start")
    under_way = asyncio.Event()

    async def keep_raising(name, client):
        acknowledged = None
        for amount in range(1, 1000):
            reply = await client.bid(1, ([name], amount), expect={200, 409})
            if "receipt" not in reply:
                return acknowledged
            acknowledged = f"{amount}.00"
            if amount == 3:
                under_way.set()

    raising = asyncio.gather(*map(keep_raising, names, auction.bidders))
    await asyncio.wait_for(under_way.wait(), 60)
    await auction.auctioneer.post("/close-round", round=1)
    acknowledged = {name: last for name, last in zip(names, await raising, strict=True) if last}
    await auction.observer.wait_for(status="closed")
    assert (await auction.auctioneer.get("/rounds/1"))["payments"] == acknowledged != {}


async def test_backup_taken_while_running_restores_into_either_database(server, postgres, tmp_path):
    auction = await LiveAuction.create(server)
    await auction.auctioneer.post("/start")
    await auction.bidders[0].bid(1, ("AB", 7, 1))
    before = [await client.get() for client in auction.everyone]
    file = tmp_path / "backup.db"
    done = run_here("backup", file, "--database", server.database)
    assert done.returncode == 0, done.stderr
    assert "never overwrites" in run_here("backup", file, "--database", server.database).stderr
    assert run_here("restore", file, "--database", server.database).returncode == 2
    await auction.bidders[1].bid(1, ("AB", 9, 1))

    target = str(tmp_path / "restored.db") if server.shared else postgres.new_database()
    with opened(database_url(server.database), alone=False) as engine, engine.connect() as db:
        count = db.scalar(select(func.count()).select_from(AuctionRow))
    assert f"Restored {count} auction" in run_here("restore", file, "--database", target).stdout
    with Server(tmp_path, target) as restored:
        for client in auction.everyone:
            client.server = restored
        assert [await client.get() for client in auction.everyone] == before
        await auction.auctioneer.post("/close-round", round=1)
        assert (await auction.observer.wait_for(round=2))["revenue"] == "7.00"
