"""An inspector's slips in the field app, and what the app makes of them."""

import pytest
from playwright.sync_api import expect

from tests.field.inspector import Inspector, new_inspections, on_the_server, photo, signed_in

pytestmark = [pytest.mark.processes, pytest.mark.xdist_group("slopes")]


def test_slips_made_offline_are_caught_or_corrected_before_they_are_submitted(slopes, open_page):
    page = signed_in(open_page, slopes.url, "aoki")
    aoki = Inspector(page, slopes.ids["Slips"]).take_along().start()
    aoki.signal(False)
    expect(page.get_by_role("img", name="Whole face")).to_be_in_viewport(ratio=1)
    page.get_by_label("Find by number").fill("２ー１")
    page.keyboard.press("Enter")

    # A slow second tap, elsewhere on the button, passes no second anchor.
    aoki.is_at("2-1")
    expect(page.locator("#onward")).to_be_enabled()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 5"))
    box = page.locator("#onward").bounding_box()
    page.mouse.click(box["x"] + box["width"] - 100, box["y"] + 20)
    aoki.is_at("2-2")
    page.clock.run_for(600)
    page.mouse.click(box["x"] + box["width"] - 10, box["y"] + 20)
    page.clock.resume()

    expect(page.locator("#undo")).to_contain_text("2-1 Nothing wrong")
    expect(aoki.left).to_have_text("15 left")
    with page.expect_event("dialog") as asked:
        aoki.tap("Undo")
    assert asked.value.message == "Take back this record of anchor 2-1? Nothing wrong"
    aoki.is_at("2-1")

    aoki.finds("plate", "severe_corrosion")
    page.locator("#recorded input").set_input_files(photo("a.jpg"))
    expect(page.get_by_alt_text("a.jpg")).to_be_visible()
    aoki.finds("plate", "corrosion")
    expect(page.locator("#recorded")).not_to_contain_text("Severe")
    aoki.tap("Note")
    page.get_by_label("Note").press_sequentially("Left edge", delay=20)
    expect(page.locator("#failure")).to_be_empty()
    page.reload()
    expect(page.get_by_label("Note")).to_have_value("Left edge")
    aoki.tap("2-1")
    page.get_by_alt_text("a.jpg").click()
    page.locator("#mark").click()
    aoki.tap("Finish editing")

    aoki.tap("Face")
    expect(page.get_by_role("link", name="Review and submit")).to_be_in_viewport(ratio=1)
    aoki.tap("Review and submit")
    expect(page.locator("#counts dd")).to_have_text(["0", "1", "0", "15", "0", "1"])
    aoki.tap("Submit")
    aoki.signal(True)
    aoki.has_sent_all()
    [found] = on_the_server(page, aoki.slope)["2-1"]["last"]
    assert (found["state"], found["note"]) == ("corrosion", "Left edge")
    [inspection] = new_inspections(page, aoki.slope)
    assert 'alt="Bearing plate: Corrosion · a.jpg"' in page.request.get(inspection).text()
