"""A real browser, for the pages."""

from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser):
    """Opens a file, and fails the test on any console error or request for another file."""
    faults, pages = [], []

    def visit(path, width=1200, **context):
        url = Path(path).resolve().as_uri()
        page = browser.new_page(
            viewport={"width": width, "height": 800}, timezone_id="America/New_York", **context
        )
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on(
            "request",
            lambda r: r.url != url and not r.url.startswith("data:") and faults.append(r.url),
        )
        page.goto(url)
        pages.append(page)
        return page

    yield visit
    for page in pages:
        page.close()
    assert faults == []
