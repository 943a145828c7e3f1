"""The field app at 390 px, against one real server."""

import random
import re
from collections import Counter
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser.steps import sign_in
from tests.estate import jack_readings
from tests.field.inspector import Inspector, new_inspections, on_the_server, photo, signed_in
from tests.field.slopes import PASSWORD

pytestmark = [pytest.mark.processes, pytest.mark.xdist_group("slopes")]


@pytest.fixture
def on_site(slopes, open_page):
    """Gives an inspector who has taken the site along, and then lost the signal."""

    def on_site(site, name="aoki"):
        inspector = Inspector(signed_in(open_page, slopes.url, name), slopes.ids[site]).take_along()
        inspector.signal(False)
        return inspector

    return on_site


def test_forty_anchors_are_inspected_offline_across_a_reload_then_synced(on_site):
    aoki = on_site("Forty")
    page = aoki.page
    page.reload()
    aoki.start()
    page.get_by_label("Walking order").select_option("snake_up")
    aoki.tap("Go to 1-1")
    expect(page.get_by_alt_text("2020-05-01 2020.jpg")).to_be_visible()
    expect(page.locator("[data-part=cap]")).to_contain_text("2020-05: Rust")
    page.locator("[data-part=grease]").click()
    page.locator("[data-hue='4']").click()
    aoki.tap("Nothing else wrong")
    aoki.is_at("1-2")
    expect(page.locator("[data-part=grease]")).to_have_count(0)
    aoki.tap("Could not reach")
    aoki.tap("Overgrown")
    aoki.passes("1-3")
    aoki.tap("Undo")
    aoki.is_at("1-3")
    expect(aoki.left).to_have_text("38 left")

    walk = [f"{row}-{column}" for row in (1, 2, 3, 4) for column in range(1, 11)[:: row % 2 or -1]]
    for number in walk[2:]:
        if number == "3-1":
            page.reload()
            expect(aoki.left).to_have_text("20 left")
            expect(aoki.unsent).to_have_text("20 unsent")
            aoki.finds("anchor", "ejected")
        aoki.is_at(number)
        # Past the pause that guards against a glove's second tap.
        page.clock.fast_forward(700)
        aoki.passes(number)
    expect(aoki.left).to_have_text("0 left")
    aoki.submit()
    expect(aoki.unsent).to_have_text("41 unsent")

    aoki.signal(True)
    aoki.has_sent_all()
    anchors = on_the_server(page, aoki.slope)
    conditions = Counter(each["condition"] for each in anchors.values())
    assert conditions == {"sound": 37, "action": 1, "unknown": 1, "urgent": 1}
    assert anchors["1-1"]["reasons"][0]["text"] == "Grease: Red-brown (hue 4.0)"
    assert anchors["1-2"]["last"][0]["note"] == "Overgrown"
    assert len(new_inspections(page, aoki.slope)) == 1


def test_going_offline_between_photos_loses_and_doubles_nothing(on_site):
    aoki = on_site("Photos").start()
    page, sent = aoki.page, []
    aoki.go_to("2-1")
    aoki.finds("cap", "broken")
    for index, name in enumerate("abc"):
        page.locator("#recorded input").set_input_files(photo(f"{name}.jpg", 40 + index))
        expect(page.get_by_alt_text(f"{name}.jpg")).to_be_visible()

    def lose_the_second_answer(route):
        sent.extend(re.findall(rb'"name":"(\w)\.jpg"', route.request.post_data_buffer))
        if len(sent) < 2:
            return route.continue_()
        if len(sent) == 2:
            assert route.fetch().ok
        return route.abort()

    page.route("**/field/items/", lose_the_second_answer)
    with page.expect_event("requestfailed", lambda request: "items" in request.url):
        aoki.signal(True)
    expect(page.locator("#unsent")).to_have_text("2 unsentNo signal")
    [inspection] = new_inspections(page, aoki.slope)
    assert re.findall(r'alt="Cap: Broken · (\w)', page.request.get(inspection).text()) == ["a", "b"]

    page.unroute_all(behavior="ignoreErrors")
    page.reload()
    aoki.has_sent_all()
    assert re.findall(r'alt="Cap: Broken · (\w)', page.request.get(inspection).text()) == [*"abc"]
    aoki.tap("Undo")
    expect(page.get_by_alt_text("c.jpg")).to_have_count(0)
    aoki.has_sent_all()
    assert re.findall(r'alt="Cap: Broken · (\w)', page.request.get(inspection).text()) == ["a", "b"]


def test_offline_work_outlasts_an_expired_sign_in_and_is_never_sent_as_another(on_site):
    aoki = on_site("Expiry").start()
    page = aoki.page
    aoki.go_to("2-1")
    aoki.passes("2-1")
    page.context.clear_cookies()
    aoki.signal(True)
    expect(page.locator("#notices")).to_contain_text("You are signed out")
    aoki.passes("2-2")
    expect(aoki.unsent).to_have_text("2 unsent")

    aoki.tap("Sign in")
    sign_in(page, "baba@org1.example", PASSWORD)
    expect(page.locator("#notices")).to_contain_text(
        "Another member's unsent records on this phone: 2"
    )
    expect(page.get_by_text("Take a site along")).to_be_visible()
    assert new_inspections(page, aoki.slope) == []

    page.context.clear_cookies()
    page.reload()
    aoki.tap("Sign in")
    sign_in(page, "aoki@org1.example", PASSWORD)
    expect(page.get_by_role("main")).to_contain_text("aoki@org1.example")
    aoki.has_sent_all()
    [inspection] = new_inspections(page, aoki.slope)
    page.goto(inspection)
    expect(page.get_by_role("main")).to_contain_text("aoki@org1.example")
    expect(page.locator("#progress")).to_contain_text("2 of 6 recorded")


def test_two_phones_offline_on_one_site_keep_both_records_until_a_person_settles(
    on_site, slopes, open_page
):
    aoki, baba = on_site("Shared").start(), on_site("Shared", "baba").start()
    baba.go_to("2-1")
    baba.finds("cap", "broken")
    aoki.go_to("2-1")
    aoki.passes("2-1")
    aoki.passes("2-2")
    aoki.submit()
    for each in (aoki, baba):
        each.signal(True)
        each.has_sent_all()
    expect(baba.left).to_have_text("4 left")
    baba.submit()
    expect(baba.page.locator("#standing")).to_contain_text("Submitted")
    disputed = on_the_server(baba.page, baba.slope)["2-1"]
    assert (disputed["condition"], len(disputed["last"])) == ("action", 1)

    chief = signed_in(open_page, slopes.url, "chief")
    chief.get_by_role("link", name="Settle").click()
    chief.get_by_label("1. aoki").check()
    chief.get_by_label("Reason").fill("The broken cap is on the next slope")
    chief.get_by_role("button", name="Settle").click()
    expect(chief.get_by_role("heading", level=1)).to_contain_text("Sound")


def test_an_offline_record_that_is_refused_stays_with_its_cause_through_an_update(on_site):
    aoki = on_site("Refusal")
    page, today = aoki.page, datetime.now(ZoneInfo("Asia/Tokyo"))
    page.clock.set_fixed_time(today + timedelta(days=400))
    aoki.start()
    aoki.go_to("2-1")
    aoki.passes("2-1")
    aoki.submit()
    aoki.signal(True)
    expect(page.locator("#notices")).to_contain_text("Not taken by the server: 1")

    # A worker under another address is installed as a new release is.
    page.reload()
    page.evaluate("navigator.serviceWorker.register('/field/worker.js?next').then(() => {})")
    expect(page.locator("#notices")).to_contain_text("A new version")
    with page.expect_event("load"):
        aoki.tap("Reload")
    # The app goes back to its own address, and that notice moves the buttons below it.
    expect(page.locator("#notices")).to_contain_text("A new version")
    aoki.tap("Show")
    expect(page.locator("#queue")).to_contain_text("This date is in the future.")
    expect(aoki.unsent).to_have_text("2 unsent")
    aoki.tap("Edit details")
    page.get_by_label("Inspected on").fill(str(today.date()))
    aoki.tap("Save")
    expect(page.locator("#standing")).to_contain_text("Submitted")
    assert on_the_server(page, aoki.slope)["2-1"]["last"][0]["on"] == str(today.date())


def test_a_full_phone_says_so_offline_and_still_sends_what_it_had(slopes, open_page):
    page = signed_in(open_page, slopes.url, "aoki")
    quota = {"origin": slopes.url, "quotaSize": 2 * 2**20}
    devtools = page.context.new_cdp_session(page)
    devtools.send("Storage.overrideQuotaForOrigin", quota)
    aoki = Inspector(page, slopes.ids["Full"]).take_along().start()
    aoki.signal(False)
    aoki.go_to("2-1")
    aoki.passes("2-1")
    # The browser asks for the quota again only once the 2 MB that it knows of run out.
    devtools.send("Storage.overrideQuotaForOrigin", quota | {"quotaSize": 1})
    large = photo("large.jpg")
    large["buffer"] += random.Random(0).randbytes(3 * 2**20)
    page.locator("[name=photos]").set_input_files(large)
    expect(page.get_by_role("alert")).to_contain_text("the phone is full")
    expect(page.get_by_alt_text("large.jpg")).to_have_count(0)
    expect(aoki.unsent).to_have_text("1 unsent")
    aoki.signal(True)
    aoki.has_sent_all()
    [draft] = new_inspections(page, aoki.slope)
    assert "1 of 6 recorded" in page.request.get(draft).text()


def test_jack_readings_taken_offline_warn_before_the_limit_and_are_graded(on_site):
    aoki = on_site("Jack").start()
    page, readings = aoki.page, jack_readings(450)
    aoki.go_to("2-1")
    aoki.tap("Jack test")
    load, warning = page.get_by_label("Load (kN)"), page.locator("#jack-warning")
    # P_M is 0.9 × 4 × 156 = 561.6 kN, and 90% of it 505.44 kN.
    for typed, said in (("505.4", ""), ("505.5", "Only 56.1 kN to the limit of 561.6 kN.")):
        load.fill(typed)
        expect(warning).to_have_text(said)
    load.fill("561.6")
    expect(warning).to_contain_text("Stop")
    for count, reading in enumerate(readings, 1):
        load.fill(str(reading["load_kn"]))
        page.get_by_label("Displacement (mm)").fill(str(reading["displacement_mm"]))
        page.keyboard.press("Enter")
        expect(page.locator(".curve circle")).to_have_count(count)
        if count == 1:
            page.get_by_label("Gripping method").select_option("stub")
            page.get_by_label("Outcome").select_option("slipped")
    page.reload()
    expect(page.get_by_label("Gripping method")).to_have_value("stub")
    expect(page.get_by_label("Outcome")).to_have_value("slipped")
    page.get_by_label("Outcome").select_option("")
    expect(aoki.unsent).to_have_text("1 unsent")
    aoki.tap("End the test")
    aoki.is_at("2-1")
    aoki.submit()
    aoki.signal(True)
    aoki.has_sent_all()
    assert on_the_server(page, aoki.slope)["2-1"]["force_kn"] == pytest.approx(450, rel=0.01)


FORGET_WHAT_A_CLEAN_LOOK_GIVES = """async () => {
  const { writing } = await import("/static/field/store.js");
  await writing(async (db) => {
    for (const site of await db.all("sites")) {
      for (const anchor of site.anchors) delete anchor.condition_if_clean;
      await db.put("sites", site);
    }
  });
}"""


def test_the_face_shows_nothing_as_sound_that_the_server_would_not(on_site):
    aoki = on_site("Shown").start()
    page = aoki.page

    def shows(conditions):
        page.goto(f"/field/#/sites/{aoki.slope['id']}")
        for number, condition in conditions.items():
            glyph = page.locator(f".cell[href$='/{aoki.slope[number]}'] .glyph")
            expect(glyph).to_have_class(f"glyph {condition}")

    aoki.go_to("1-2")
    aoki.tap("Jack test")
    page.get_by_label("Load (kN)").fill("530")
    page.get_by_label("Displacement (mm)").fill("3")
    page.keyboard.press("Enter")
    page.get_by_label("Lift-off force (kN)").fill("520")
    aoki.tap("End the test")
    aoki.is_at("1-2")
    for number in ("1-1", "1-2", "2-1", "2-2"):
        aoki.go_to(number)
        aoki.passes(number)
    # Old grease under an opaque cap, a typed force, stage IV, and an anchor never inspected.
    expected = {"1-1": "monitor", "1-2": "unknown", "2-1": "urgent", "2-2": "sound"}
    shows(expected)
    aoki.submit()
    aoki.start()
    shows(expected)
    page.evaluate(FORGET_WHAT_A_CLEAN_LOOK_GIVES)
    page.reload()
    shows(expected)
    aoki.signal(True)
    shows(expected | {"1-2": "action"})


def test_offline_days_keep_their_dates_and_a_discarded_draft_is_sent_again(on_site):
    aoki = on_site("Days").start()
    page = aoki.page
    aoki.signal(True)
    aoki.go_to("2-1")
    aoki.passes("2-1")
    aoki.has_sent_all()
    [draft] = new_inspections(page, aoki.slope)
    page.goto(draft)
    with page.expect_navigation():
        aoki.tap("Discard")
    aoki.go_to("2-2")
    aoki.passes("2-2")
    aoki.tap("Send the records again")
    expect(page.locator("#notices")).to_be_empty()
    aoki.has_sent_all()

    aoki.signal(False)
    tomorrow = datetime.now(ZoneInfo("Asia/Tokyo")) + timedelta(days=1)
    page.clock.set_fixed_time(tomorrow)
    aoki.tap("Face")
    aoki.tap("Submit it and go on today")
    expect(page.locator("#standing")).to_contain_text(str(tomorrow.date()))
    expect(aoki.left).to_have_text("4 left")
    aoki.signal(True)
    aoki.has_sent_all()
    anchors = on_the_server(page, aoki.slope)
    assert [anchors[each]["condition"] for each in ("2-1", "2-2")] == ["sound", "sound"]


def test_drone_photos_are_sent_one_by_one(slopes, open_page):
    page = signed_in(open_page, slopes.url, "aoki")
    page.goto(f"/sites/{slopes.ids['Drone']['id']}/photos/")
    page.set_input_files("#photos", [photo("1-2.JPG"), photo("DJI_7.JPG"), photo("2-3_b.JPG")])
    page.get_by_role("button", name="Add the photos").click()
    expect(page.locator("#tally")).to_have_text("Stored 2 / 3 · Not stored 1")
    expect(page.locator("#results li").first).to_contain_text("DJI_7.JPG")


def test_a_crack_in_the_ground_is_recorded_offline_with_its_photo(on_site):
    aoki = on_site("Ground").start()
    page = aoki.page
    page.locator("#slope-link").click()
    aoki.tap("Add a slope finding")
    page.get_by_label("Width, step or depth (mm)").fill("20")
    page.get_by_label("Place").fill("Above the crest")
    aoki.tap("Save")
    page.locator("#recorded input[type=file]").set_input_files(photo("crack.jpg"))
    expect(page.get_by_alt_text("crack.jpg")).to_be_visible()
    aoki.tap("The rest of the slope is sound")
    expect(page.locator("#slope-link")).to_contain_text("Ground: Crack 20 mm")
    aoki.submit()
    aoki.signal(True)
    aoki.has_sent_all()
    [inspection] = new_inspections(page, aoki.slope)
    assert 'alt="crack.jpg"' in page.request.get(inspection).text()
    assert "Above the crest" in page.request.get(f"/sites/{aoki.slope['id']}/").text()
