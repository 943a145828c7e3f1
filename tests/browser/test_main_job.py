import json
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download, fits_the_screen, import_file, sign_in
from tests.estate import pdf_text, picture

pytestmark = pytest.mark.processes


def test_from_a_ledger_to_the_report(karte, open_page):
    page = open_page(karte.serve(), locale="ja")
    create_owner(page)
    expect(page.get_by_text("まずアンカーを登録します")).to_be_visible()
    for kind in ("anchors", "findings", "liftoffs"):
        import_file(page, kind)

    page.get_by_role("link", name="箇所一覧へ").click()
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="点検を始める").click()
    page.get_by_role("button", name="開始").click()
    page.locator(".line").first.get_by_role("button", name="異常なし").click()
    expect(page.locator("#progress")).to_contain_text("残り39本")
    page.locator(".line").nth(3).get_by_role("link", name="詳細入力").click()
    form = page.locator("form.line")
    form.get_by_role("group", name="グリース", exact=True).get_by_label("赤褐色").check()
    form.get_by_label("色相").fill("4.5")
    form.get_by_text("アンカー力調査", exact=True).click()
    form.get_by_label("リフトオフ力").fill("520")
    photo = {"name": "頭部.jpg", "mimeType": "image/jpeg", "buffer": picture().read()}
    form.get_by_label("写真").set_input_files(photo)
    form.get_by_role("button", name="保存").click()
    expect(page.locator(".line").nth(3)).to_contain_text("赤褐色（色相 4.5）")
    expect(page.get_by_alt_text("頭部.jpg")).to_be_visible()
    page.get_by_role("button", name="残りをすべて異常なしにする").click()
    expect(page.locator("#progress")).to_contain_text("残り0本")
    page.get_by_role("button", name="提出").click()

    page.locator(".face a", has_text="1-4 早期措置").click()
    expect(page.locator("#reasons")).to_contain_text("グリース交換")
    # (520 − 448.1) kN × 5 m / (394.8 × 0.195) = 4.67 mm
    expect(page.locator("#retension")).to_contain_text("4.7 mm 減調整 · ナット調整")
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="コスト比較").click()
    expect(page.get_by_text("¥6,246,800").first).to_be_visible()  # 15,617 × 40 anchors × 10
    page.get_by_role("button", name="比較表（PDF）").click()
    assert "¥6,246,800" in pdf_text(download(page))

    page.goto("/sites/")
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("button", name="点検報告書（PDF）").click()
    report = pdf_text(download(page))
    assert [
        each for each in ("点検報告書", "赤褐色（色相4.5）", "頭部.jpg") if each not in report
    ] == []
    assert any("緊急措置" in each["Subject"] for each in karte.mails())


def test_the_demo_is_a_whole_estate_that_fits_a_phone(karte, open_page):
    page = open_page(karte.serve("--demo"), width=360)
    sign_in(page, *re.search(r"Sign in as (\S+) with the password (\S+)", karte.printed).groups())
    expect(page.get_by_text("Every site, anchor and record in it is made up")).to_be_visible()
    expect(page.locator(".overdue").first).to_be_visible()
    lists = ["/", "/sites/", "/anchors/", "/inspections/", "/schedule/", "/costs/", "/history/"]
    records = [
        "/sites/1/",
        "/anchors/15/",
        "/inspections/1/",
        "/inspections/1/anchors/1/",
        "/import/",
    ]
    for url in (*lists, *records):
        assert page.goto(url).ok
        assert fits_the_screen(page), url

    anchors = json.loads(karte.run("export", "anchors", "--format", "json").stdout)
    assert 1400 < len(anchors) < 1600
    variety = {
        key: len(Counter(each[key] for each in anchors)) for key in ("site", "condition", "head")
    }
    assert variety == {"site": 12, "condition": 5, "head": 7}
