import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.steps import fits_the_screen, sign_in
from tests.field.inspector import Inspector, new_inspections, photo, signed_in
from tests.field.slopes import PASSWORD

pytestmark = [pytest.mark.processes, pytest.mark.xdist_group("slopes")]

SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input, select, textarea")]
  .filter((each) => Math.min(each.offsetWidth, each.offsetHeight) < 48)
  .map((each) => each.outerHTML)"""


def serious_faults(page):
    return [
        (page.url, fault["id"], [node["html"][:120] for node in fault["nodes"][:3]])
        for fault in Axe().run(page).response["violations"]
        if fault["impact"] in ("serious", "critical")
    ]


def test_the_main_pages_have_no_serious_fault(slopes, open_page):
    page, slope = open_page(slopes.url), slopes.ids["Access"]
    faults = serious_faults(page)
    sign_in(page, "chief@org1.example", PASSWORD)
    inspection = new_inspections(page, slope)[0]
    lists = ["/", "/sites/", f"/anchors/?site={slope['id']}", "/schedule/", "/costs/", "/import/"]
    records = [f"/sites/{slope['id']}/", f"/anchors/{slope['1-3']}/", inspection]
    for url in (*lists, *records, f"{inspection}anchors/{slope['1-1']}/"):
        assert page.goto(url).ok
        faults += serious_faults(page)
    page.set_viewport_size({"width": 360, "height": 800})
    page.goto("/history/")
    assert faults + serious_faults(page) == []
    # The check itself must be able to fail.
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert [name for _url, name, _nodes in serious_faults(page)] == ["button-name"]


def test_the_field_app_has_no_serious_fault_and_no_target_under_48_px(slopes, open_page):
    page = signed_in(open_page, slopes.url, "aoki")
    aoki = Inspector(page, slopes.ids["Access"]).take_along().start()
    aoki.signal(False)
    aoki.go_to("1-1")
    aoki.finds("cap", "broken")
    page.set_input_files("[name=photos]", photo("a.jpg"))
    aoki.tap("Jack test")
    page.get_by_label("Load (kN)").fill("550")
    page.get_by_label("Displacement (mm)").fill("2")
    aoki.tap("Add the reading")
    expect(aoki.unsent).to_have_text("3 unsent")
    anchor = f"/anchors/{aoki.slope['1-1']}"
    screens = {
        f"/sites/{aoki.slope['id']}/summary": "Review and submit",
        "/": "Field app",
        f"/sites/{aoki.slope['id']}": "Access",
        anchor: "1-1",
        f"{anchor}/part/grease": "1-1 Grease",
        f"{anchor}/unreachable": "1-1 Could not reach",
        f"{anchor}/jack": "1-1 Jack test",
        "/unsent": "Unsent records",
    }
    for path, title in screens.items():
        page.goto(f"/field/#{path}")
        aoki.is_at(title)
        assert (serious_faults(page), page.evaluate(SMALL_TARGETS)) == ([], [])
        assert fits_the_screen(page)
