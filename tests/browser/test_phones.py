"""A day's work moves to another phone, and the first is wiped."""

import pytest
import segno
from playwright.sync_api import expect

from tests.field.inspector import Inspector, new_inspections, on_the_server, photo, signed_in

pytestmark = [pytest.mark.processes, pytest.mark.xdist_group("slopes")]

# Chromium on Linux has neither a camera nor a detector.
CAMERA = """
window.inView = [];
window.BarcodeDetector = class {
  static getSupportedFormats = async () => ["qr_code"];
  detect = async () => inView.map((rawValue) => ({ rawValue }));
};
navigator.mediaDevices.getUserMedia = async () => {
  const canvas = document.createElement("canvas");
  setInterval(() => canvas.getContext("2d").fillRect(0, 0, 9, 9), 50);
  return (window.camera = canvas.captureStream());
};
"""


# It films `label` askew, on grey, and from a moving hand: no decoder reads every still frame.
CAMERA_ALONE = """
delete window.BarcodeDetector;
window.label = new Image();
navigator.mediaDevices.getUserMedia = async () => {
  const canvas = Object.assign(document.createElement("canvas"), { width: 480, height: 640 });
  const context = canvas.getContext("2d");
  setInterval(() => {
    context.reset();
    context.fillStyle = "#887";
    context.fillRect(0, 0, 480, 640);
    const sway = Math.sin(performance.now() / 700);
    context.setTransform(0.95, 0.25 * sway, -0.2 * sway, 0.9, 150 + 9 * sway, 160);
    context.drawImage(label, 0, 0);
  }, 50);
  return canvas.captureStream();
};
"""


def test_a_label_is_read_offline_without_a_detector(slopes, open_page):
    slope = slopes.ids["Shown"]
    inspector = Inspector(signed_in(open_page, slopes.url, "aoki"), slope)
    inspector.page.add_init_script(CAMERA_ALONE)
    inspector.take_along().signal(False)
    inspector.page.reload()
    inspector.tap("Scan a label")
    code = segno.make_qr(f"{slopes.url}/field/#/anchors/{slope['2-3']}", error="q")
    inspector.page.evaluate("url => label.src = url", code.png_data_uri(scale=5))
    inspector.is_at("2-3")


def test_work_saved_to_a_file_arrives_once_and_the_lost_phone_is_wiped(slopes, open_page):
    slope = slopes.ids["Lost"]
    first, second = (Inspector(signed_in(open_page, slopes.url, "baba"), slope) for _ in "12")
    page = first.page
    page.add_init_script(CAMERA)
    with page.expect_response("**/field/phone/") as contact:
        first.take_along().start()
    assert contact.value.json() == {"wipe": False}
    first.signal(False)
    page.goto("/field/#/")
    expect(page.locator("#storage")).to_contain_text("home screen")
    first.tap("Scan a label")
    page.evaluate("inView = ['https://shop.example/']")
    expect(page.get_by_role("dialog")).to_contain_text("not an anchor's label")
    page.evaluate("url => inView = [url]", f"{slopes.url}/field/#/anchors/{slope['2-1']}")
    first.is_at("2-1")
    assert not page.evaluate("camera.active")
    first.finds("cap", "broken")
    page.locator("#recorded input").set_input_files(photo("a.jpg"))
    expect(first.unsent).to_have_text("2 unsent")
    first.submit()
    first.unsent.click()
    with page.expect_download() as download:
        first.tap("Save all to a file")

    owner = signed_in(open_page, slopes.url, "chief")
    owner.goto("/members/")
    owner.get_by_role("link", name="baba@").click()
    # The last to make contact is listed first.
    owner.get_by_role("button", name="Wipe at its next contact").first.click()

    second.take_along().unsent.click()
    sending = second.page.expect_response("**/field/items/")
    with sending, second.page.expect_event("dialog") as dialog:
        second.page.locator("#load").set_input_files(download.value.path())
    assert dialog.value.message == "Records loaded: 3"
    second.has_sent_all()

    first.signal(True)
    expect(page.locator("#notices")).to_contain_text("Sign in to take a site along")
    page.goto("/field/#/")
    expect(page.locator("#screen")).not_to_contain_text("Lost")
    assert page.request.get("/field/session/", max_redirects=0).status == 302
    assert on_the_server(owner, slope)["2-1"]["condition"] == "action"
    [inspection] = new_inspections(owner, slope)
    assert owner.request.get(inspection).text().count('alt="Cap: Broken') == 1

    page.add_init_script("delete Array.prototype.toSorted")
    page.reload()
    expect(page.locator("#screen")).to_contain_text("too old")
