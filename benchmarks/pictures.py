"""Takes the pictures of the README and the guides again, from an auction that it plays itself."""

import os
import shutil
import tempfile
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

from bidladder.files import read_items

from served import ADMIN, Served, call

ROOT = Path(__file__).parent.parent
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
PHONE: ViewportSize = {"width": 390, "height": 844}
HALL: ViewportSize = {"width": 1600, "height": 900}
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")

# For each round and firm, its bids as lot numbers and an amount.
ROUNDS: list[dict[str, list[tuple[list[int], int]]]] = [
    {
        "Valley Farms": [([1, 3], 335_000), ([5], 430_000), ([12], 85_000)],
        "Ridge Dairy": [([2, 9, 10], 480_000), ([8], 55_000)],
        "Southbank Vineyards": [([4, 7], 190_000), ([11], 190_000), ([12], 90_000)],
        "County Land Trust": [([1], 185_000), ([2], 100_000), ([6], 80_000), ([10], 115_000)],
    },
    {
        "Valley Farms": [([12], 95_000)],
        "County Land Trust": [([1], 200_000), ([3], 160_000), ([11], 200_000)],
    },
]


class Sale:
    def __init__(self, url: str) -> None:
        lots = [
            {"id": i.id, "name": i.name, "reserve": str(i.reserve), "description": i.description}
            for i in read_items(ROOT / "examples/estate-lots.csv")
        ]
        rules = {"edition": 2, "decimals": 0, "min_increment": 1000, "increment_percent": 5}
        body = {
            "name": "Home Farm Estate",
            "format": "rounds",
            "currency": "EUR",
            "items": lots,
            "bidders": [{"id": firm} for firm in ROUNDS[0]],
            "rules": rules | {"round_seconds": 1800, "activity_shares": [0], "phone_bids": True},
        }
        self.url, self.made = url, call("POST", f"{url}/api/auctions", ADMIN, body)
        self.auctioneer = self.made["auctioneer_token"]

    def ask(self, method: str, path: str, token: str, body: object = None) -> Any:
        return call(method, f"{self.url}/api/auctions/{self.made['id']}{path}", token, body)

    def play(self) -> None:
        self.ask("POST", "/start", self.auctioneer)
        for number, sheets in enumerate(ROUNDS, 1):
            for firm, offers in sheets.items():
                bids = [
                    {"items": [f"Lot {n}" for n in lots], "amount": amount}
                    | ({"priority": rank} if len(lots) > 1 else {})
                    for rank, (lots, amount) in enumerate(offers, 1)
                ]
                token = self.made["bidder_tokens"][firm]
                self.ask("PUT", f"/rounds/{number}/sheet", token, {"bids": bids})
            self.ask("POST", "/close-round", self.auctioneer, {"round": number})
            while self.ask("GET", "", self.auctioneer)["round"] == number:
                time.sleep(0.1)

    def open(self, browser: Browser, token: str, size: ViewportSize, **look: Any) -> Page:
        page = browser.new_page(viewport=size, locale="en-GB", timezone_id="Europe/Dublin", **look)
        page.goto(f"{self.url}/#/enter/{self.made['id']}/{token}")
        page.get_by_text(f"Round {len(ROUNDS) + 1} is open").wait_for()
        return page


def save(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(800)
    page.screenshot(path=ROOT / "docs/images" / f"{name}.png")


def photograph(sale: Sale, browser: Browser) -> None:
    tokens = sale.made["bidder_tokens"]
    laptops = [sale.open(browser, token, LAPTOP) for token in tokens.values()]
    laptops[0].get_by_role("button", name="Raise to").click()
    save(laptops[0], "bidder")
    phone = sale.open(browser, tokens["Ridge Dairy"], PHONE)
    phone.get_by_role("button", name="Lot 1 North Field").click()
    save(phone, "phone")
    laptops[1].get_by_role("button", name="Review and submit").click()
    laptops[1].get_by_role("button", name="Submit", exact=True).click()
    console = sale.open(browser, sale.auctioneer, LAPTOP)
    console.get_by_text("1 of 4 submitted").wait_for()
    save(console, "console")
    save(sale.open(browser, sale.made["observer_token"], HALL, color_scheme="dark"), "projector")


def main() -> None:
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Served(Path(folder)).start()
        try:
            sale = Sale(server.url)
            sale.play()
            photograph(sale, playwright.chromium.launch(executable_path=chromium))
        finally:
            server.kill()


if __name__ == "__main__":
    main()
