"""S9, S10 and M15 on live servers."""

import asyncio
import hashlib
from datetime import UTC, datetime, timedelta

from sqlalchemy import text

from bidladder.api.storage.database import database_url, opened
from support.server import ADMIN, Client, LiveAuction


def named(names):
    return [{"id": name} for name in names]


def in_seconds(seconds):
    moment = (datetime.now(UTC) + timedelta(seconds=seconds)).replace(microsecond=0)
    return moment, {"zone": "UTC", "opens_at": f"{moment:%Y-%m-%dT%H:%M:%S}"}


async def listed(auction):
    return next(row for row in await auction.admin.get("/api/auctions") if row["id"] == auction.id)


async def test_setup_can_be_copied_and_edited_until_the_start(server, other_server):
    limit = {"name": "Half", "measure": "items", "most": "50%"}
    more = {"currency": "EUR", "conditions": "Pay.", "limits": [limit]}
    auction = await LiveAuction.create(server, access="code", more=more, edition=2)
    setup, before = await auction.auctioneer.get("/setup"), await auction.observer.get()
    assert setup.pop("revision") == 0 and "seed" not in setup
    copy = await auction.admin.call("POST", "/api/auctions", setup)
    assert await Client(server, ADMIN, copy["id"]).get("/setup") == setup | {"revision": 0}

    watcher = Client(other_server, auction.observer.token, auction.id)
    await watcher.listen()
    code = (await auction.observer.get("/join-code"))["code"]
    detail = await auction.edit(name="Sale", format="sealed", items=named("AQ"), access="links")
    assert (detail["revision"], detail["seed_hash"]) == (1, before["seed_hash"])
    await watcher.until("draft_revised")
    assert [item["id"] for item in (await watcher.until("snapshot"))["state"]["items"]] == [*"AQ"]
    assert (await listed(auction)).items() >= {"name": "Sale", "format": "sealed"}.items()
    await Client(server, code).get("/api/join", expect=401)

    await auction.edit(revision=0, access="code", expect=409)
    assert "appears more than once" in (await auction.edit(items=named("AA"), expect=422))["detail"]
    assert await auction.observer.get("/join-code") == {"code": None}
    await auction.auctioneer.post("/start")
    assert (await auction.edit(name="Late", expect=409))["rule"] == "S9"


async def test_removed_seat_loses_its_tokens_and_limits_for_good(server, other_server):
    auction = await LiveAuction.create(server, edition=2)
    x, y = auction.bidders[0], Client(other_server, auction.bidders[1].token, auction.id)
    for bidder in (x, y):
        limits = [{"items": [item], "amount": 9} for item in "AB"]
        left = await bidder.call("PUT", "/proxy", {"bids": limits})
    invitation = (await y.post("/devices", name="Phone"))["invitation"]
    await y.listen()
    await auction.edit(bidders=named("x"), items=[{"id": "A"}, {"id": "B", "reserve": 2}])
    assert await y.closing_code() == 4401
    assert [limit["items"] for limit in (await x.get("/proxy"))["bids"]] == [["A"]]
    assert "limit on B is withdrawn" in (await x.get())["announcements"][-1]["text"]
    await y.get(expect=401)

    await auction.edit(bidders=named("xy"))
    await y.get(expect=401)
    await Client(server, invitation).post("/api/invitation", expect=401)
    invitations = (await auction.auctioneer.post("/invitations", bidders=["y"]))["invitations"]
    newcomer = await auction.accept(invitations["y"])
    assert await newcomer.get("/proxy") == left | {"bids": [], "revision": ""}
    started = await auction.auctioneer.post("/start")
    assert [seat["submitted"] for seat in started["bidders"]] == [True, False]


async def test_deleted_draft_is_gone_from_every_table_and_server(server, other_server):
    more = {"timetable": in_seconds(3600)[1]}
    auction = await LiveAuction.create(server, more=more, edition=2)
    await auction.edit(access="code")
    x = auction.bidders[0]
    await x.post("/devices", name="Phone")
    await x.call("PUT", "/proxy", {"bids": [{"items": ["A"], "amount": 9}]})
    watchers = [Client(each, x.token, auction.id) for each in (server, other_server)]
    for watcher in watchers:
        await watcher.listen()
    await auction.auctioneer.call("DELETE", expect=204)
    for watcher in watchers:
        assert await watcher.closing_code() == 4404
        await watcher.get(expect=404)
    places = [f"{table} WHERE auction_id" for table in ("event", "token", "proxy", "device")]
    with opened(database_url(server.database), alone=False) as engine, engine.connect() as db:
        for place in (*places, "join_code WHERE target", "auction WHERE id"):
            assert db.scalar(text(f"SELECT count(*) FROM {place} = :id"), {"id": auction.id}) == 0


async def test_start_that_races_a_deletion_is_never_deleted(server, other_server):
    for _ in range(5):
        auction = await LiveAuction.create(server)
        there = Client(other_server, ADMIN, auction.id)
        started, deleted = await asyncio.gather(
            auction.auctioneer.post("/start", expect={200, 401, 404}),
            there.call("DELETE", expect={204, 409}),
        )
        assert (started["status"] == "open") == isinstance(deleted, dict)
        await there.get(expect=200 if started["status"] == "open" else 404)


async def test_only_an_auction_at_rest_is_archived(server):
    auction = await LiveAuction.create(server)

    async def archive(expect):
        await auction.auctioneer.call("PUT", "/archived", {"archived": True}, expect)
        return (await listed(auction))["archived"]

    assert await archive(204)
    await auction.edit(timetable=in_seconds(3600)[1])
    assert not await archive(409)
    await auction.auctioneer.post("/start")
    assert not await archive(409)
    await auction.auctioneer.post("/cancel")
    assert await archive(204)
    await auction.admin.call("DELETE", expect=409)


async def test_auction_of_a_class_is_neither_edited_nor_deleted(server):
    student = Client(server, (await Client(server, ADMIN).post("/api/practice"))["token"])
    admin = Client(server, ADMIN, (await student.get("/api/student"))["auction_id"])
    edit = await admin.call("PUT", "/setup", await admin.get("/setup"), expect=409)
    assert (
        "class" in edit["detail"] and "class" in (await admin.call("DELETE", expect=409))["detail"]
    )


async def test_acceptance_is_private_and_lets_the_proxy_bid(server):
    auction = await LiveAuction.create(server, more={"conditions": "Old"}, edition=2)
    x, y = auction.bidders
    await x.post("/accept", digest=hashlib.sha256(b"Old").hexdigest())
    await x.call("PUT", "/proxy", {"bids": [{"items": ["A"], "amount": 9}]})
    digest = (await auction.edit(conditions="New"))["conditions_digest"]
    assert not (await auction.auctioneer.post("/start"))["bidders"][0]["submitted"]
    assert (await x.bid(1, ("A", 5), expect=409))["rule"] == "S10"
    before = await y.get()
    await auction.auctioneer.listen()
    you = await x.post("/accept", digest=digest)
    seat = (await auction.auctioneer.until("conditions_accepted"))["seat"]
    assert you["submitted_by_proxy"] and seat["accepted_at"] == you["accepted_at"]
    assert await y.get() == before


async def test_draft_opens_by_itself_with_nobody_asking_also_after_a_restart(server):
    def status(auction):
        """From the database, since a request would load the auction and set its clock."""
        with opened(database_url(server.database), alone=False) as engine, engine.connect() as db:
            return db.scalar(text("SELECT status FROM auction WHERE id = :id"), {"id": auction.id})

    async def opening_of(auction):
        async with asyncio.timeout(30):
            while status(auction) != "open":
                await asyncio.sleep(0.1)
        return datetime.fromisoformat((await auction.observer.get("/timetable"))[0]["opens_at"])

    moment, timetable = in_seconds(2)
    missed = await LiveAuction.create(server, more={"timetable": timetable})
    later, timetable = in_seconds(8)
    awaited = await LiveAuction.create(server, more={"timetable": timetable})
    with server.killed():
        await asyncio.sleep(2)
    moment_after, timetable = in_seconds(2)
    fresh = await LiveAuction.create(server, more={"timetable": timetable})
    for auction, due in ((missed, moment), (fresh, moment_after), (awaited, later)):
        assert await opening_of(auction) >= due


async def test_timetable_and_calendar_file_state_the_same_rounds(server):
    day = datetime(datetime.now().year + 1, 1, 15)
    hours = {"days": [1, 2, 3, 4, 5, 6, 7], "start": "09:00", "end": "17:00"}
    timetable = {"zone": "Europe/Berlin", "opens_at": f"{day:%Y-%m-%d}T09:00", "hours": hours}
    more = {"timetable": timetable, "name": "Quay; lots 1,2"}
    auction = await LiveAuction.create(server, more=more, round_seconds=4 * 3600, final_round=2)
    x, at = auction.bidders[0], lambda hour: f"{day:%Y-%m-%d}T{hour:02}:00:00Z"
    first = {"round": 1, "opens_at": at(8), "closes_at": at(12)}
    second = {"round": 2, "opens_at": at(12), "closes_at": at(16)}
    assert await x.get("/timetable") == [first, second]
    view = await x.get()
    assert (view["timetable"], view["due_at"], view["next_round"]) == (timetable, at(8), first)
    lines = (await x.get("/calendar.ics")).text.split("\r\n")
    assert r"SUMMARY:Quay\; lots 1\,2: round 2" in lines
    assert {f"DTSTART:{day:%Y%m%d}T080000Z", f"DTEND:{day:%Y%m%d}T160000Z"} <= set(lines)

    await auction.auctioneer.post("/start")
    await x.bid(1, ("A", 5))
    await auction.auctioneer.post("/open-round", round=2, expect=409)
    await auction.auctioneer.post("/close-round", round=1)
    assert (await x.wait_for(status="break"))["next_round"] == second
    (uid,) = (n for n in (await x.get("/calendar.ics")).text.split("\r\n") if n.startswith("UID"))
    assert uid == [line for line in lines if line.startswith("UID")][1]
    assert (await auction.auctioneer.post("/open-round", round=2))["due_at"] == at(16)


async def test_bad_timetable_is_refused_with_its_place_and_cause(server):
    auction = await LiveAuction.create(server)
    for timetable, cause in [
        (in_seconds(-5)[1], "is in the past"),
        ({"zone": "UTC", "opens_at": "2999-01-01T09:00"}, "years away"),
        ({"zone": "Mars/Olympus"}, "is not known"),
        ({"zone": "UTC", "opens": "soon"}, "timetable.opens"),
        ({"zone": "UTC", "hours": {"days": [], "start": "09:00", "end": "17:00"}}, "hours: M15"),
    ]:
        assert cause in (await auction.edit(timetable=timetable, expect=422))["detail"]
        body = {"name": "T", "format": "sealed", "items": named("A"), "bidders": named("x")}
        made = await auction.admin.post("/api/auctions", 422, timetable=timetable, **body)
        assert cause in made["detail"]
