import pytest
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download
from tests.estate import SAMPLES, jack_readings, pasted, pdf_text

pytestmark = pytest.mark.processes


def test_from_raw_readings_through_stage_three_and_a_work_order_to_sound(karte, open_page):
    karte.run("import", "anchors", SAMPLES / "anchors.csv")
    page = open_page(karte.serve())
    create_owner(page)
    page.goto("/sites/")
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="New inspection").click()
    page.get_by_label("Kind").select_option("soundness")
    page.get_by_role("button", name="Start").click()
    page.locator(".line").nth(20).get_by_role("link", name="Readings").click()

    # What is typed before the scripts have loaded draws no curve.
    page.wait_for_url("**/tests/1/")
    page.get_by_label("Jack readings").fill(pasted(jack_readings(521)))
    expect(page.locator("#curve")).to_contain_text("Stage III")
    expect(page.locator("#curve svg").first).to_be_visible()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Submit").click()

    page.locator(".face a", has_text="3-1 Needs action").click()
    page.locator("#reasons").get_by_role("link", name="Order work").click()
    page.get_by_label("Assigned to").fill("Crew A")
    page.get_by_role("button", name="Save").click()
    # (521 − 448.1) kN × 7.5 m / (394.8 × 0.195) = 7.1 mm
    expect(page.locator(".verdict")).to_contain_text("Loosen by 7.1 mm · By the nut")
    order_url = page.url
    page.get_by_role("button", name="Order (PDF)").click()
    assert "CrewA" in pdf_text(download(page))

    page.goto(order_url)
    page.get_by_role("link", name="Close with the result").click()
    page.get_by_label("Force after").fill("449")
    page.get_by_label("Nut travel").fill("-7")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Sound")
