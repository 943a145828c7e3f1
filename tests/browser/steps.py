"""Steps that several journeys take, in either language."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.estate import SAMPLES

PASSWORD = "steep-slope-42"


def create_owner(page):
    page.fill("[name=organisation]", "Roads")
    page.fill("[name=email]", "chief@roads.example")
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def sign_in(page, email, password=PASSWORD):
    page.fill("[name=username]", email)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def import_file(page, kind, path=None):
    page.goto("/import/")
    page.set_input_files("[name=file]", path or SAMPLES / f"{kind}.csv")
    page.get_by_role("button", name=re.compile("Check the file|ファイルを確認")).click()
    page.get_by_role("button", name=re.compile("Import now|^取り込む")).click()
    expect(page.locator("#job .alert-success")).to_be_visible()


def download(page):
    """From a job's page, once the worker has finished."""
    with page.expect_download() as started:
        page.get_by_role("link", name=re.compile("^(Download|ダウンロード)$")).click()
    return Path(started.value.path()).read_bytes()


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
