"""A browser, and the current Home Assistant with nothing but a copy of the integration."""

import shutil

from playwright.async_api import async_playwright, expect
import pytest
import pytest_asyncio

from ..conftest import skip_for_lack_of
from .shared_server import SharedServer

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
expect.set_options(timeout=30_000)


@pytest_asyncio.fixture
async def browser():
    path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if path is None:
        skip_for_lack_of("a browser: install Chromium or Google Chrome")
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=_FLAGS)
        yield browser
        await browser.close()


@pytest.fixture(scope="session")
def shared_server(current_python, tmp_path_factory):
    """Under xdist each worker has one."""
    shared = SharedServer(current_python, lambda: tmp_path_factory.mktemp("server"))
    yield shared
    shared.stop()


@pytest_asyncio.fixture
async def server(browser, shared_server, socket_enabled):
    yield await shared_server.lend()
    try:
        # An open page would see its strips being deleted.
        for context in browser.contexts:
            await context.close()
    finally:
        await shared_server.take_back()


@pytest_asyncio.fixture
async def open_page(browser, server):
    """Return a function that opens an address. No error may come from our scripts."""
    errors = []

    async def open_page(url, **device):
        page = await browser.new_page(**device)
        page.on("pageerror", lambda error: errors.append(error.stack or ""))
        await page.goto(url)
        home, login = page.locator("home-assistant-main"), page.get_by_role("radio")
        await expect(home.or_(login).first).to_be_attached()
        # While the launch screen fades out, it takes the clicks of what shows through.
        await expect(page.locator("#ha-launch-screen")).to_have_count(0)
        return page

    yield open_page
    assert not [stack for stack in errors if "sk68xx" in stack]
