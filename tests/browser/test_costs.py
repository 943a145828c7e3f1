import pytest
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download, fits_the_screen
from tests.estate import SAMPLES, pdf_text

pytestmark = pytest.mark.processes


def test_from_a_site_to_the_committee_paper(karte, open_page):
    page = open_page(karte.serve(), locale="ja")
    create_owner(page)
    karte.run("import", "anchors", SAMPLES / "anchors.csv")

    page.get_by_role("button", name="コスト", exact=True).click()
    page.get_by_role("link", name="単価表").click()
    page.get_by_role("link", name="単価表を作成").click()
    page.get_by_label("件名").fill("県の単価")
    page.get_by_label("足場・仮設").fill("120000")
    page.get_by_role("button", name="保存").click()

    page.goto("/sites/")
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="コスト比較").click()
    page.get_by_role("link", name="シナリオを作成").click()
    page.get_by_label("件名").fill("頭部グレードの選定")
    page.get_by_text("不確実性", exact=True).click()
    page.get_by_label("割引率: 下限").fill("1")
    page.get_by_label("割引率: 上限").fill("6")
    page.get_by_role("button", name="計算して保存").click()
    expect(page.locator(".verdict")).to_contain_text("Cグレード（透明キャップ）が最も安く")
    verdict = page.locator(".verdict").inner_text()
    page.set_viewport_size({"width": 360, "height": 800})
    assert fits_the_screen(page)

    page.get_by_role("button", name="委員会資料（PDF）").click()
    paper = pdf_text(download(page))
    expected = (
        verdict,
        "桜沢のり面",
        "県の単価",
        "120,000",
        "最安となる確率",
        "交通規制：単価が未入力",
    )
    assert [each for each in expected if "".join(each.split()) not in paper] == []
