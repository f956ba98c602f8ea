import os
import shutil

import pytest
from playwright.async_api import async_playwright

from support.browser import LAPTOP, Person

# The headless shell comes first because it spends no time on a window that nobody sees.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture
async def person():
    """Opens a browser of its own for each person, none of whom may meet an error."""
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    assert path, "install Chromium, or set CHROMIUM to its path"
    people = []
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=QUIET)

        async def arrive(size=LAPTOP, **settings):
            context = await browser.new_context(viewport=size, reduced_motion="reduce", **settings)
            people.append(Person(await context.new_page(), size))
            return people[-1]

        yield arrive
        await browser.close()
    for each in people:
        assert each.errors == []
        assert each.hosts <= {"127.0.0.1"}
