import os
import shutil
from pathlib import Path

import pytest
import pytest_asyncio
from playwright.async_api import async_playwright

from support.browser import LAPTOP, Person

# The headless shell comes first because it spends no time on a window that nobody sees.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
# No page lives long enough to repay the optimising compilers.
LEAN = ["--js-flags=--max-opt=1"]


def pytest_collection_modifyitems(items):
    """The tests here share one event loop, so that they can share one Chromium."""
    for item in items:
        if item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.asyncio(loop_scope="session"), append=False)


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    assert path, "install Chromium, or set CHROMIUM to its path"
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=QUIET + LEAN)
        yield browser
        await browser.close()


@pytest_asyncio.fixture(loop_scope="session")
async def person(browser):
    """Gives each person a profile of their own. None of them may meet an error."""
    people = []

    async def arrive(size=LAPTOP, **settings):
        context = await browser.new_context(viewport=size, reduced_motion="reduce", **settings)
        people.append(Person(await context.new_page(), size))
        return people[-1]

    yield arrive
    for context in browser.contexts:
        await context.close()
    for each in people:
        assert each.errors == []
        assert each.hosts <= {"127.0.0.1"}
