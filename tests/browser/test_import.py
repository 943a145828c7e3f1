import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download, fits_the_screen, import_file
from tests.estate import SAMPLES, pdf_text

pytestmark = pytest.mark.processes


def test_from_old_ledgers_to_the_map(karte, open_page, tmp_path):
    page = open_page(karte.serve(), width=360)
    create_owner(page)
    import_file(page, "anchors", SAMPLES / "messy/ledger_merged.xlsx")
    expect(page.locator("#job")).to_contain_text("2 new")

    strange = tmp_path / "調書.csv"
    strange.write_text("調書\n工区,孔番,緊張,北,東\n桜沢のり面,2,100,35.5,139.25\n", "cp932")
    page.goto("/import/")
    page.set_input_files("[name=file]", strange)
    page.get_by_role("button", name="Check the file").click()
    page.get_by_role("link", name="Choose the columns").click()
    meanings = ("Site", "Anchor number", "Design force", "Latitude", "Longitude")
    for letter, meaning in zip("ABCDE", meanings, strict=True):
        page.get_by_label(f"{letter} Read as").select_option(label=meaning)
    page.get_by_label("C Unit").select_option("tf")
    assert fits_the_screen(page)
    page.get_by_role("button", name="Check the file").click()
    expect(page.locator("#job")).to_contain_text("1050.0 → 980.665")
    assert fits_the_screen(page)
    page.get_by_role("button", name="Import now").click()
    expect(page.locator("#job .alert-success")).to_contain_text("1 changed")

    page.goto("/map/")
    expect(page.locator("#map .prefecture")).to_have_count(47)
    page.get_by_role("button", name="桜沢のり面 Not inspected").click()
    assert fits_the_screen(page)
    # By keyboard: the map pans to fit the popup, and a click meanwhile can land beside it.
    page.locator("#map").get_by_role("link", name="桜沢のり面").press("Enter")
    expect(page).to_have_url(re.compile(r"/sites/\d+/"))

    logger = SAMPLES / "logger_toa5.dat"
    channel = ("--site", "桜沢のり面", "--channel", "Load_1=2", "--temperature", "Load_1=Temp_1")
    assert "3 new" in karte.run("import", "loadcells", logger, *channel).stdout
    page.goto("/imported/")
    with page.expect_download() as started:
        page.get_by_role("link", name=logger.name).click()
    assert started.value.path().read_bytes() == logger.read_bytes()

    features = json.loads(karte.run("export", "anchors", "--format", "geojson").stdout)["features"]
    assert [(each["properties"]["design_force_kn"], each["geometry"]) for each in features] == [
        (383.8, None),
        (980.665, {"type": "Point", "coordinates": [139.25, 35.5]}),
    ]


def test_from_first_run_through_one_wide_workbook_to_a_report(karte, open_page):
    page = open_page(karte.serve(), width=360, locale="ja")
    create_owner(page)
    page.goto("/import/")
    page.set_input_files("[name=file]", SAMPLES.parent / "cases/files/a1_wide.xlsx")
    page.get_by_role("button", name="ファイルを確認").click()
    expect(page.get_by_role("cell", name="580")).to_have_attribute(
        "title", "読み取り: リフトオフ力"
    )
    assert fits_the_screen(page)
    page.get_by_role("button", name="取り込む").click()
    page.get_by_role("link", name="箇所一覧へ").click()
    page.get_by_role("link", name="試験のり面").click()
    expect(page.locator(".face a", has_text="1-2 緊急措置")).to_be_visible()
    page.get_by_role("button", name="点検報告書（PDF）").click()
    report = pdf_text(download(page))
    assert [each for each in ("試験のり面", "緊急措置", "580") if each not in report] == []
