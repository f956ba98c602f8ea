from support.server import Client, LiveAuction


async def test_code_gives_each_seat_once_and_never_a_reissued_one(server):
    auction = await LiveAuction.create(server, bidders=["North", "South", "West"], access="code")
    code = (await auction.observer.get("/join-code"))["code"]
    guest = Client(server, f"{code[:3]}-{code[3:]}".lower())
    assert (await guest.post("/api/join", name="south"))["bidder"] == "South"
    await guest.post("/api/join", name="SOUTH", expect=409)
    await guest.post("/api/join", name="Ann", seat="South", expect=409)
    assert (await guest.post("/api/join", name="Ann", seat="West"))["bidder"] == "West"
    await auction.auctioneer.post("/reissue", bidder="West")
    assert (await guest.get("/api/join"))["free_seats"] == ["North"]
    await Client(server, "WRONG").get("/api/join", expect=401)


async def test_auction_with_private_links_has_no_code(server):
    auction = await LiveAuction.create(server, access="links")
    assert await auction.auctioneer.get("/join-code") == {"code": None}
