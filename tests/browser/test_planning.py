import pytest
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download, fits_the_screen, import_file
from tests.estate import pdf_text

pytestmark = pytest.mark.processes


def test_from_own_bands_through_a_survey_to_a_storm(karte, open_page):
    page = open_page(karte.serve(), width=360)
    create_owner(page)
    for kind in ("anchors", "findings", "liftoffs"):
        import_file(page, kind)

    page.goto("/force-bands/")
    page.get_by_label("Name of the table").fill("Office table")
    high, low = (page.get_by_role("group", name=f"Band {line}", exact=True) for line in (1, 2))
    for line, name, colour in ((high, "Hi", "Red"), (low, "Lo", "Blue")):
        line.get_by_label("Band").fill(name)
        line.get_by_label("Colour").select_option(label=colour)
    high.get_by_label("Multiple").fill("1")
    high.get_by_label("Of the").select_option("design")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved.")).to_be_visible()
    assert fits_the_screen(page)

    page.goto("/sites/")
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="Office table").click()
    expect(page.locator(".face")).to_contain_text("Hi")
    page.get_by_role("link", name="Force ÷ design force").click()
    expect(page.locator(".face .shading").first).to_be_visible()
    # The date list and the menu need the scripts, which load after the page shows.
    page.wait_for_load_state()
    page.get_by_label("As it stood on").select_option(index=1)
    expect(page.locator("#face")).to_contain_text("The map shows the site as it stood on")
    page.wait_for_load_state()
    assert fits_the_screen(page)

    page.get_by_role("button", name="Tools").click()
    page.get_by_role("link", name="Survey plan").click()
    expect(page.locator("#effort")).to_contain_text("The cost leaves out")
    assert fits_the_screen(page)
    page.get_by_role("button", name="Plan (PDF)").click()
    assert "Nexttoaflaggedone" in pdf_text(download(page))
    page.go_back()
    page.get_by_role("button", name="Start this survey").click()
    page.wait_for_url("**/inspections/*/")
    first = page.locator("#chosen tbody tr").first
    number = first.get_by_role("link").inner_text()
    line = page.locator(".line", has=page.get_by_role("link", name=number, exact=True))
    line.get_by_role("button", name="Nothing wrong").click()
    expect(first).to_contain_text("Outside only")
    assert fits_the_screen(page)

    page.goto("/callouts/new/")
    page.get_by_role("button", name="Find the sites").click()
    page.get_by_label("Quake or storm").fill("Typhoon 19")
    assert fits_the_screen(page)
    page.get_by_role("button", name="Open an inspection at each ticked site").click()
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("button", name="Nothing wrong with the rest").click()
    expect(page.get_by_text("The remaining anchors were marked")).to_be_visible()
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_text("Submitted. The anchors")).to_be_visible()
    page.goto("/")
    expect(page.locator("#callouts")).to_contain_text("1 of 2 sites submitted")
