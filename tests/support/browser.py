"""People at real browsers. Set SCREENSHOTS to a folder to keep a picture of each screen."""

import os
import re
from pathlib import Path

from playwright.async_api import expect

from support.server import ADMIN, LiveAuction

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
HALL = {"width": 1920, "height": 1080}
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"
# What Chromium itself logs when the server is away. No page can silence it.
UNREACHABLE = r"net::ERR_|WebSocket connection to .* failed"

expect.set_options(timeout=20_000)


class Person:
    def __init__(self, page, size):
        self.page, self.size = page, size
        self.errors, self.hosts = [], set()
        page.on("console", self._note_error)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("dialog", lambda dialog: self.errors.append(f"alert: {dialog.message}"))
        page.on("request", lambda request: self.hosts.add(request.url.split("/")[2].split(":")[0]))

    def _note_error(self, line):
        if line.type == "error":
            self.errors.append(f"{line.text} at {line.location['url']}")

    def forgive(self, pattern):
        self.errors[:] = [error for error in self.errors if not re.search(pattern, error)]

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=isinstance(name, str))

    async def click(self, name):
        await self.button(name).click()

    async def confirm(self, name):
        await self.button(name).click()
        await self.page.get_by_role("dialog").get_by_role("button", name=name).click()

    async def is_in_dialog(self):
        """A dialog takes the focus a frame after it opens. Keys sent sooner go to the page."""
        await expect(self.page.locator("[role=dialog]:focus-within")).to_be_visible()

    async def is_back_on(self, name):
        """The dialog has closed, and the focus has returned to the button that opened it."""
        await expect(self.page.get_by_role("dialog")).to_have_count(0)
        await expect(self.button(name)).to_be_focused()

    async def tab_to(self, locator):
        await expect(locator).to_be_enabled()
        if await self.page.get_by_role("dialog").count():
            await self.is_in_dialog()
        for _ in range(60):
            if await locator.evaluate("element => element === document.activeElement"):
                return
            await self.page.keyboard.press("Tab")
        raise AssertionError(f"the keyboard does not reach {locator}")

    async def press(self, name):
        """A button, by the keyboard alone."""
        await self.tab_to(self.button(name))
        await self.page.keyboard.press("Enter")

    async def sees(self, text):
        await expect(self.page.locator("body")).to_contain_text(text, use_inner_text=True)

    async def does_not_see(self, text):
        await expect(self.page.locator("body")).not_to_contain_text(text)

    async def join(self, url, code, name):
        await self.page.goto(f"{url}/#/join/{code}")
        await self.page.get_by_label("Your name").fill(name)
        await self.click("Join")

    async def answer(self, *answers):
        """The introduction's questions."""
        for answer in answers or ("6", "A loss of 12", "The two single bids"):
            await self.page.get_by_role("radio", name=answer, exact=True).check()
            await self.click(re.compile("^Next$|I'm ready"))

    async def tab(self, name):
        await self.page.get_by_role("tab", name=name).click()

    async def fill(self, label, text):
        await self.page.get_by_label(label, exact=True).fill(str(text))

    async def download(self, name):
        async with self.page.expect_download() as started:
            await self.click(name)
        return await (await started.value).path()

    async def paste(self, things, text):
        """Into one of the lists of the form for a new auction."""
        await self.click(f"Paste or upload {things}")
        await self.fill(f"List of {things}", text)
        await self.click(f"Use these {things}")

    def lot(self, item):
        lots = self.page.get_by_role("button", name=re.compile(f"^{re.escape(item)}(,| |$)"))
        return lots.and_(self.page.locator("[aria-pressed]"))

    @property
    def composer(self):
        return self.page.get_by_role("region", name="Your new bid")

    async def type_bid(self, items, amount):
        for item in items:
            await self.lot(item).click()
        await self.fill("Amount", amount)

    async def place(self):
        await self.composer.locator("button.primary").click()

    async def add_bid(self, items, amount):
        await self.type_bid(items, amount)
        await self.place()
        await expect(self.composer).to_have_count(0)

    async def change_bid(self, name, amount):
        await self.click(f"Change {name}")
        await self.add_bid([], amount)

    async def type_limit(self, items, amount):
        for item in items:
            await self.lot(item).click()
        await self.page.get_by_role("radio", name="Bid for me").check()
        await self.fill("Limit", amount)
        await self.place()

    async def set_limit(self, items, amount):
        await self.type_limit(items, amount)
        await self.click("Set limit")

    async def is_told(self, headline):
        await expect(self.page.get_by_test_id("submission").locator("strong")).to_have_text(
            headline
        )

    async def submit(self, then=None):
        """A sheet that closes the round may never show as submitted: say what follows instead."""
        await self.click("Review and submit")
        await self.click("Submit")
        await expect(self.page.get_by_role("dialog")).to_have_count(0)
        await (self.sees(then) if then else self.is_told("Submitted"))

    async def inspect(self, name, **more_sizes):
        """At each size, light and dark: nothing serious for axe, and nothing too wide."""
        if not await self.page.evaluate("!!window.axe"):
            await self.page.evaluate(AXE.read_text() + ";0")
        for label, size in {"laptop": LAPTOP, "phone": PHONE, **more_sizes}.items():
            await self._resize(size)
            for scheme, rules in (("dark", {"runOnly": COLOUR_RULES}), ("light", {})):
                await self.page.emulate_media(color_scheme=scheme)
                options = {"resultTypes": ["violations"], **rules}
                report = await self.page.evaluate("options => axe.run(options)", options)
                serious = [
                    (found["id"], [node["html"][:120] for node in found["nodes"]])
                    for found in report["violations"]
                    if found["impact"] in ("serious", "critical")
                ]
                assert not serious, f"{name} on a {label}, {scheme}: {serious}"
            if folder := os.environ.get("SCREENSHOTS"):
                await self._photograph(f"{folder}/{name}-{label}.png", size)
            width = await self.page.evaluate("document.documentElement.scrollWidth")
            assert width <= size["width"], (name, label)
        await self._resize(self.size)

    async def _resize(self, size):
        await self.page.set_viewport_size(size)
        for _ in range(2):
            await self.page.evaluate("new Promise(requestAnimationFrame)")

    async def _photograph(self, path, size):
        # As tall as the page, so that the bars that stick to the screen's edges hide nothing.
        height = await self.page.evaluate("document.documentElement.scrollHeight")
        if not await self.page.get_by_role("dialog").count():
            await self._resize(size | {"height": height})
        await self.page.screenshot(path=path)


async def enter(person, auction, client, *size, **settings):
    who = await person(*size, **settings)
    await who.page.goto(f"{client.server.url}/#/enter/{auction.id}/{client.token}")
    return who


async def as_admin(server, person, tile, **settings):
    who = await person(**settings)
    await who.page.goto(f"{server.url}/#/admin/{ADMIN}")
    await who.page.get_by_role("link", name=tile).click()
    return who


async def started(server, **settings):
    auction = await LiveAuction.create(server, **settings)
    await auction.auctioneer.post("/start")
    return auction


async def held(client):
    """The sheet that the server holds."""
    return [("+".join(bid["items"]), bid["amount"]) for bid in (await client.get())["you"]["sheet"]]


async def upload(who, label, name, content):
    content = content.encode() if isinstance(content, str) else content
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    await who.page.get_by_label(label, exact=True).set_input_files(file)
