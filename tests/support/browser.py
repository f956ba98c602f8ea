"""People at real browsers. Set SCREENSHOTS to a folder to keep a picture of each screen."""

import os
import re
from pathlib import Path

from playwright.async_api import expect

LAPTOP = {"width": 1280, "height": 800}
PHONE = {"width": 390, "height": 844}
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

    async def sees(self, text):
        await expect(self.page.locator("body")).to_contain_text(text, use_inner_text=True)

    async def does_not_see(self, text):
        await expect(self.page.locator("body")).not_to_contain_text(text)

    async def join(self, url, code, name):
        await self.page.goto(f"{url}/#/join/{code}")
        await self.page.get_by_label("Your name").fill(name)
        await self.click("Join")

    async def add_bid(self, items, amount):
        for item in items:
            cell = self.page.get_by_role("button", name=re.compile(f"^{item} ?,"))
            await cell.or_(
                self.page.get_by_role("checkbox", name=re.compile(f"^{item}( |$)"))
            ).click()
        await self.page.get_by_label("Amount", exact=True).fill(str(amount))
        await self.click("Add")
        await self.sees("was added to your sheet")

    async def submit(self, then="✓ Submitted"):
        """A sheet that closes the round may never show as submitted: say what follows instead."""
        await self.click("Review and submit")
        await self.click("Submit")
        await expect(self.page.get_by_role("dialog")).to_have_count(0)
        await self.sees(then)

    async def inspect(self, name):
        """At both widths: no serious accessibility finding, and nothing wider than the screen."""
        if not await self.page.evaluate("!!window.axe"):
            await self.page.evaluate(AXE.read_text() + ";0")
        for label, size in (("laptop", LAPTOP), ("phone", PHONE)):
            await self.page.set_viewport_size(size)
            report = await self.page.evaluate("axe.run({resultTypes: ['violations']})")
            serious = [
                (found["id"], [node["html"][:120] for node in found["nodes"]])
                for found in report["violations"]
                if found["impact"] in ("serious", "critical")
            ]
            if folder := os.environ.get("SCREENSHOTS"):
                await self._photograph(f"{folder}/{name}-{label}.png", size)
            assert not serious, f"{name} on a {label}: {serious}"
            width = await self.page.evaluate("document.documentElement.scrollWidth")
            assert width <= size["width"], (name, label)
        await self.page.set_viewport_size(self.size)

    async def _photograph(self, path, size):
        # As tall as the page, so that the bars that stick to the screen's edges hide nothing.
        height = await self.page.evaluate("document.documentElement.scrollHeight")
        if not await self.page.get_by_role("dialog").count():
            await self.page.set_viewport_size(size | {"height": height})
        await self.page.screenshot(path=path)
