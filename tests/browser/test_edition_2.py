"""Fine bids, proxies and the other controls of edition 2."""

import re

from playwright.async_api import expect

from support.browser import PHONE
from support.server import LiveAuction


async def seated(server, person, **rules):
    auction = await LiveAuction.create(
        server, items="ABC", bidders="xy", access="code", edition=2, **rules
    )
    code = (await auction.observer.get("/join-code"))["code"]
    ada, eve = await person(), await person(PHONE)
    for who, name in ((ada, "Ada"), (eve, "Eve")):
        await who.join(server.url, code, name)
        await who.sees("Not started yet")
    return auction, ada, eve


async def set_limit(who, items, amount):
    for item in items:
        await who.page.get_by_role("checkbox", name=re.compile(rf"^{item}\b")).click()
    await who.page.get_by_label("Limit", exact=True).fill(amount)
    await who.click("Set limit")


async def test_proxy_bids_for_one_bidder_while_another_answers_with_a_fine_bid(server, person):
    auction, ada, eve = await seated(server, person)
    await set_limit(eve, "A", "1,000")
    await eve.sees("with no thousands separator")
    await set_limit(eve, "B", "71,37")
    await expect(eve.page.get_by_role("list", name="Your limits")).to_contain_text("up to 71.37")
    await auction.auctioneer.post("/start")
    await eve.sees("By your proxy")
    await eve.inspect("proxy")

    await ada.sees("The units that you bid on in your first round with bids will set it")
    await ada.add_bid("AB", 50)
    await ada.sees("These bids set your eligibility at 2")
    await ada.submit()
    for number in (1, 2):
        await auction.auctioneer.post("/close-round", round=number)
        await ada.sees(f"Round {number + 1} is open")
    await eve.sees("You are winning A + B for 55.00")

    await ada.sees("You may also raise it by less, as a fine bid (3 left)")
    await ada.page.get_by_label("Amount for A + B").fill("55.01")
    await ada.sees("Fine bids left for this after it: 2.")
    await ada.inspect("fine-bid")
    await ada.click("Review and submit")
    await ada.sees("Fine bids, below their minimum: A + B")
    await ada.inspect("fine-bid-review")
    await ada.click("Submit")
    await ada.sees("✓ Submitted")
    await ada.does_not_see("71.37")
    await set_limit(ada, "A", "5")
    await ada.sees("the proxy waits for the next")
    await ada.click("Withdraw the limit on A")
    await ada.does_not_see("the proxy waits for the next")

    await eve.confirm("Stop the proxy")
    await eve.sees("⚠ Not submitted")
    await eve.does_not_see("71.37")
    for number in (3, 4):
        await auction.auctioneer.post("/close-round", round=number)
        await eve.sees(f"Round {number + 1} is open")
    await eve.sees("one more quiet round closes the auction")
    await auction.auctioneer.post("/final-round", round=5)
    await eve.sees("It works like a sealed bid")
    await eve.inspect("last-round")
    await auction.auctioneer.post("/close-round", round=5)
    await ada.sees("You won A + B and pay 55.01")


async def test_bidder_drops_the_kept_bid_that_stands_in_the_way(server, person):
    auction, ada, eve = await seated(server, person)
    await auction.auctioneer.post("/start")
    await ada.add_bid("A", 50)
    await ada.add_bid("A", 40)
    await ada.sees("This one takes priority 1")
    await ada.submit()
    await eve.add_bid("AC", 60)
    await eve.submit()
    await auction.auctioneer.post("/close-round", round=1)
    await ada.sees("Your bids set your eligibility at 1")
    await ada.add_bid("B", 50)
    await ada.sees("drop what you have kept on A")
    await ada.inspect("kept-bids-to-drop")
    await ada.click("Drop 2 kept bids")
    await ada.click("Review and submit")
    await ada.sees("The most you could pay: 50.00")
