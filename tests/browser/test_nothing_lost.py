"""No typed bid is dropped in silence, whatever the status."""

import asyncio

from playwright.async_api import expect

from support.browser import PHONE, enter, held, started
from support.server import LiveAuction


async def test_typed_bid_leaves_no_way_to_submit_without_it(server, person):
    auction = await started(server)
    (seat, _), bidder = auction.bidders, await enter(person, auction, auction.bidders[0])
    await bidder.add_bid("A", 5)
    await bidder.submit()
    await bidder.type_bid("B", 7)
    await bidder.click("Change A")
    await bidder.sees("Finish or cancel this bid first")
    await bidder.tab("Rules")
    await bidder.page.reload()
    await expect(bidder.page.get_by_label("Amount", exact=True)).to_have_value("7")
    await bidder.does_not_see("Submitted")
    await expect(bidder.button("Review and submit")).to_have_count(0)
    await bidder.place()
    await bidder.is_told("Changes not submitted")
    await expect(bidder.page).to_have_title(
        "(!) Not submitted · Round 1 is open · Test · Bidladder"
    )
    await bidder.submit()
    assert await held(seat) == [("A", "5.00"), ("B", "7.00")]


async def test_unsent_bids_are_shown_as_such_in_every_status(server, person):
    auction = await LiveAuction.create(server, items="ABCD", break_seconds=600, activity_shares=[0])
    (seat, _), control = auction.bidders, auction.auctioneer.post
    bidder = await enter(person, auction, seat, PHONE)
    await bidder.add_bid("A", 5)
    await bidder.is_told("Not submitted")
    await control("/start")
    await bidder.submit()

    await control("/pause")
    await bidder.sees("Round 1 is paused")
    await bidder.add_bid("B", 6)
    await bidder.is_told("Changes not submitted")
    await bidder.does_not_see("Your bids are in")
    await bidder.inspect("paused-with-changes")
    await control("/resume")
    await bidder.type_bid("C", 7)

    await control("/close-round", round=1)
    await bidder.sees("Break before round 2")
    await bidder.sees("They did not count: 6.00 for B.")
    await bidder.sees("Round 1 closed before you placed this bid")
    await bidder.inspect("missed")
    await bidder.place()
    await bidder.click("Add again")
    await bidder.is_told("Not submitted")
    await control("/open-round", round=2)
    await bidder.submit()
    assert sorted(await held(seat)) == [("B", "6.00"), ("C", "7.00")]

    await bidder.add_bid("D", 8)
    await bidder.type_bid("A", 99)
    await control("/final-round", round=2)
    await control("/close-round", round=2)
    await bidder.sees("You won A + B + C and pay 18.00")
    await bidder.sees("They did not count: 8.00 for D.")
    await bidder.sees("You had typed 99 for A, but not placed it.")


async def test_cancelling_an_auction_names_the_bids_that_were_not_sent(server, person):
    auction = await started(server)
    bidder = await enter(person, auction, auction.bidders[0], PHONE)
    await bidder.add_bid("A", 5)
    await auction.auctioneer.post("/cancel")
    await bidder.sees("They did not count: 5.00 for A.")


async def test_bid_that_was_phoned_in_as_well_is_not_called_missed(server, person):
    auction = await started(server, phone_bids=True)
    bidder = await enter(person, auction, auction.bidders[0])
    await bidder.add_bid("A", 50)
    await bidder.add_bid("B", 5)
    sheet = {"bids": [{"items": ["A"], "amount": 50}]}
    await auction.auctioneer.call("PUT", "/stand-in/rounds/1/sheet?bidder=x", sheet)
    await auction.auctioneer.post("/close-round", round=1)
    await bidder.sees("You are winning A for 50.00")
    await bidder.sees("They did not count: 5.00 for B.")
    await bidder.is_told("Too late for round 1")
    await bidder.add_bid("B", 60)
    await bidder.click("Add again")
    await bidder.submit()
    assert await held(auction.bidders[0]) == [("B", "60.00")]


async def test_changing_the_count_of_a_bid_replaces_it(server, person):
    auction = await started(server, items=[{"id": "A", "quantity": 10}])
    await auction.bidders[0].bid(1, ("A", 20))
    bidder = await enter(person, auction, auction.bidders[0])
    await bidder.click("Change A")
    await bidder.fill("How many of A", 3)
    await bidder.sees("It replaces your bid on A.")
    await bidder.add_bid([], 30)
    await bidder.submit()
    assert await held(auction.bidders[0]) == [("A", "30.00")]


async def test_bid_cancelled_while_it_is_being_checked_stays_cancelled(server, person):
    auction = await started(server, items="ABC")
    bidder, release = await enter(person, auction, auction.bidders[0]), asyncio.Event()

    async def hold(route):
        if "777" in route.request.post_data:
            await release.wait()
        await route.continue_()

    await bidder.page.route("**/check", hold)
    await bidder.type_bid("A", 777)
    await bidder.place()
    await bidder.click("Cancel this bid")
    await bidder.add_bid("B", 8)
    await bidder.type_bid("C", 9)
    async with bidder.page.expect_request_finished(lambda sent: "777" in (sent.post_data or "")):
        release.set()
    await bidder.place()
    await bidder.submit()
    assert await held(auction.bidders[0]) == [("B", "8.00"), ("C", "9.00")]


async def test_restart_does_not_bring_back_the_undone_rounds_bids(server, person):
    auction = await started(server, break_seconds=600)
    seat, rival = auction.bidders
    await seat.bid(1, ("A", 900))
    await rival.bid(1, ("A", 901))
    await auction.auctioneer.post("/close-round", round=1)
    bidder = await enter(person, auction, seat)
    await bidder.sees("Break before round 2")
    await bidder.add_bid("B", 5)
    await auction.auctioneer.post("/restart", round=1)
    await bidder.submit()
    assert await held(seat) == [("B", "5.00")]


async def test_ranks_prepared_in_a_break_outlast_the_proxys_sheet(server, person):
    rules = {"edition": 2, "break_seconds": 600, "activity_shares": [0]}
    auction = await started(server, items="ABCD", **rules)
    seat, rival = auction.bidders
    await seat.bid(1, ("AB", 5, 1), ("BC", 5, 2))
    await rival.bid(1, ("B", 50))
    await auction.auctioneer.post("/close-round", round=1)
    await seat.wait_for(status="break")
    await seat.call("PUT", "/proxy", {"bids": [{"items": ["D"], "amount": 9}]})
    bidder = await enter(person, auction, seat)
    await bidder.click("Move B + C up")
    await auction.auctioneer.post("/open-round", round=2)
    await bidder.is_told("Changes not submitted")
    await bidder.submit()
    assert [lots for lots, _ in await held(seat)] == ["B+C", "A+B", "D"]


async def test_bidder_is_told_when_an_edit_changes_what_it_has_prepared(server, person):
    auction = await LiveAuction.create(server)
    bidder = await enter(person, auction, auction.bidders[0])
    await bidder.add_bid("A", 70)
    setup = await auction.auctioneer.get("/setup")
    await auction.auctioneer.call("PUT", "/setup", setup | {"currency": "JPY"})
    await bidder.sees("The auction was edited after you prepared your bids")


async def test_missed_bid_is_brought_into_view_though_a_proxy_has_submitted(server, person):
    lots = [f"Lot {number}" for number in range(1, 31)]
    auction = await started(server, items=lots, edition=2, activity_shares=[0])
    await auction.bidders[0].call("PUT", "/proxy", {"bids": [{"items": ["Lot 1"], "amount": 9}]})
    bidder = await enter(person, auction, auction.bidders[0], PHONE)
    await bidder.add_bid(["Lot 30"], 500)
    await auction.auctioneer.post("/close-round", round=1)
    await bidder.sees("Round 2 is open")
    await bidder.is_told("Too late for round 1")
    await expect(bidder.page.get_by_text("They did not count: 500.00")).to_be_in_viewport()


async def test_bidder_is_told_which_of_its_bids_a_sheet_by_phone_left_out(server, person):
    auction = await started(server, phone_bids=True)
    seat, rival = auction.bidders
    bidder = await enter(person, auction, seat)
    await bidder.add_bid("A", 5)
    await bidder.submit()
    sheet = {"bids": [{"items": ["B"], "amount": 7}]}
    await auction.auctioneer.call("PUT", "/stand-in/rounds/1/sheet?bidder=x", sheet)
    await bidder.sees("These no longer count: 5.00 for A.")
    await bidder.click("Add again")
    await bidder.submit()
    assert await held(seat) == [("B", "7.00"), ("A", "5.00")]

    await rival.bid(1, ("A", 6))
    await auction.auctioneer.post("/close-round", round=1)
    console = await enter(person, auction, auction.auctioneer)
    await console.sees("Round 2 is open")
    await console.page.get_by_role("link", name="Enter bids for x").click()
    await console.sees("Outbid by a bid of 6.00")
