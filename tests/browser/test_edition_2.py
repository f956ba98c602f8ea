"""Fine bids, proxies and the other controls of edition 2."""

import re

from playwright.async_api import expect

from support.browser import PHONE, upload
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


async def test_proxy_bids_for_one_bidder_while_another_answers_with_a_fine_bid(server, person):
    auction, ada, eve = await seated(server, person)
    await eve.set_limit("AB", "71.37")
    await eve.tab("My bids")
    await expect(eve.page.get_by_role("list", name="Your limits")).to_contain_text("up to 71.37")
    await auction.auctioneer.post("/start")
    await eve.sees("By your proxy")
    await eve.inspect("proxy")

    await ada.add_bid("AB", 50)
    await ada.sees("Your first bids cover 2 lots. You can never bid on more at once")
    await ada.submit()
    for number in (1, 2):
        await auction.auctioneer.post("/close-round", round=number)
        await ada.sees(f"Round {number + 1} is open")
    await eve.sees("You are winning A + B for 55.00")

    await ada.click("Change A + B")
    await ada.sees("or as low as 50.01 as a fine bid")
    await ada.fill("Amount", "55.01")
    await ada.sees("it uses one of your 3 fine bids")
    await ada.inspect("fine-bid")
    await ada.place()
    await ada.click("Review and submit")
    await ada.sees("A fine bid, below the minimum")
    await ada.inspect("fine-bid-review")
    await ada.click("Submit")
    await ada.is_told("Submitted")
    await ada.does_not_see("71.37")
    await ada.set_limit("A", "5")
    await ada.sees("the proxy waits for the next")
    await ada.click("Withdraw the limit on A")
    await ada.does_not_see("the proxy waits for the next")

    await eve.confirm("Stop the proxy")
    await eve.is_told("No new bid")
    await eve.does_not_see("71.37")
    for number in (3, 4):
        await auction.auctioneer.post("/close-round", round=number)
        await eve.sees(f"Round {number + 1} is open")
    await eve.sees("One more quiet round closes the auction")
    await auction.auctioneer.post("/final-round", round=5)
    await eve.sees("with no chance to reply")
    await eve.inspect("last-round")
    await auction.auctioneer.post("/close-round", round=5)
    await ada.sees("You won A + B and pay 55.01")


async def test_bidder_drops_the_kept_bid_that_stands_in_the_way(server, person):
    auction, ada, eve = await seated(server, person)
    await auction.auctioneer.post("/start")
    await ada.click("Use a spreadsheet")
    await upload(ada, "Upload a sheet", "bids.csv", "items,amount\nA,50\nA,40")
    await ada.click("Use these bids")
    await ada.sees("this one takes rank 1")
    await ada.submit()
    await eve.add_bid("AC", 60)
    await eve.submit()
    await auction.auctioneer.post("/close-round", round=1)
    await ada.sees("Round 2 is open")
    await ada.add_bid("B", 50)
    await ada.sees("Your bids may cover 1 lot at most")
    await ada.inspect("kept-bids-to-drop")
    await ada.click("Review and submit")
    await ada.sees("These bids cannot be submitted")
    await expect(ada.button("Submit")).to_be_disabled()
    await ada.click("Go back")
    await ada.click("Drop 2 kept bids")
    await ada.click("Review and submit")
    await ada.sees(re.compile(r"The most you could pay:\s+50.00"))


async def test_bidder_is_told_when_a_limit_can_do_nothing(server, person):
    auction, ada, _ = await seated(server, person)
    await auction.auctioneer.post("/start")
    await ada.add_bid("A", 5)
    await ada.submit()
    await ada.set_limit("B", 9)
    await ada.sees("Your proxy cannot bid for now: B has no room beside this round's bids")
    await auction.auctioneer.post("/close-round", round=1)
    await ada.sees("B has no room beside your winning bids in your eligibility, which is 1")
    await expect(ada.lot("B")).to_contain_text("Proxy cannot bid")
    await ada.type_bid("C", 5)
    await ada.place()
    await ada.sees("Your eligibility lets you bid on 1 lot at once")
    await ada.click("Cancel this bid")

    await ada.type_limit("A", 900)
    await ada.sees("ten times the minimum")
    await expect(ada.button("Set limit")).to_be_disabled()
    await ada.click("Go back")
    await ada.click("Cancel this bid")
    await ada.add_bid("A", 8)
    await ada.submit()
    await auction.auctioneer.post("/final-round", round=2)
    await ada.sees("This round is the last")
    await ada.type_limit("A", 20)
    await ada.sees("a limit would never be used")
