"""M14 on a live server."""

import io
import json
import re
import zipfile
from decimal import Decimal
from unittest.mock import ANY

from support.command import run_here
from support.server import ADMIN, Client, LiveAuction, Server

LIMITS = ("71.37", "64.29")
NO_LIMITS = {"bids": [], "sealed": False, "warnings": [], "revision": ANY}


def shows(text, amount):
    """As an amount of its own, and not among the digits of a measurement."""
    return re.search(rf"(?<![\d.]){re.escape(amount)}0*(?!\d)", text)


async def leave(bidder, *limits, expect=None):
    bids = [{"items": list(items), "amount": amount} for items, amount in limits]
    return await bidder.call("PUT", "/proxy", {"bids": bids}, expect)


async def everything_on_offer(client, rounds):
    """The text of all that this role can fetch."""
    for path in ("", "/prices", "/seal", "/record", "/report", *(f"/rounds/{n}" for n in rounds)):
        await client.get(path)
    for table in ("results", "bids", "standing", "levels", "prices", "eligibility"):
        await client.get(f"/export/{table}.csv")
    with zipfile.ZipFile(io.BytesIO((await client.get("/export/all.xlsx")).content)) as book:
        return "".join([*client.heard, *(book.read(name).decode() for name in book.namelist())])


async def test_two_proxies_run_an_auction_across_a_restart_and_no_limit_shows(
    new_database, tmp_path
):
    with Server(tmp_path, new_database(), env={"BIDLADDER_LOG_LEVEL": "debug"}) as server:
        rules = {"edition": 2, "close_when_all_submitted": True, "disclosure": "open"}
        auction = await LiveAuction.create(server, items="A", break_seconds=0.1, **rules)
        for bidder, limit in zip(auction.bidders, LIMITS, strict=True):
            # Only these two replies, to a limit's owner, may hold it.
            owner = Client(server, bidder.token, auction.id)
            left = NO_LIMITS | {"bids": [{"items": ["A"], "amount": limit, "group": None}]}
            assert await leave(owner, ("A", limit)) == await owner.get("/proxy") == left
        for client in auction.everyone:
            await client.listen()
        await auction.auctioneer.post("/start")
        while (await auction.observer.until("round_cleared"))["round"] < 5:
            pass
        with server.killed():
            pass
        view = await auction.auctioneer.get()
        assert view["status"] != "closed"
        for client in auction.everyone:
            await client.listen()
        if view["status"] == "paused":
            await auction.auctioneer.post("/resume")
        for client in auction.everyone:
            await client.until("auction_closed")

        last = (await auction.observer.get())["round"]
        (winner,) = (await auction.observer.get(f"/rounds/{last}"))["winners"]
        assert winner["bidder"] == "x" and 63.9 < Decimal(winner["amount"]) < Decimal(LIMITS[0])
        shown = [await everything_on_offer(each, range(1, last + 1)) for each in auction.everyone]
        shown.append((await Client(server, ADMIN).get("/metrics")).text)
        record = await auction.observer.get("/record")
    assert server.errors() == []
    for text in (*shown, server.log.read_text()):
        assert not any(shows(text, limit) for limit in LIMITS)
    assert shows(shown[0], winner["amount"])
    (tmp_path / "record.json").write_text(json.dumps(record))
    done = run_here("verify", tmp_path / "record.json")
    assert (record["version"], done.returncode) == (2, 0), done.stdout


async def test_limits_take_effect_in_the_open_round_and_can_be_withdrawn(server):
    auction = await LiveAuction.create(server, edition=2)
    x, y = auction.bidders
    await auction.auctioneer.post("/start")
    await auction.auctioneer.listen()
    await leave(x, ("AB", 30))
    you = (await x.get())["you"]
    assert you["submitted_by_proxy"] and you["sheet"][0]["amount"] == "0.01"
    assert (await auction.auctioneer.until("sheet_submitted"))["seat"]["submitted"]
    await leave(x, ("AB", 30))
    assert (await x.get())["you"]["receipt"] == you["receipt"]
    assert (await y.get("/proxy"))["bids"] == []

    refusal = await leave(x, ("A", 5), ("Q", 5), expect=422)
    assert [problem["index"] for problem in refusal["problems"]] == [1]
    assert (await x.get("/proxy"))["bids"][0]["amount"] == "30.00"

    await leave(x)
    assert not (await x.get())["you"]["submitted"]
    assert not (await auction.auctioneer.until("sheet_submitted"))["seat"]["submitted"]
    await auction.auctioneer.post("/pause")
    await leave(x, ("A", 9))
    await auction.auctioneer.post("/resume")
    assert (await x.get())["you"]["sheet"][0]["items"] == ["A"]

    await auction.auctioneer.post("/cancel")
    await leave(x, ("A", 9), expect=409)
    record = await auction.auctioneer.get("/record")
    assert sum("withheld" in entry for entry in record["events"]) == 3


async def test_auctioneer_cannot_read_limits_by_reissuing_the_link(server):
    auction = await LiveAuction.create(server, edition=2)
    await leave(auction.bidders[0], ("A", "71.37"))
    invitation = (await auction.auctioneer.post("/reissue", bidder="x"))["invitations"]["x"]
    token = (await Client(server, invitation).post("/api/invitation"))["token"]
    holder = Client(server, token, auction.id)
    assert await holder.get("/proxy") == NO_LIMITS | {"sealed": True, "revision": ""}
    await auction.auctioneer.post("/start")
    assert (await holder.get())["you"]["submitted_by_proxy"]
    assert await leave(holder) == NO_LIMITS


async def test_new_holder_cannot_find_a_limit_by_trying_it(server):
    auction = await LiveAuction.create(server, edition=2)
    x, y = auction.bidders
    await auction.auctioneer.post("/start")
    await y.bid(1, ("AB", 10**12, 1))
    await auction.auctioneer.post("/close-round", round=1)
    await x.wait_for(round=2)

    async def fine_bid(holder):
        await leave(holder, ("A", 10**11))
        return (await holder.get())["you"]["sheet"][0]["amount"]

    first = await fine_bid(x)
    assert await fine_bid(x) == first
    invitation = (await auction.auctioneer.post("/reissue", bidder="x"))["invitations"]["x"]
    token = (await Client(server, invitation).post("/api/invitation"))["token"]
    assert await fine_bid(Client(server, token, auction.id)) != first


async def test_program_that_names_no_edition_gets_the_first(server):
    auction = await LiveAuction.create(server)
    rules = (await auction.observer.get())["rules"]
    assert (rules["edition"], rules["fine_bids"], rules["quiet_rounds"]) == (1, 0, 1)
    assert (await leave(auction.bidders[0], ("A", 5), expect=422))["rule"] == "M14"
    catalogue = await auction.admin.get("/api/presets")
    assert catalogue["defaults"] == rules
    offered = [catalogue["recommended"], *(preset["rules"] for preset in catalogue["presets"])]
    assert {(each["edition"], each["fine_bids"]) for each in offered} == {(2, 3)}
