"""An inspector's steps in the field app, and what the server then holds."""

import re

from playwright.sync_api import expect

from tests.browser.steps import sign_in
from tests.estate import picture
from tests.field.slopes import PASSWORD


def signed_in(open_page, url, name, width=390):
    page = open_page(url, width=width)
    sign_in(page, f"{name}@org1.example", PASSWORD)
    return page


class Inspector:
    def __init__(self, page, slope):
        self.page, self.slope = page, slope
        self.unsent, self.left = page.locator("#unsent b"), page.locator("#left")

    def tap(self, name):
        pattern = re.compile(rf"^\W*{re.escape(name)}\W*$")
        button, link = (self.page.get_by_role(role, name=pattern) for role in ("button", "link"))
        button.or_(link).click()

    def take_along(self):
        self.page.goto(f"/field/#/sites/{self.slope['id']}")
        self.tap("Take along")
        expect(self.page.locator("#readiness")).to_contain_text("Ready offline")
        return self

    def start(self):
        self.tap("New inspection")
        self.tap("Start")
        expect(self.page.locator("#standing")).to_contain_text("Draft")
        return self

    def signal(self, has_one):
        self.page.context.set_offline(not has_one)
        if not has_one:
            # A request that is under way still ends, and would correct the phone's clock.
            expect(self.page.locator("#unsent")).to_contain_text("No signal")

    def is_at(self, number):
        expect(self.page.get_by_role("heading", level=1)).to_have_text(number)

    def go_to(self, number):
        """As by its QR label."""
        self.page.goto(f"/field/#/anchors/{self.slope[number]}")
        self.is_at(number)

    def passes(self, number):
        self.is_at(number)
        self.page.locator("#onward").click()
        expect(self.page.get_by_role("heading", level=1)).not_to_have_text(number)

    def finds(self, part, state):
        self.page.locator(f"[data-part={part}]").click()
        self.page.locator(f"[data-state={state}]").click()
        expect(self.page.locator(f"[data-part={part}].chosen")).to_be_visible()

    def submit(self):
        self.page.goto(f"/field/#/sites/{self.slope['id']}")
        self.tap("Review and submit")
        self.tap("Submit")
        expect(self.page.locator("#standing")).not_to_contain_text("Draft")

    def has_sent_all(self):
        expect(self.unsent).to_have_text("All sent")


def photo(name, width=40):
    return {"name": name, "mimeType": "image/jpeg", "buffer": picture((width, 30)).read()}


def on_the_server(page, slope):
    """What is submitted, as the next phone would take it along."""
    anchors = page.request.get(f"/field/sites/{slope['id']}/").json()["anchors"]
    return {each["number"]: each for each in anchors}


def new_inspections(page, slope):
    """The addresses of a site's inspections, without that of 2020."""
    listed = page.request.get(f"/inspections/?site={slope['id']}&sort=date").text()
    return list(dict.fromkeys(re.findall(r'href="(/inspections/\d+/)"', listed)))[1:]
