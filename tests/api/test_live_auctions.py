"""Whole auctions on a real server, with real websockets."""

import asyncio
import json
import sys

import pytest
from websockets.exceptions import ConnectionClosed

from bidladder.api.storage.database import database_url, opened
from bidladder.api.storage.schema import SQLModel
from support.server import Client, LiveAuction


async def listening(server, **settings):
    auction = await LiveAuction.create(server, **settings)
    for client in auction.everyone:
        assert (await client.listen())["state"] == await client.get()
    await auction.auctioneer.post("/start")
    return auction


async def test_sealed_auction_keeps_each_bid_from_everyone_else(server):
    auction = await listening(server, format="sealed", bidders=["north", "south"])
    north, south = auction.bidders
    await north.bid(1, ("AB", "9191.91", 1))
    await north.bid(1, ("AB", "3131.31", 1))
    await south.bid(1, ("A", 1212.12, None, "secret-group"), ("B", "1414.14", None, "secret-group"))
    for client in auction.everyone:
        await client.get()
        await client.get("/rounds/1", expect=409)
    await auction.auctioneer.post("/announce", text="last call")
    for client in auction.everyone:
        await client.until("announced")
        assert client.has_heard("3131.31") == (client is north)
        assert client.has_heard("1212.12") == (client is south)
    for client in (auction.observer, north):
        assert not client.has_heard("south")

    await auction.close_round(1)
    for client in auction.everyone:
        await client.until("auction_closed")
        result = await client.get("/rounds/1")
        assert (result["revenue"], result["payments"]) == ("3131.31", {"north": "3131.31"})
        assert (result["level_reached"], result["level_needed"], result["complete"]) == (1, 1, True)
        assert client.has_heard("level_completed")
        assert client.has_heard("9191.91") == (client is north)
    for client in (auction.observer, north):
        assert not any(map(client.has_heard, ["1212.12", "secret-group"]))
    await auction.auctioneer.post("/release")
    assert len((await north.get("/rounds/1"))["bids"]) == 3


async def test_chained_auction_runs_until_it_closes_by_itself(server):
    names = ["xavier", "yolanda", "zed"]
    auction = await listening(server, items="ABC", bidders=names, waivers=1)
    x, y, z = auction.bidders
    await x.bid(1, ("AB", 20, 1), ("C", 1))
    await y.bid(1, ("ABC", "17.17", 1))
    await z.bid(1, ("C", 5))
    await z.call("PUT", "/rounds/1/choice", {"choice": "reduce"})
    results = await auction.close_round(1)
    assert {result["revenue"] for result in results} == {"25.00"}
    assert [winner["bidder"] for winner in results[2]["winners"]] == [None, None]
    view = await z.get()
    assert (view["open_packages"], view["you"]["eligibility"]) == ([["A", "B"]], 2)
    assert view["prices"] == {"A": "10.00", "B": "10.00", "C": "5.00"}

    refusal = await y.bid(2, ("AB", "21.99"), expect=422)
    assert (refusal["rule"], refusal["detail"]) == ("M6", "M6: A+B needs at least 22.00")
    assert (await z.bid(2, ("AB", 50), expect=422))["rule"] == "M7"
    await y.bid(2, ("AB", 22), ("C", 6))
    await x.bid(2, ("C", 7))
    result = (await auction.close_round(2))[1]
    assert [(w["bidder"], w["priority"]) for w in result["winners"]] == [
        ("xavier", None),
        ("yolanda", None),
    ]

    await x.call("PUT", "/rounds/3/choice", {"choice": "waive"})
    await auction.close_round(3)
    assert (await x.get())["you"]["waivers"] == 0
    assert (await z.get())["you"]["eligibility"] == 0
    for client, own in zip([auction.observer, x, y, z], [None, *names], strict=True):
        for number in (1, 2, 3):
            assert (await client.get(f"/rounds/{number}"))["levels"] == []
        assert [name for name in names if client.has_heard(name)] == ([own] if own else [])
        assert client.has_heard("17.17") == (client is y)
        ladder = [m for m in map(json.loads, client.heard) if m.get("type") == "level_completed"]
        assert ladder and all(message["revenue"] is None for message in ladder)

    await auction.close_round(4)
    for client in auction.everyone:
        assert (await client.until("auction_closed"))["state"]["revenue"] == "29.00"
    assert (await z.get("/rounds/4"))["payments"] == {"xavier": "7.00", "yolanda": "22.00"}


async def test_version_hides_how_often_others_submit(server):
    auction = await listening(server)
    x, y = auction.bidders
    before = (await y.get())["version"]
    for amount in (1, 2, 3):
        await x.bid(1, ("A", amount))
    await auction.auctioneer.post("/pause")
    assert (await y.until("auction_paused"))["version"] == before + 1
    assert not y.has_heard("sheet_submitted")


async def test_clock_closes_rounds_and_ends_breaks(server):
    auction = await listening(server, round_seconds=3, break_seconds=0.2)
    await auction.bidders[0].bid(1, ("A", 1))
    assert (await auction.observer.until("round_cleared"))["state"]["status"] == "break"
    assert (await auction.observer.until("auction_closed"))["round"] == 2


async def test_retry_gets_the_first_receipt_even_after_the_close(server):
    auction = await listening(server)
    x = auction.bidders[0]
    first = await x.bid(1, ("A", 5), sequence=4)
    await x.bid(1, ("A", 9), sequence=3, expect=409)
    await auction.close_round(1)
    assert await x.bid(1, ("A", 5), sequence=4) == first
    await x.bid(1, ("A", 6), sequence=5, expect=409)


async def test_own_sheet_can_be_sent_back_as_it_came(server):
    auction = await listening(server)
    x, y = auction.bidders
    await x.bid(1, ("AB", 5, 1))
    await y.bid(1, ("A", 9))
    await auction.close_round(1)
    sheet = (await x.get())["you"]["sheet"]
    assert (await x.call("PUT", "/rounds/2/sheet", {"bids": sheet}))["bids"] == sheet != []


async def test_invitation_works_once_and_reissuing_revokes(server):
    auction = await LiveAuction.create(server, access="links")
    assert auction.bidders == []
    invited = await auction.auctioneer.post("/invitations", bidders=["x"])
    guest = Client(server, invited["invitations"]["x"], auction.id)
    await guest.get(expect=403)
    x = Client(server, (await guest.post("/api/invitation"))["token"], auction.id)
    await guest.post("/api/invitation", expect=409)
    await auction.auctioneer.post("/start")
    await x.listen()
    await x.bid(1, ("A", "43.21"), sequence=1)

    again = await auction.auctioneer.post("/reissue", bidder="x")
    await x.get(expect=401)
    with pytest.raises(ConnectionClosed):
        await x.until("link_reissued")
    seat = await Client(server, again["invitations"]["x"]).post("/api/invitation")
    heir = Client(server, seat["token"], auction.id)
    assert (await heir.listen())["state"]["you"]["sheet_sealed"]
    await heir.call("POST", "/rounds/1/check", {"bids": []})
    assert not heir.has_heard("43.21")
    await auction.auctioneer.post("/close-round", round=1)
    assert (await heir.until("round_cleared"))["result"]["revenue"] == "43.21"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rules": {"waviers": 2}}, "rules.waviers"),
        ({"rules": {"solver": "nope"}}, "no solver named"),
        ({"rules": {"activity_shares": [80]}}, "activity_shares must be from 0 to 1"),
        ({"items": [{"id": "A"}, {"id": "A"}]}, "'A' appears more than once"),
        ({"items": [{"id": "A", "reserve": "0.001"}]}, "the reserve of A"),
        ({"bidders": [{"id": "a\0"}]}, "control character"),
    ],
)
async def test_bad_setup_names_its_cause(server, change, cause):
    admin = (await LiveAuction.create(server)).admin
    body = {"name": "N", "format": "sealed", "items": [{"id": "A"}], "bidders": [{"id": "x"}]}
    assert cause in (await admin.call("POST", "/api/auctions", body | change, 422))["detail"]


async def test_restart_resumes_every_auction_and_stores_no_token(server):
    auctions = [await listening(server, format=kind) for kind in ("sealed", "rounds")]
    views = []
    for auction in auctions:
        await auction.bidders[0].bid(1, ("AB", 7, 1))
        views.append([await client.get() for client in auction.everyone])
    url = database_url(server.database)
    with server.killed(), opened(url, alone=False) as engine, engine.connect() as db:
        stored = str(
            [db.execute(table.select()).all() for table in SQLModel.metadata.sorted_tables]
        )
    stored = stored.encode() + server.log.read_bytes()
    assert not any(client.token.encode() in stored for client in auctions[0].everyone)
    for auction, before in zip(auctions, views, strict=True):
        assert [(await client.listen())["state"] for client in auction.everyone] == before
        assert (await auction.close_round(1))[0]["revenue"] == "7.00"


async def test_api_page_loads_nothing_from_other_hosts(server):
    page = (await Client(server, None).get("/docs")).text
    assert "swagger-ui" in page and "https://" not in page


async def test_example_client_bids_up_to_its_limit(server, root):
    auction = await listening(server)
    x, y = auction.bidders
    script = root / "examples" / "bidding_client.py"
    client = await asyncio.create_subprocess_exec(
        sys.executable, script, server.url, auction.id, x.token, "A+B", "30", stdout=-1
    )
    await y.bid(1, ("A", 20))
    await x.until("sheet_submitted")
    await auction.close_round(1)
    await x.until("sheet_submitted")
    await auction.close_round(2)
    await auction.close_round(3)
    output, _ = await asyncio.wait_for(client.communicate(), 30)
    assert "closed with [(['A', 'B'], '23.00')]" in output.decode()
