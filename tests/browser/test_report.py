import io

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download, fits_the_screen
from tests.estate import SAMPLES, pdf_text

pytestmark = pytest.mark.processes


def test_from_a_ground_crack_to_an_issued_report_and_a_filled_form(karte, open_page):
    karte.run("import", "anchors", SAMPLES / "anchors.csv")
    page = open_page(karte.serve())
    create_owner(page)
    page.goto("/sites/")
    page.get_by_role("link", name="桜沢のり面").click()
    site_url = page.url
    page.get_by_role("link", name="New inspection").click()
    page.get_by_role("button", name="Start").click()
    page.locator(".line").first.get_by_role("button", name="Nothing wrong").click()
    expect(page.locator("#progress")).to_contain_text("1 of 40")
    inspection_url = page.url
    page.get_by_role("link", name="Add a slope finding").click()
    page.get_by_label("Part of the slope").select_option("ground")
    page.get_by_label("State").select_option("crack")
    page.get_by_label("Width, step or depth").fill("20")
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#diagnosis")).to_contain_text("Crack")

    page.goto(inspection_url)
    page.get_by_role("link", name="Write the report").click()
    page.get_by_label("Project name").fill("Route 7 anchors")
    drafted = page.get_by_label("Overall opinion").input_value()
    assert "Crack" in drafted
    page.get_by_label("Overall opinion").fill(f"{drafted}\nFit a gauge across it.")
    page.get_by_role("button", name="Save and make a draft").click()
    assert "Draft,notapproved" in pdf_text(download(page))
    with page.expect_navigation():
        page.get_by_role("button", name="Approve and issue").click()
    text = pdf_text(download(page))
    said = ("Route7anchors", "1/40", "Fitagaugeacrossit.", "20mm", "-001")
    assert [each for each in said if each not in text] == []
    assert "notapproved" not in text

    page.set_viewport_size({"width": 360, "height": 800})
    page.goto(inspection_url)
    expect(page.locator("#report")).to_contain_text("-001")
    assert fits_the_screen(page)
    page.goto(site_url)
    page.get_by_role("button", name="Tools").click()
    page.get_by_role("link", name="Fill an Excel form").click()
    page.get_by_role("button", name="Fill the form").click()
    assert load_workbook(io.BytesIO(download(page))).active["B3"].value == "桜沢のり面"
