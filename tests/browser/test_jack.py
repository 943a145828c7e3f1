import re

import pytest
from playwright.sync_api import expect

from tests.field.inspector import Inspector, on_the_server, signed_in

pytestmark = [pytest.mark.processes, pytest.mark.xdist_group("slopes")]


def test_a_crew_is_warned_then_tests_in_mpa_and_corrects_a_reading_offline(slopes, open_page):
    aoki = Inspector(signed_in(open_page, slopes.url, "aoki"), slopes.ids["Gauges"]).take_along()
    aoki.signal(False)
    page = aoki.start().page
    pressure, rows = page.get_by_label("Pressure (MPa)"), page.locator("#readings li")

    def type_reading(mpa):
        """12.5 kN a MPa; 250 kN/mm up to 450 kN, then 10.265 kN/mm."""
        move = min(12.5 * mpa, 450) / 250 + max(12.5 * mpa - 450, 0) / 10.265
        pressure.fill(str(mpa))
        page.get_by_label("Gauge 1").fill(f"{5 + move:.2f}")
        page.get_by_label("Gauge 2").fill(f"{40 - move:.2f}")
        page.keyboard.press("Enter")

    aoki.go_to("2-1")
    aoki.tap("Jack test")
    expect(page.locator("#jack-risks")).to_contain_text("548.0 kN is near or past")
    expect(page.locator("#reading")).to_have_count(0)
    aoki.tap("I have read this, and will test")
    page.locator("[name=jack]").select_option("CH-70")
    expect(page.get_by_text("2020-04-01 is over a year old")).to_be_visible()
    page.get_by_label("Load read in").select_option("MPa")
    expect(pressure).to_be_visible()
    page.get_by_label("Displacement gauges").select_option("2")
    expect(page.get_by_label("Gauge 2")).to_be_visible()

    aoki.go_to("2-2")
    aoki.tap("Jack test")
    page.locator("#next-step").click()
    expect(pressure).to_have_value("3.2")
    for count, mpa in enumerate((8, 16, 2.4, 30, 34, 38, 40, 42), 1):
        type_reading(mpa)
        expect(rows).to_have_count(count)
        expect(page.locator(".provisional")).to_have_count(int(count == 8))
    rows.filter(has_text=re.compile(r"^3\.")).get_by_role("link").click()
    expect(pressure).to_have_value("2.4")
    type_reading(24)
    expect(rows.nth(5)).to_contain_text("3. 300 kN")
    expect(page.locator("#provisional")).to_contain_text("about 450 kNProvisional stage II")

    aoki.tap("Time a hold")
    expect(page.get_by_role("timer")).to_be_visible()
    page.reload()
    expect(page.get_by_role("timer")).to_be_visible()
    type_reading(42)
    expect(rows.first).to_contain_text("held 0:")
    aoki.tap("End the test")
    aoki.is_at("2-2")
    aoki.submit()
    aoki.signal(True)
    aoki.has_sent_all()
    assert on_the_server(page, aoki.slope)["2-2"]["force_kn"] == pytest.approx(450, rel=0.01)
