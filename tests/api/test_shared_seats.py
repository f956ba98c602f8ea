"""S11 and S12 on live servers: a firm's devices, and the auctioneer standing in."""

import asyncio

from support.server import Client, LiveAuction


async def add_device(auction, bidder, server, name="Ann's phone"):
    invitation = (await bidder.post("/devices", name=name))["invitation"]
    return Client(server, (await auction.accept(invitation)).token, auction.id)


async def test_firm_adds_and_removes_devices_unseen_by_others(server, other_server):
    auction = await LiveAuction.create(server)
    x, y = auction.bidders
    outsiders = (y, auction.observer)
    for client in auction.everyone:
        await client.listen()
    before = [await client.get() for client in outsiders]

    made = await x.post("/devices", name="Ann's phone")
    invited = Client(other_server, made["invitation"])
    assert await invited.get("/api/invitation") == {
        "auction_id": auction.id,
        "auction": "Test",
        "bidder": "x",
        "opens_at": None,
        "device": "Ann's phone",
    }
    assert [device["joined"] for device in await x.get("/devices")] == [True, False]
    replies = await asyncio.gather(*(invited.post("/api/invitation", {201, 409}) for _ in "1234"))
    (token,) = (reply["token"] for reply in replies if "token" in reply)
    assert await invited.get("/api/invitation", 409) in replies
    phone = Client(other_server, token, auction.id)
    assert await phone.get("/devices") == [
        {"number": 1, "name": None, "joined": True, "this": False},
        {"number": 2, "name": "Ann's phone", "joined": True, "this": True},
    ]
    await phone.listen()
    await phone.call("DELETE", "/devices/2", expect=409)
    await y.call("DELETE", "/devices/2", expect=409)
    await x.call("DELETE", "/devices/2", expect=204)
    await phone.get(expect=401)
    assert await phone.closing_code() == 4401

    assert [await client.get() for client in outsiders] == before
    await auction.auctioneer.post("/cancel")
    for client in auction.everyone:
        await client.until("auction_cancelled")
    await auction.auctioneer.get("/record")
    assert not auction.auctioneer.has_heard("Ann")
    assert not any(client.has_heard('"device_') for client in outsiders)


async def test_devices_are_limited_and_a_reissue_voids_them_all(server):
    auction = await LiveAuction.create(server)
    x = auction.bidders[0]
    phone = await add_device(auction, x, server)
    invitations = [(await x.post("/devices", name="More"))["invitation"] for _ in range(8)]
    assert "10 devices at most" in (await x.post("/devices", 409, name="More"))["detail"]
    reissued = (await auction.auctioneer.post("/reissue", bidder="x"))["invitations"]["x"]
    assert (await Client(server, reissued).get("/api/invitation"))["device"] is None
    holder = await auction.accept(reissued)
    await add_device(auction, holder, server, "New")
    await phone.get(expect=401)
    await Client(server, invitations[0]).post("/api/invitation", expect=401)
    assert [device["name"] for device in await holder.get("/devices")] == [None, "New"]


async def test_of_racing_devices_one_wins_and_the_other_is_told(server, other_server):
    auction = await LiveAuction.create(server, edition=2)
    x = auction.bidders[0]
    devices = x, await add_device(auction, x, other_server)
    await auction.auctioneer.post("/start")

    async def race(path, bodies):
        calls = (d.call("PUT", path, b, {200, 409}) for d, b in zip(devices, bodies, strict=True))
        replies = await asyncio.gather(*calls)
        (won,) = (at for at, reply in enumerate(replies) if "bids" in reply)
        return replies[won], bodies[won]

    receipt = revision = ""
    for turn in range(1, 5):
        bids = [{"bids": [{"items": [item], "amount": turn}]} for item in "AB"]
        sheets = [each | {"sequence": turn, "replaces": receipt} for each in bids]
        reply, body = await race("/rounds/1/sheet", sheets)
        receipt = reply["receipt"]
        assert (await x.get())["you"]["sheet"] == reply["bids"]
        assert await x.call("PUT", "/rounds/1/sheet", body) == reply
        reply, _ = await race("/proxy", [each | {"replaces": revision} for each in bids])
        revision = reply["revision"]
        assert await x.get("/proxy") == reply

    await asyncio.gather(
        *(d.call("DELETE", f"/devices/{2 - at}", expect={204, 401}) for at, d in enumerate(devices))
    )
    assert ["you" in await each.get(expect={200, 401}) for each in devices].count(True) == 1


async def test_preview_ends_with_the_start_unless_bids_may_be_phoned_in(server):
    auction = await LiveAuction.create(server)
    desk, sheet = auction.auctioneer, {"bids": [{"items": ["A"], "amount": 5}]}
    assert await desk.get("/stand-in?bidder=x") == await auction.bidders[0].get()
    assert (await desk.call("POST", "/stand-in/rounds/1/check?bidder=x", sheet))["acceptable"]
    assert "no bidder 'q'" in (await desk.get("/stand-in?bidder=q", 422))["detail"]
    await desk.post("/start")
    await desk.get("/stand-in?bidder=x", 409)
    await desk.call("POST", "/stand-in/rounds/1/check?bidder=x", sheet, 409)
    assert (await desk.call("PUT", "/stand-in/rounds/1/sheet?bidder=x", sheet, 409))[
        "rule"
    ] == "S12"


async def test_phoned_sheet_counts_and_shows_the_auctioneer_nothing_of_the_bidders_own(server):
    auction = await LiveAuction.create(server, phone_bids=True, own_limits=True)
    (x, y), desk = auction.bidders, auction.auctioneer
    await desk.post("/start")
    await desk.listen()
    opening, rivals = await desk.get("/stand-in?bidder=x"), await y.get()
    budget = {"name": "Secret budget", "measure": "money", "most": 5000}
    own = await x.bid(1, ("A", "4321.98"), sequence=1, limits=[budget])
    opening["you"]["submitted"] = True
    assert await desk.get("/stand-in?bidder=x") == opening

    async def phone_in(amount):
        sheet = {"bids": [{"items": ["B"], "amount": amount}], "sequence": 1, "replaces": ""}
        assert (await desk.call("POST", "/stand-in/rounds/1/check?bidder=x", sheet))["acceptable"]
        return await desk.call("PUT", "/stand-in/rounds/1/sheet?bidder=x", sheet)

    receipt = (await phone_in(6000))["receipt"]
    you = (await x.get())["you"]
    assert (you["receipt"], you["submitted_by_auctioneer"]) == (receipt, True)
    await x.bid(1, ("A", 1), sequence=2, replaces=own["receipt"], expect=409)
    await x.bid(1, ("A", 1), sequence=2, replaces=receipt)
    assert "submitted_by_auctioneer" not in (await x.get())["you"]
    await phone_in(7000)
    assert await y.get() == rivals
    await desk.post("/close-round", round=1)
    result = (await desk.until("round_cleared"))["result"]
    assert result["payments"] == {"x": "7000.00"}
    assert not any(map(desk.has_heard, ("4321.98", "Secret budget", own["receipt"])))
    assert (await desk.get("/rounds/1"))["by_auctioneer"] == ["x"]
