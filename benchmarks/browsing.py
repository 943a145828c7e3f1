"""A large site in Chromium, at a desk and as the field app, on `karte serve`."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from playwright.sync_api import Browser, Page, expect, sync_playwright

from tests.browser.steps import sign_in
from tests.field.inspector import Inspector
from tests.processes import PASSWORD, PATIENCE_SECONDS, chromium_path

TURNS, RECORDED = 3, 10
_PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"

Steps = Iterator[tuple[str, Callable[[], Any]]]


def measure(served: Sequence[tuple[str, dict[str, Any]]]) -> list[dict[str, float]]:
    """For each address and site, each step's least seconds by the clock, until it is painted."""
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    times: list[dict[str, list[float]]] = [defaultdict(list) for _each in served]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        for _turn in range(TURNS):
            for (url, site), taken in zip(served, times, strict=True):
                for width, steps in ((1280, _at_a_desk), (390, _on_the_phone)):
                    page = _signed_in(browser, url, site["email"], width)
                    for name, step in steps(page, site):
                        started = time.perf_counter()
                        step()
                        page.evaluate(_PAINTED)
                        taken[name].append(time.perf_counter() - started)
                    page.context.close()
    return [{name: min(seconds) for name, seconds in taken.items()} for taken in times]


def _signed_in(browser: Browser, url: str, email: str, width: int) -> Page:
    context = browser.new_context(base_url=url, viewport={"width": width, "height": 800})
    context.set_default_timeout(PATIENCE_SECONDS * 1000)
    page = context.new_page()
    page.goto("/")
    sign_in(page, email, PASSWORD)
    return page


def _at_a_desk(page: Page, site: dict[str, Any]) -> Steps:
    def opened(path: str) -> None:
        response = page.goto(path)
        assert response and response.ok, path

    yield "The site's page", lambda: opened(f"/sites/{site['id']}/")
    yield "Its face by force", lambda: opened(f"/sites/{site['id']}/?by=stage")
    yield "An inspection's page", lambda: opened(f"/inspections/{site['last']}/")


def _on_the_phone(page: Page, site: dict[str, Any]) -> Steps:
    """Steps wait by CSS: finding a role would cost the test more than the app's own work."""
    phone = Inspector(page, site)

    def shown(path: str, selector: str) -> None:
        page.evaluate("(path) => { location.hash = path; }", path)
        page.wait_for_selector(selector)

    def record() -> None:
        number = page.inner_text("h1")
        page.dispatch_event("#onward", "click")
        page.wait_for_function(
            "(was) => document.querySelector('h1').innerText !== was", arg=number
        )

    page.goto(f"/field/#/sites/{site['id']}")
    yield "Taking it along", lambda: (phone.tap("Take along"), page.wait_for_selector(".overview"))
    phone.start()
    first = page.get_attribute("a.primary[href*='/anchors/']", "href").rpartition("/")[2]
    phone.signal(False)
    yield "Its face close up", lambda: shown(f"/sites/{site['id']}/zoom/{first}", "#face")
    shown(f"/anchors/{first}", "#onward")
    for _anchor in range(RECORDED):
        # Past the pause that guards against a glove's second tap.
        page.wait_for_timeout(700)
        yield "Recording an anchor", record
    yield "The phone's face", lambda: shown(f"/sites/{site['id']}", "#standing")
    yield f"Sending {RECORDED} anchors", lambda: (phone.signal(True), phone.has_sent_all())
