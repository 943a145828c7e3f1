from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.field.slopes import furnish
from tests.processes import PATIENCE_SECONDS, Installation, chromium_path

expect.set_options(timeout=PATIENCE_SECONDS * 500)


@pytest.fixture(scope="session")
def slopes(tmp_path_factory, migrated):
    """One running server for the tests that each keep to a site of their own."""
    with Installation(tmp_path_factory.mktemp("slopes"), like=migrated) as installation:
        ids = furnish(installation)
        yield SimpleNamespace(url=installation.serve(), ids=ids)


@pytest.fixture
def open_page():
    """Gives `open_page(url, width, locale)`. A script error or a blocked load fails the test."""
    errors = []

    def note(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    def open_page(url, width=1280, locale="en"):
        context = browser.new_context(
            base_url=url, locale=locale, viewport={"width": width, "height": 800}
        )
        context.set_default_timeout(PATIENCE_SECONDS * 500)
        page = context.new_page()
        page.on("pageerror", errors.append)
        page.on("console", note)
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto("/")
        return page

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium_path(), args=["--disable-quic"]
        )
        yield open_page
        browser.close()
    assert errors == []
