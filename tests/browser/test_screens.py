"""Single screens: the keyboard, large auctions, the clock and the auctioneer's controls."""

import asyncio
import re

from playwright.async_api import expect

from support.browser import HALL, PHONE, as_admin, enter, started
from support.generated import hard_bids

GRID = [{"id": f"r{r}c{c}", "row": r, "column": c} for r in range(1, 13) for c in range(1, 16)]


async def ranking(client):
    return ["+".join(bid["items"]) for bid in (await client.get())["you"]["sheet"]]


async def test_packages_are_bid_and_ranked_by_keyboard_alone(server, person):
    auction = await started(server, items=GRID)
    bidder = await enter(person, auction, auction.bidders[0])
    await bidder.sees("Round 1 is open")
    keyboard = bidder.page.keyboard
    await bidder.tab_to(bidder.lot("r1c1"))
    for arrow in ("ArrowRight", "ArrowDown"):
        for key in ("Space", arrow, "Enter"):
            await keyboard.press(key)
        await expect(bidder.page.get_by_label("Amount", exact=True)).to_be_focused()
        await keyboard.type("7\n")
        await expect(bidder.composer).to_have_count(0)
    for name in ("Move r1c2 + r2c2 up", "Review and submit", "Submit"):
        await bidder.press(name)
    await bidder.is_told("Submitted")
    assert await ranking(auction.bidders[0]) == ["r1c2+r2c2", "r1c1+r1c2"]
    await bidder.inspect("large-map")
    cell = bidder.lot("r1c1")
    before = (await cell.bounding_box())["width"]
    await bidder.click("Zoom in")
    assert (await cell.bounding_box())["width"] > before
    await expect(cell).to_have_class(re.compile("bid"))


async def test_auction_is_set_up_and_started_by_keyboard_alone(server, person):
    seller = await as_admin(server, person, "Your own lots")
    keyboard = seller.page.keyboard
    await seller.tab_to(seller.page.get_by_label("Name", exact=True))
    await keyboard.type("By keys")
    await seller.tab_to(seller.page.get_by_role("radio", name="Live rounds Prices"))
    await keyboard.press("ArrowDown")
    for thing, label in (("lot", "Number or code"), ("bidder", "Name of the bidder")):
        await seller.press(f"Add a {thing}")
        await seller.tab_to(seller.page.get_by_label(label))
        await keyboard.type("One\n")
        await seller.is_back_on(f"Add a {thing}")
    await seller.press("Save draft")
    await seller.sees("You sell 1 lot by sealed bids")
    await seller.tab_to(seller.page.get_by_role("tab", name="Overview"))
    await keyboard.press("ArrowRight")
    await expect(seller.page.get_by_role("group", name="Lots")).to_contain_text("One")
    await seller.press("Start the auction")
    await seller.is_in_dialog()
    await keyboard.press("Escape")
    await seller.is_back_on("Start the auction")
    await keyboard.press("Enter")
    await seller.tab_to(seller.page.get_by_role("dialog").get_by_role("button", name="Start"))
    await keyboard.press("Enter")
    await seller.sees("Bidding is open")


async def test_long_list_is_searched_and_packages_are_dragged(server, person):
    items = [{"id": f"Lot {n}", "name": f"Parcel {n * 7}"} for n in range(2000)]
    auction = await started(server, format="sealed", items=items)
    await auction.bidders[0].bid(1, (["Lot 1", "Lot 2"], 5, 1), (["Lot 3", "Lot 4"], 5, 2))
    bidder = await enter(person, auction, auction.bidders[0])
    await bidder.page.get_by_label("Search lots").fill("parcel 13993")
    await bidder.add_bid(["Lot 1999"], 4)
    await bidder.is_told("Changes not submitted")
    handles = bidder.page.get_by_title("Drag to rank")
    target = await handles.nth(0).bounding_box()
    await handles.nth(1).hover()
    await bidder.page.mouse.down()
    await bidder.page.mouse.move(target["x"] + 5, target["y"], steps=8)
    await bidder.page.mouse.up()
    await expect(bidder.page.locator("ol > li").first).to_contain_text("Lot 3")
    await bidder.inspect("long-list")
    await bidder.submit()
    assert await ranking(auction.bidders[0]) == ["Lot 1999", "Lot 3+Lot 4", "Lot 1+Lot 2"]
    await auction.auctioneer.post("/close-round", round=1)
    projector = await enter(person, auction, auction.observer, HALL)
    await projector.sees("1 to 20 of 2,000")
    await projector.sees("Final result")
    assert await projector.page.evaluate("document.documentElement.scrollHeight") <= HALL["height"]
    await projector.inspect("long-list-projector", hall=HALL)


async def test_controls_reach_a_bidder_whose_own_clock_is_wrong(server, person):
    auction = await started(server, round_seconds=7200)
    console = await enter(person, auction, auction.auctioneer)
    bidder = await person(PHONE)
    await bidder.page.clock.set_fixed_time("2001-01-01")
    await bidder.page.goto(f"{server.url}/#/enter/{auction.id}/{auction.bidders[0].token}")
    await expect(bidder.page.get_by_role("timer")).to_have_text(re.compile(r"1:5\d:\d\d"))
    await console.click("Pause")
    await bidder.sees("Round 1 is paused")
    await expect(bidder.button("Review and submit")).to_have_count(0)
    await console.click("Add a minute")
    await expect(bidder.page.get_by_role("timer")).to_have_text(re.compile(r"2:00:\d\d"))
    await console.click("Resume")
    await console.confirm("Advance to stage 2")
    await bidder.sees("Stage 2 starts next round")
    await console.confirm("Announce a final round")
    await bidder.sees("Round 2 is the final round")
    await bidder.add_bid("A", 5)
    await console.confirm("Restart")
    await bidder.sees("unsubmitted changes when round 1 closed")
    await bidder.sees("Round 2 is open")
    await console.button("Reissue").first.click()
    await console.page.get_by_role("dialog").get_by_role("button", name="Reissue").click()
    await bidder.sees("This link was replaced")
    await bidder.inspect("revoked")
    await console.click("Done")
    await console.confirm("Cancel the auction")
    await console.sees("The auction was cancelled")
    bidder.forgive("status of 401")  # What was on its way at the reissue is rightly refused.


async def test_console_shows_the_ladder_climb_and_a_bidder_what_was_not_counted(server, person):
    bids = hard_bids()
    names = sorted({bid.bidder for bid in bids})
    items = [f"g{n}" for n in range(150)]
    auction = await started(server, items=items, bidders=names, deadline_seconds=6)
    for name, client in zip(names, auction.bidders, strict=True):
        await client.bid(
            1, *((b.items, str(b.amount), b.priority) for b in bids if b.bidder == name)
        )
    console = await enter(person, auction, auction.auctioneer)
    await console.confirm("Close the round")
    await console.sees(re.compile(r"Packages down to rank \d+ are counted, with revenue"))
    await console.inspect("climbing")
    await console.sees("Result of round 1")
    bidder = await enter(person, auction, auction.bidders[0], PHONE)
    await bidder.tab("My bids")
    await bidder.sees("The last round did not get this far")
    await bidder.click(re.compile(r"See all \d+ bids that lost"))
    await bidder.sees("Time ran out before its rank was reached")


async def test_api_page_works_under_the_content_security_policy(server, person):
    visitor = await person()
    await visitor.page.goto(f"{server.url}/docs")
    await visitor.sees("Submit Sheet")


async def test_receipt_that_comes_after_the_close_neither_alarms_nor_erases(server, person):
    auction = await started(server, bidders="x", close_when_all_submitted=True)
    bidder, release = await enter(person, auction, auction.bidders[0]), asyncio.Event()

    async def hold_the_reply(route):
        reply = await route.fetch()
        await release.wait()
        await route.fulfill(response=reply)

    await bidder.page.route("**/sheet", hold_the_reply)
    await bidder.add_bid("A", 5)
    await bidder.click("Review and submit")
    await bidder.click("Submit")
    await bidder.sees("You are winning A")
    await bidder.does_not_see("did not count")
    await bidder.add_bid("B", 7)
    async with bidder.page.expect_response(re.compile(f"{auction.id}$")):
        release.set()
    await bidder.click("Review and submit")
    await bidder.sees(re.compile(r"winning bids included:\s+12.00"))


async def test_dry_run_that_the_close_overtakes_is_no_error(server, person):
    auction = await started(server)
    await auction.bidders[1].bid(1, ("B", 5))
    bidder = await person()
    asked, release = asyncio.Event(), asyncio.Event()

    async def hold_the_request(route):
        asked.set()
        await release.wait()
        await route.continue_()

    await bidder.page.route("**/rounds/1/check", hold_the_request)
    await bidder.page.goto(f"{server.url}/#/enter/{auction.id}/{auction.bidders[0].token}")
    await asyncio.wait_for(asked.wait(), 20)
    await auction.auctioneer.post("/close-round", round=1)
    await bidder.sees("Round 2 is open")
    async with bidder.page.expect_response("**/rounds/1/check") as late:
        release.set()
    assert (await late.value).ok
    await bidder.sees("To stay active, bid on 2 lots this round")
    await bidder.does_not_see("is not open")
