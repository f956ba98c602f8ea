"""Twelve described lots and four firms, from a draft to the award notices."""

import json
import re
from datetime import date, timedelta

from playwright.async_api import expect

from support.browser import HALL, PHONE, as_admin, enter
from support.command import run_here
from support.server import LiveAuction

FIRMS = ["Valley Farms", "Smith, Jones & Co", "Ridge Dairy", "County Land Trust"]
TERMS = "The winner pays within 30 days.\nThe land is sold as seen."
BERLIN = {"timezone_id": "Europe/Berlin", "locale": "en-GB"}


def friday_before_summer_time():
    """Europe's clocks go forward on the last Sunday of March."""
    end = date(date.today().year + 1, 3, 31)
    return end - timedelta(days=end.isoweekday() % 7 + 2)


async def draft(seller, lots, friday):
    form = seller.page
    await seller.fill("Name", "Home Farm Estate")
    await form.get_by_label("Currency").select_option("EUR")
    await seller.paste("lots", lots)
    await seller.paste("bidders", "\n".join(FIRMS))
    await form.get_by_label("At a set time").check()
    await seller.fill("Opening time", f"{friday}T09:00")
    await form.get_by_label("By the clock").check()
    await seller.fill("Round length", 4)
    await form.get_by_role("group", name="Round length").get_by_label("Unit").select_option("hours")
    await form.get_by_label("only in working hours").check()
    await seller.fill("Increment, percent", 5)
    await seller.fill("Smallest increment", "1,000")
    await form.get_by_role("radio", name="Off").check()
    await form.get_by_label("Only when you release the record").check()
    await seller.fill("Text of the terms", TERMS)
    await seller.inspect("sale-form")
    await seller.click("Save draft")


async def edit_and_preview(seller):
    page = seller.page
    await seller.sees("4 hours, from 09:00 to 17:00 in Europe/Berlin")
    await page.get_by_role("link", name="Edit").click()
    await seller.click("Edit Lot 12")
    await seller.fill("Reserve", "90,000")
    await seller.inspect("sale-lot")
    await seller.click("Keep changes")
    await expect(page.get_by_label("Bids by phone")).not_to_be_checked()
    await page.get_by_label("Bids by phone").check()
    await seller.click("Save draft")
    await seller.sees("bids by phone")
    await seller.inspect("sale-draft")
    await page.get_by_role("link", name="Preview as a bidder").click()
    await seller.sees("This is the page as Valley Farms sees it")
    await expect(seller.lot("Lot 12")).to_contain_text(re.compile("Reservoir.*€90,000"))
    await expect(page.get_by_role("link", name="Details of Lot 1", exact=True)).to_have_attribute(
        "href", "https://example.com/estate/1"
    )
    await seller.add_bid(["Lot 1"], "999,000")
    await seller.is_told("Preview")
    await seller.inspect("sale-preview")
    await page.get_by_role("link", name="Back to the console").click()


async def invite(seller, person):
    await seller.click("Get links for all free seats")
    firms = []
    for name, size in zip(FIRMS, ((), (PHONE,), (), (PHONE,)), strict=True):
        firm = await person(*size, **BERLIN)
        await firm.page.goto(await seller.page.get_by_label(f"Link for {name}").last.input_value())
        await firm.sees("Home Farm Estate")
        await firm.sees(f"This link is for {name}")
        await firm.click("Take my seat")
        await firm.is_told("Terms not accepted")
        await firm.does_not_see("has changed or removed")
        await firm.click("Read the terms")
        await firm.sees("The land is sold as seen.")
        await expect(firm.button("Accept the terms")).to_be_disabled()
        await firm.page.get_by_label("I accept these terms").check()
        if not firms:
            await firm.inspect("sale-terms")
        await firm.click("Accept the terms")
        await firm.is_told("Bidding is not open")
        firms.append(firm)
    await seller.click("Done")
    await expect(seller.page.get_by_text("Terms accepted")).to_have_count(4)
    return firms


async def test_sale_of_twelve_lots_to_four_firms(server, person, root):
    friday = friday_before_summer_time()
    monday = friday + timedelta(days=3)
    seller = await as_admin(server, person, "Your own lots", **BERLIN)
    await draft(seller, (root / "examples/estate-lots.csv").read_text(), friday)
    await edit_and_preview(seller)
    valley, smith, ridge, county = await invite(seller, person)

    await valley.tab("Rules")
    await valley.sees("4 hours")
    rounds = valley.page.get_by_role("group", name="Timetable").locator("tbody tr")
    await expect(rounds.nth(1)).to_contain_text(re.compile("Fri.*13:00 CET.*Fri.*17:00 CET"))
    await expect(rounds.nth(2)).to_contain_text(re.compile("Mon.*09:00 CEST.*Mon.*13:00 CEST"))
    await valley.inspect("sale-rules")
    calendar = (await valley.download("Add to calendar")).read_text()
    assert re.findall(r"DTSTART:(\w+)", calendar)[:3] == [
        f"{friday:%Y%m%d}T080000Z",
        f"{friday:%Y%m%d}T120000Z",
        f"{monday:%Y%m%d}T070000Z",
    ]
    await valley.tab("Lots")
    await smith.set_limit(["Lot 5"], "500,000")
    await expect(smith.lot("Lot 5")).to_contain_text("Proxy on")

    await seller.confirm("Start the auction")
    await smith.sees("By your proxy")
    await valley.add_bid(["Lot 1", "Lot 3"], "335,000")
    await valley.add_bid(["Lot 5"], "430,000")
    await valley.submit()
    await county.add_bid(["Lot 1"], "185,000")
    await county.submit()
    await seller.page.get_by_role("link", name="Enter bids for Ridge Dairy").click()
    await seller.sees("You are entering bids for Ridge Dairy")
    await seller.add_bid(["Lot 2", "Lot 9"], "360,000")
    await seller.click("Review and submit")
    await seller.sees("Read these back to Ridge Dairy")
    await seller.inspect("sale-phoned")
    await seller.click("Submit")
    await seller.click("Done")
    await ridge.is_told("Entered by the auctioneer")
    await expect(ridge.page.get_by_role("region", name="Your bids")).to_contain_text(
        re.compile("Lot 2 Mill Meadow \\+ Lot 9 The Dairy.*€360,000.00")
    )

    await seller.confirm("Close the round")
    await county.sees("Outbid by a bid of €335,000.00 on Lot 1 North Field + Lot 3 Long Acre")
    await county.sees(re.compile("Opens Fri.*13:00 CET"))
    await county.inspect("sale-break")
    await valley.inspect("sale-bidder")
    for number, closes in ((2, "Fri.*17:00 CET"), (3, "Mon.*13:00 CEST"), (4, "Mon.*17:00 CEST")):
        await seller.confirm(f"Open round {number} now")
        await county.sees(re.compile(f"Closes {closes}"))
        await seller.confirm("Close the round")
    await smith.sees("You won Lot 5 Home Farm and pay €451,500.00")
    await county.sees("You won nothing")
    await county.does_not_see("Valley Farms")
    await seller.sees("€1,146,500.00")
    await seller.inspect("sale-closed")
    async with seller.page.context.expect_page() as opened:
        await seller.page.get_by_role("link", name="Open projector").click()
    projector = await opened.value
    await projector.set_viewport_size(HALL)
    await expect(projector.get_by_role("region", name="Winning bids")).to_contain_text("€1,146,500")
    await expect(projector.locator("body")).not_to_contain_text("Valley Farms")

    notices = (await seller.download("Award notices")).read_text()
    own = (await county.download("Your notice of the result")).read_text()
    record = await seller.download("Record")
    events = [entry["event"] for entry in json.loads(record.read_text())["events"]]
    for text in ("Smith, Jones &amp; Co", "Mill Meadow", "451,500.00", "EUR", "County Land Trust"):
        assert text in notices
    assert "North Field" in own and json.loads(record.read_text())["hash"] in own
    assert not any(firm in own for firm in ("Valley Farms", "Ridge Dairy", "Smith"))
    assert [e["bidder"] for e in events if e["type"] == "conditions_accepted"] == FIRMS
    assert [e["bidder"] for e in events if e.get("by_auctioneer")] == ["Ridge Dairy"]
    assert not re.search(r"999000|500000", json.dumps(events))
    assert run_here("verify", record).stdout.endswith("The record holds.\n")
    await seller.confirm("Release the record")
    await county.sees("Valley Farms")
    for name, page in (("notices", notices), ("sale-report", None)):
        await county.page.goto("about:blank")
        await county.page.set_content(page or (await seller.download("Report")).read_text())
        await county.inspect(name)


async def test_draft_is_copied_archived_and_deleted(server, person):
    seller = await as_admin(server, person, "Sealed bids on four lots")
    page, name = seller.page, "Quay, spring"
    await seller.fill("Name", name)
    await seller.click("Add a limit")
    await seller.fill("Name of the limit", "Two each")
    await seller.fill("At most", 2)
    await seller.inspect("limit-form")
    await seller.click("Add the limit")
    await seller.click("Save draft")
    await page.get_by_role("link", name="Make a copy").click()
    await seller.click("Remove D")
    await seller.click("Save draft")
    await seller.sees("You sell 3 lots by sealed bids")
    await seller.sees("Two each: at most 2 items for each bidder")
    await seller.click("Archive")
    await page.get_by_role("link", name=name, exact=True).click()
    await seller.sees("You sell 4 lots by sealed bids")
    await seller.confirm("Delete the draft")
    await seller.sees("Your auctions")
    await seller.does_not_see(name)
    await page.get_by_role("radio", name="Archived").check()
    await seller.click(f"Restore Copy of {name}")
    await page.get_by_role("radio", name="Current").click()
    await seller.sees(f"Copy of {name}")
    seller.forgive("status of 40[14]")


async def test_saving_an_untouched_draft_changes_nothing(server, person):
    auction = await LiveAuction.create(server, format="sealed", round_seconds=5400, waivers=7)
    hours = {"days": [1, 3], "start": "08:30", "end": "24:00"}
    setup = await auction.auctioneer.get("/setup")
    setup |= {"conditions": "As seen.\n", "timetable": {"zone": "Asia/Kolkata", "hours": hours}}
    await auction.auctioneer.call("PUT", "/setup", setup)
    before = await auction.auctioneer.get("/setup")
    seller = await enter(person, auction, auction.auctioneer)
    await seller.page.get_by_role("link", name="Edit").click()
    await seller.click("Save draft")
    await seller.sees("Not started yet")
    assert await auction.auctioneer.get("/setup") == before | {"revision": before["revision"] + 1}
