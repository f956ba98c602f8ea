"""A bidder's phone: its small screen, few taps, slow network and old browser."""

import asyncio
import re

from playwright.async_api import expect

from support.browser import PHONE, enter, held, started
from support.server import ADMIN, Client

JARGON = re.compile("eligib|waiver|stage|priorit|level", re.IGNORECASE)
COUNT_TAPS = "window.taps = 0; addEventListener('click', () => window.taps++, true)"
# What iOS 15.0 does not have yet.
AS_IOS_15 = """
  for (const name of ['at', 'findLast', 'findLastIndex', 'toSorted', 'toReversed', 'toSpliced'])
    delete Array.prototype[name];
  delete Array.prototype.with; delete String.prototype.at; delete Object.hasOwn;
  delete Object.groupBy; delete Map.groupBy; delete Promise.withResolvers;
  delete AbortSignal.timeout; delete AbortSignal.any; delete Intl.supportedValuesOf;
  delete window.structuredClone; delete window.BroadcastChannel; delete window.Notification;
  delete window.requestIdleCallback; delete Crypto.prototype.randomUUID;
  delete HTMLDialogElement.prototype.showModal; delete HTMLFormElement.prototype.requestSubmit;
  delete Element.prototype.checkVisibility;
  const {formatToParts} = Intl.NumberFormat.prototype;
  Intl.NumberFormat.prototype.formatToParts = function (n) { return formatToParts.call(this, +n); };
"""


async def lesson(server, person, model, students):
    admin, design = Client(server, ADMIN), {"model": {"name": model}}
    board = await admin.call("POST", "/api/classes", {"name": "Class", "design": design})
    people = [await person(PHONE) for _ in range(students)]
    for number, who in enumerate(people):
        await who.page.add_init_script(COUNT_TAPS)
        await who.join(server.url, board["code"], f"Student {number}")
        await who.answer()
        await who.sees("You are in")
    path = f"/api/classes/{board['id']}"
    await admin.post(f"{path}/games", treatment={}, round_seconds=600)
    for who in people:
        await who.sees("Not started yet")
    return people, lambda: admin.post(f"{path}/control", action="start")


async def taps_of(who):
    return await who.page.evaluate("[window.taps, window.taps = 0][0]")


async def is_plain_and_fits(who):
    await who.page.wait_for_load_state("networkidle")
    assert not JARGON.findall(await who.page.locator("body").inner_text())
    scrolling = """[...document.querySelectorAll('html, body *')].filter(each =>
        getComputedStyle(each).overflowY === 'auto' || each === document.documentElement
    ).filter(each => each.scrollHeight > each.clientHeight).map(each => each.scrollHeight)"""
    assert await who.page.evaluate(scrolling) == []


async def test_two_item_game_fits_a_phone_and_a_raise_takes_two_taps(server, person):
    (left, right, both), start = everyone = await lesson(server, person, "lesson", 3)
    await is_plain_and_fits(left)
    await start()
    await left.sees("Round 1 is open")
    await is_plain_and_fits(left)
    await left.type_bid("A", 2)
    await left.sees("a profit of")
    await is_plain_and_fits(left)
    await left.place()
    await right.add_bid("B", 2)
    for lots, amount in (("A", 1), ("B", 1), ("AB", 6)):
        await both.add_bid(lots, amount)
    await both.is_told("3 bids placed")
    for who in (left, right):
        await who.click("I'm done")
        await who.is_told("Done")
    await is_plain_and_fits(both)
    await both.click("I'm done")

    await left.sees("Outbid by a bid of 6.00 on A + B")
    await left.sees("To stay active")
    await expect(left.page).to_have_title(re.compile(r"^\(!\) Outbid · Round 2 is open"))
    await both.sees("You are winning A + B for 6.00")
    for who in everyone[0]:
        await is_plain_and_fits(who)
    await left.inspect("game-outbid")
    await right.lot("B").click()
    await right.sees("a profit of")
    await is_plain_and_fits(right)
    await right.click("Cancel this bid")

    await taps_of(left)
    await left.click(re.compile("^Raise to"))
    await left.is_told("1 bid placed")
    await left.click("I'm done")
    await left.is_told("Done")
    assert await taps_of(left) == 2
    await right.click(re.compile("^Raise to"))
    for who in (right, both):
        await who.click("I'm done")
    await left.sees("You are winning A for")
    await both.sees("You are not winning anything")
    await expect(both.button(re.compile("^Raise to")).first).to_be_visible()
    for who in everyone[0]:
        await is_plain_and_fits(who)
    await both.click(re.compile(r"Bid on A \+ B"))
    await both.sees("a profit of")
    await is_plain_and_fits(both)
    await both.inspect("game-beaten")


async def test_package_of_three_at_its_minimum_takes_six_taps_with_the_review(server, person):
    lots = [{"id": name, "reserve": 10} for name in "ABCD"]
    auction = await started(server, items=lots, edition=2)
    bidder = await enter(person, auction, auction.bidders[0], PHONE)
    await bidder.page.evaluate(COUNT_TAPS)
    for lot in "ABC":
        await bidder.lot(lot).click()
    await bidder.click("Add bid of 30.00")
    await bidder.submit()
    assert await taps_of(bidder) == 6
    assert await held(auction.bidders[0]) == [("A+B+C", "30.00")]


async def test_map_of_153_licences_is_readable_and_shows_what_a_student_owns(server, person):
    (student,), start = await lesson(server, person, "grid", 1)
    await start()
    await student.sees("Round 1 is open")
    await expect(student.page.get_by_role("img", name="which you already own")).to_have_count(9)
    await taps_of(student)
    for lot in ("B1", "B2", "C2"):
        await student.lot(lot).click()
    await student.click("Bid 0.01")
    await student.is_told("1 bid placed")
    assert await taps_of(student) == 4
    await expect(student.lot("B2")).to_have_class("cell bid joins-bottom joins-left")
    assert await student.lot("B2").evaluate("e => parseFloat(getComputedStyle(e).fontSize)") >= 12
    await student.inspect("licences")


async def test_first_load_is_under_250_kb(server, person):
    auction = await started(server, items="ABC", edition=2)
    await auction.bidders[0].bid(1, ("AB", 5, 1), ("BC", 5, 2))
    bidder, requests = await person(), []
    bidder.page.on("requestfinished", lambda request: requests.append(request))
    await bidder.page.goto(f"{server.url}/#/enter/{auction.id}/{auction.bidders[0].token}")
    await expect(bidder.button("Move B + C up")).to_be_visible()
    await bidder.page.wait_for_load_state("networkidle")
    sizes = [await request.sizes() for request in requests]
    assert any(request.url.endswith(".woff2") for request in requests)
    assert 100_000 < sum(s["responseBodySize"] + s["responseHeadersSize"] for s in sizes) < 250_000


async def test_page_connects_again_after_a_hello_that_came_too_late(server, person):
    auction = await started(server)
    bidder = await person(PHONE)
    lose_the_first_hello = """
      const send = WebSocket.prototype.send;
      WebSocket.prototype.send = () => { WebSocket.prototype.send = send; };"""
    await bidder.page.add_init_script(lose_the_first_hello)
    sockets = []
    bidder.page.on("websocket", lambda socket: sockets.append(socket))
    await bidder.page.goto(f"{server.url}/#/enter/{auction.id}/{auction.bidders[0].token}")
    await expect(bidder.page.get_by_text("Round 1 is open")).to_be_visible(timeout=40_000)
    assert len(sockets) == 2


async def test_app_works_without_what_ios_15_lacks(server, person):
    auction = await started(server, items="ABC", edition=2)
    bidder, console = await person(PHONE), await person()
    for who, client in ((bidder, auction.bidders[0]), (console, auction.auctioneer)):
        await who.page.add_init_script(AS_IOS_15)
        page = await who.page.goto(f"{server.url}/#/enter/{auction.id}/{client.token}")
    assert server.url.replace("http", "ws") in page.headers["content-security-policy"]
    for number, (lots, amount) in enumerate((("AB", 5), ("C", 2)), 1):
        await bidder.sees(f"Round {number} is open")
        await bidder.add_bid(lots, amount)
        await bidder.add_bid("BC", 2 * number * number)
        await bidder.tab("My bids")
        await bidder.submit()
        await bidder.tab("Lots")
        await console.confirm("Close the round")
    await bidder.sees("Round 3 is open")
    await console.sees("Revenue by round")
    await expect(console.page.locator(".recharts-line").first).to_be_attached()


async def test_older_browser_is_told_so_and_spends_no_invitation(server, person):
    auction = await started(server, access="links")
    secret = (await auction.auctioneer.post("/invitations", bidders=["x"]))["invitations"]["x"]
    old_chrome = await person(PHONE, user_agent="Mozilla/5.0 (Android 7) Chrome/99.0 Mobile")
    old_iphone = await person(PHONE)
    await old_iphone.page.add_init_script("CSS.supports = () => false")
    for who in (old_chrome, old_iphone):
        await who.page.goto(f"{server.url}/#/invite/{secret}")
        await who.sees("This browser is too old for Bidladder")
        await who.does_not_see("Take my seat")
    await old_chrome.inspect("too-old")
    assert (await Client(server, secret).get("/api/invitation"))["bidder"] == "x"


async def test_sound_and_notification_tell_a_bidder_who_is_away(server, person):
    auction = await started(server)
    seat, rival = auction.bidders
    await seat.bid(1, ("A", 5))
    await auction.auctioneer.post("/close-round", round=1)
    bidder, told = await person(), asyncio.Queue()
    await bidder.page.expose_function("told", told.put_nowait)
    await bidder.page.add_init_script("""
      OscillatorNode.prototype.start = () => told('sound');
      OscillatorNode.prototype.stop = () => {};
      window.Notification = class { constructor(title, {body}) { told(body); }
        static requestPermission = async () => 'granted'; };
      Object.defineProperty(document, 'hidden', {value: true});""")
    await bidder.page.goto(f"{server.url}/#/enter/{auction.id}/{seat.token}")
    await bidder.sees("Round 2 is open")
    await bidder.tab("More")
    for label in ("Play a sound", "Show a notification"):
        await bidder.page.get_by_label(label).click()
        await expect(bidder.page.get_by_label(label)).to_be_checked()
    await rival.bid(2, ("A", 9))
    await auction.auctioneer.post("/close-round", round=2)
    heard = ""
    while "Round 3 is open" not in heard:
        heard += await asyncio.wait_for(told.get(), 20)
    assert "You have been outbid" in heard and heard.count("sound") > 1
