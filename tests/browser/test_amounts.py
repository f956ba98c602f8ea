"""Amounts typed as people type them. The server holds what was meant, or the page has asked."""

import re

import pytest
from playwright.async_api import expect

from support.browser import PHONE, enter, held
from support.server import ADMIN, Client, LiveAuction

# For each text: what it means, or the choices that the page offers, or None if it only objects.
CASES = {
    "en-US": {
        "250,000": "250000.00",
        "1,250.50": "1250.50",
        "€1250.5": "1250.50",
        "1.250,50": "1250.50",
        "12,34,567": "1234567.00",
        "9,999,999,999,999.99": "9999999999999.99",
        "250.000": ["€250.00", "€250,000.00"],
        "12,50": ["€12.50"],
        "1.255": ["€1,255.00"],
        "12.3456": None,
        "1,25,0": None,
        "$100": None,
        "5k": None,
        "-5": None,
    },
    "de-DE": {
        "250.000": "250000.00",
        "1.250,50": "1250.50",
        "1,250.50": "1250.50",
        "1250,5 €": "1250.50",
        "1.250.000,-": "1250000.00",
        "250,000": ["250,00 €", "250.000,00 €"],
        "12.50": ["12,50 €"],
        "0,125": None,
        "1.2.3": None,
    },
    "fr-FR": {
        "250 000": "250000.00",
        "1\u202f250,50": "1250.50",
        "1\u00a0250,50 EUR": "1250.50",
        "12.50": "12.50",
        "250.000": ["250,00 €", "250 000,00 €"],
        "1,250": ["1,25 €", "1 250,00 €"],
        "12 50": None,
        "12€50": None,
    },
}
REVIEWED = {"en-US": "€250,000.00", "de-DE": "250.000,00 €", "fr-FR": "250 000,00 €"}


async def sale(server, lots, **rules):
    auction = await LiveAuction.create(server, format="sealed", items=lots, **rules)
    setup = await auction.auctioneer.get("/setup")
    await Client(server, ADMIN, auction.id).call("PUT", "/setup", setup | {"currency": "EUR"})
    await auction.auctioneer.post("/start")
    return auction


@pytest.mark.parametrize("locale", CASES)
async def test_server_holds_what_was_meant_or_the_page_asks(server, person, locale):
    cases = CASES[locale]
    auction = await sale(server, [f"L{n}" for n in range(len(cases))])
    bidder = await enter(person, auction, auction.bidders[0], PHONE, locale=locale)
    question, meant = bidder.composer.get_by_role("alert"), []
    for number, (text, reading) in enumerate(cases.items()):
        await bidder.type_bid([f"L{number}"], text)
        await bidder.place()
        if not isinstance(reading, str):
            await expect(question).to_be_visible()
            await expect(question.get_by_role("button")).to_have_count(len(reading or ()))
            await expect(bidder.page.get_by_label("Amount", exact=True)).to_have_value(text)
        if reading is None:
            await bidder.click("Cancel this bid")
            continue
        if isinstance(reading, list):
            for choice in reading:
                await expect(
                    question.get_by_role("button", name=choice, exact=True)
                ).to_be_visible()
            await bidder.click(reading[-1])
            await bidder.place()
            cents = re.sub(r"\D", "", reading[-1])
            reading = f"{cents[:-2]}.{cents[-2:]}"
        await expect(bidder.composer).to_have_count(0)
        meant.append((f"L{number}", reading))
    await bidder.click("Review and submit")
    await expect(bidder.page.get_by_role("dialog")).to_contain_text(f"L0 {REVIEWED[locale]}")
    await bidder.click("Submit")
    await bidder.is_told("Submitted")
    assert await held(auction.bidders[0]) == meant


async def test_with_three_decimals_either_mark_is_queried(server, person):
    auction = await sale(server, "A", decimals=3)
    bidder = await enter(person, auction, auction.bidders[0], PHONE, locale="de-DE")
    for text in ("1,250", "1.250"):
        await bidder.type_bid("A", text)
        await bidder.place()
        await expect(bidder.composer.get_by_role("alert").get_by_role("button")).to_have_count(2)
        await bidder.click("Cancel this bid")
    await bidder.type_bid("A", "1.250")
    await bidder.sees("Which do you mean?")
    await bidder.inspect("amount-in-doubt")
    await bidder.click("1,250 €")
    await bidder.place()
    await bidder.submit()
    assert await held(auction.bidders[0]) == [("A", "1.250")]
