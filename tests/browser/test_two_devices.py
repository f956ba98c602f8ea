"""Two devices of one firm never overwrite each other unseen."""

import asyncio

from playwright.async_api import expect

from support.browser import PHONE, enter, held, started


async def two_devices(server, person, items="ABC", **rules):
    auction = await started(server, items=items, **rules)
    office = await enter(person, auction, auction.bidders[0])
    await office.tab("More")
    await office.fill("Person or device to add", "Site phone")
    await office.click("Make a link")
    link = await office.page.get_by_label("Link for the other device").input_value()
    await office.click("Done")
    await office.tab("Lots")
    phone = await person(PHONE)
    await phone.page.goto(link)
    await phone.sees("This link is for x (Site phone)")
    await phone.click("Take my seat")
    await phone.sees("Round 1 is open")
    return auction, office, phone


async def test_second_device_must_see_the_first_ones_bids_before_it_submits(server, person):
    auction, office, phone = await two_devices(server, person)
    seat, rival = auction.bidders
    seen_by_rival = await rival.get()
    await phone.add_bid("A", 9)
    await phone.add_bid("B", 7)
    await office.add_bid("A", 5)
    await office.add_bid("C", 3)
    await office.submit()
    await phone.is_told("Changed by someone else")
    await expect(phone.button("Review and submit")).to_have_count(0)
    await phone.click("Compare")
    await expect(phone.page.get_by_label("What counts now")).to_contain_text("A 5.00C 3.00")
    await phone.sees("You have both bid on A")
    await phone.inspect("two-devices")
    await phone.click("Combine both")
    await phone.submit()
    assert sorted(await held(seat)) == [("A", "9.00"), ("B", "7.00"), ("C", "3.00")]
    await office.sees("From another device")
    await expect(office.lot("A")).to_contain_text("Your bid 9")
    assert await rival.get() == seen_by_rival

    await office.tab("More")
    await office.sees("Site phone")
    await office.inspect("devices")
    await office.confirm("Remove")
    await phone.sees("This page cannot be shown")
    phone.forgive("status of 401")


async def test_sheet_that_is_overtaken_on_its_way_overwrites_nothing(server, person):
    auction, office, phone = await two_devices(server, person)
    sent, release = asyncio.Event(), asyncio.Event()

    async def hold(route):
        sent.set()
        await release.wait()
        await route.continue_()

    await office.add_bid("A", 5)
    await phone.add_bid("B", 7)
    await office.click("Review and submit")
    await expect(office.button("Submit")).to_be_enabled()
    # The phone's sheet has the later number, so only its stale receipt can stop it.
    for who in (office, phone):
        await who.page.route("**/sheet", hold)
    await phone.click("Review and submit")
    await office.click("Submit")
    await asyncio.wait_for(sent.wait(), 20)
    first_release, release = release, asyncio.Event()
    await phone.click("Submit")
    first_release.set()
    await office.is_told("Submitted")
    async with phone.page.expect_response("**/sheet") as answer:
        release.set()
    assert (await answer.value).status == 409
    assert await held(auction.bidders[0]) == [("A", "5.00")]
    await phone.sees("Someone else has submitted for you")
    await expect(phone.page.get_by_label("What you have here")).to_contain_text("B 7.00")
    phone.forgive("status of 409")


async def test_limit_set_on_one_device_is_not_overwritten_from_another(server, person):
    auction, office, phone = await two_devices(server, person, edition=2)
    await auction.auctioneer.post("/pause")
    await phone.sees("Round 1 is paused")
    await office.set_limit("A", 50)
    await office.sees("up to 50.00")
    await phone.set_limit("A", 20)
    await phone.sees("Your limits were changed on another device")
    (limit,) = (await auction.bidders[0].get("/proxy"))["bids"]
    assert limit["amount"] == "50.00"
    await phone.sees("It replaces your limit of 50.00")
    phone.forgive("status of 409")


async def test_combining_keeps_a_bid_that_both_have_on_a_lot_of_several_units(server, person):
    auction, office, phone = await two_devices(server, person, [{"id": "A", "quantity": 10}, "B"])
    await office.add_bid("A", 50)
    await office.submit()
    await phone.is_told("Submitted")
    await phone.add_bid("A", 40)
    await office.add_bid("B", 7)
    await office.submit()
    await phone.click("Compare")
    await phone.click("Combine both")
    await phone.submit()
    assert await held(auction.bidders[0]) == [("A", "50.00"), ("B", "7.00"), ("A", "40.00")]


async def test_withdrawal_by_a_colleague_holds_after_a_reply_was_lost(server, person):
    auction = await started(server)
    seat, bidder = auction.bidders[0], await enter(person, auction, auction.bidders[0])
    await bidder.page.route("**/sheet", lambda route: route.fetch())
    await bidder.add_bid("A", 5)
    await bidder.click("Review and submit")
    await bidder.click("Submit")
    await bidder.is_told("Submitted")
    await bidder.page.reload()
    await bidder.is_told("Submitted")
    await seat.bid(1)
    await bidder.sees("Pick a lot to make your first bid")
    await bidder.add_bid("B", 7)
    await bidder.page.unroute("**/sheet")
    await bidder.submit()
    assert await held(seat) == [("B", "7.00")]
