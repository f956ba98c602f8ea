"""An auctioneer, two bidders and a projector, from the printed link to the final result."""

import re

from playwright.async_api import expect

from support.browser import HALL, PHONE, UNREACHABLE, upload
from support.server import ADMIN, Server

HOSTILE = "<img src=x onerror=alert(1)>"


async def open_projector(person, auctioneer):
    await auctioneer.page.locator("summary", has_text="Link for observers").click()
    link = await auctioneer.page.get_by_label("Link for observers").input_value()
    projector = await person()
    await projector.page.goto(link)
    return projector


async def test_sealed_auction_with_private_links(server, person):
    auctioneer, north, south = await person(), await person(), await person(PHONE)
    await auctioneer.page.goto(server.url)
    await auctioneer.sees("Join an auction")
    await auctioneer.inspect("start")
    await auctioneer.page.get_by_label("Admin token").fill(ADMIN)
    await auctioneer.click("Sign in")
    await auctioneer.page.get_by_role("link", name="Your own lots").click()
    form = auctioneer.page
    await form.get_by_label("Name", exact=True).fill("Figure 2")
    await form.get_by_label("Sealed bids").check()
    await form.get_by_label("Private links only").check()
    await auctioneer.paste("lots", "A\nB")
    await auctioneer.click("Paste or upload bidders")
    await upload(auctioneer, "Upload bidders", "b.csv", f"bidder\nNorth\n{HOSTILE}")
    await auctioneer.click("Use these bidders")
    await auctioneer.click("Save draft")

    await auctioneer.click("Get links for all free seats")
    await auctioneer.sees("Private links")
    await auctioneer.inspect("links")
    links = [
        await form.get_by_role("dialog").get_by_role("textbox").nth(n).input_value() for n in (0, 1)
    ]
    await auctioneer.click("Done")
    for bidder, link in zip((north, south), links, strict=True):
        await bidder.page.goto(link)
        await bidder.sees("Figure 2")
        await bidder.inspect("invitation")
        await bidder.click("Take my seat")
    projector = await open_projector(person, auctioneer)
    await auctioneer.confirm("Start the auction")

    await north.add_bid("AB", 3)
    for item in "AB":
        await south.type_bid(item, 2)
        await south.page.get_by_text("Either this or another").click()
        await south.page.get_by_label("Either/or group").select_option("1")
        await south.add_bid([], 2)
    await south.page.reload()
    await south.is_told("Not submitted")
    await expect(south.lot("B")).to_contain_text("Your bid 2, not sent")
    await south.inspect("sealed-bidder")
    await south.click("Review and submit")
    await south.sees(re.compile(r"The most you could pay:\s+2.00"))
    await south.click("Submit")
    await south.sees("Receipt")
    await auctioneer.sees("1 of 2 submitted")
    await north.submit()
    await expect(form.get_by_text("Online")).to_have_count(2)
    await auctioneer.sees(HOSTILE)
    await auctioneer.does_not_see("3.00")

    await auctioneer.confirm("Close the round")
    await north.sees("You won A + B and pay 3.00")
    await south.sees("You won nothing")
    await south.sees("Outbid by North's bid of 3.00 on A + B")
    await projector.sees("North")
    await projector.does_not_see(HOSTILE)
    await auctioneer.sees("Final result")
    await expect(auctioneer.button("Release the record")).to_be_visible()
    for name, who in (("bidder", south), ("projector", projector), ("console", auctioneer)):
        await who.inspect(f"sealed-final-{name}")


async def test_chained_auction_through_a_server_restart(tmp_path, person):
    with Server(tmp_path, env={"BIDLADDER_ADMIN_TOKEN": ""}) as server:
        auctioneer, ada, eve = await person(), await person(), await person(PHONE)
        await auctioneer.page.goto(re.search(r"Sign in at (\S+)", server.banner)[1])
        await auctioneer.sees("Spectrum sale")
        await auctioneer.inspect("home")
        await auctioneer.page.get_by_role("link", name="Live rounds on a small map").click()
        await auctioneer.sees("Smallest increment")
        await auctioneer.inspect("new-auction")
        await auctioneer.click("Save draft")
        await auctioneer.confirm("Start the auction")
        await auctioneer.sees("Round 1 is open")

        projector = await open_projector(person, auctioneer)
        code = await projector.page.get_by_test_id("join-code").inner_text()
        await projector.inspect("projector-joining")
        await ada.page.goto(server.url)
        await ada.page.get_by_label("Join code").fill(code.lower())
        await ada.click("Continue")
        await ada.page.get_by_label("Your name").fill("Ada")
        await ada.inspect("join")
        await ada.click("Join")
        await eve.join(server.url, code.replace(" ", ""), HOSTILE)

        await ada.add_bid(["A1", "A2"], 50)
        await ada.add_bid(["C3", "C4", "B4"], 400)
        await ada.click("Review and submit")
        await ada.sees("ten times the minimum")
        await expect(ada.button("Submit")).to_be_disabled()
        await ada.inspect("review")
        await ada.click("Go back")
        await ada.change_bid("B4 + C3 + C4", 40)
        await ada.submit()
        await eve.add_bid(["A2", "A3"], 30)
        await eve.add_bid(["B1"], 12)
        await eve.submit()
        await auctioneer.inspect("console-open")
        await auctioneer.confirm("Close the round")

        await eve.sees("Round 2 is open")
        await eve.sees("Outbid")
        await projector.sees("102")
        await projector.does_not_see("Ada")
        await eve.click(re.compile(r"Bid on A1 \+ A2"))
        await expect(eve.page.get_by_label("Amount", exact=True)).to_have_value("55.00")
        await eve.fill("Amount", 19)
        await eve.place()
        await eve.sees("This needs at least 55.00, or 20.00 as a fine bid.")
        await eve.does_not_see("M13")
        await eve.inspect("bidder-refused")
        await eve.click("More")
        await eve.add_bid([], 55)
        await ada.tab("Rules")
        await ada.click("Your activity and waivers")
        await ada.click("Sit this round out with a waiver")
        await ada.inspect("activity")
        await ada.click("Close")
        await ada.tab("Lots")
        await ada.is_told("Waiver submitted")

        with server.killed():
            await eve.sees("Reconnecting")
            await eve.add_bid(["A1", "A2"], 56)
        for who in (auctioneer, ada, eve, projector):
            await who.does_not_see("Reconnecting")
        await eve.submit()
        await ada.is_told("Waiver submitted")
        await auctioneer.sees("2 of 2 submitted")
        for who in (auctioneer, ada, eve, projector):
            who.forgive(UNREACHABLE)
        await auctioneer.page.get_by_label("Announcement").fill(HOSTILE)
        await auctioneer.click("Announce")
        await ada.sees(HOSTILE)
        await ada.click("Got it")
        await auctioneer.confirm("Close the round")

        await ada.sees("A waiver was spent")
        await ada.click("Raise to 61.60 for A1 + A2")
        await ada.submit()
        await ada.inspect("bidder")
        await projector.inspect("projector", hall=HALL)
        await auctioneer.confirm("Close the round")
        await auctioneer.sees("Round 4 is open")
        await auctioneer.inspect("console")
        await auctioneer.confirm("Close the round")
        await projector.sees("One more quiet round closes the auction")
        await auctioneer.sees("Round 5 is open")
        await auctioneer.confirm("Close the round")
        await ada.sees("and pay 101.60")
        await eve.sees("You won B1 and pay 12.00")
        await projector.sees(HOSTILE)
        await expect(auctioneer.button("Release the record")).to_have_count(0)
        await projector.inspect("projector-final", hall=HALL)
        for who in (auctioneer, ada, eve, projector):
            await who.page.close()
