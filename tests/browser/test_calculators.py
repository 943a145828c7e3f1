import pytest
from playwright.sync_api import expect

from tests.browser.steps import create_owner, download, fits_the_screen, import_file
from tests.estate import pdf_text

pytestmark = pytest.mark.processes

PASTE = """(cells) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", cells);
  document.activeElement.dispatchEvent(
    new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_from_a_published_example_to_a_signed_sheet(karte, open_page):
    page = open_page(karte.serve(), locale="ja")
    create_owner(page)
    import_file(page, "anchors")
    page.goto("/sites/")
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="新しい計算").click()
    page.get_by_role("link", name="吊下げ設備の一括照査").click()
    page.get_by_role("button", name="文献の計算例を読み込む").click()
    result, anchors = page.locator("#live"), page.get_by_label("1吊り点当りの本数")
    expect(result).to_contain_text("7,180.")

    anchors.fill("0")
    expect(anchors).to_have_accessible_description("0より大きい値を入力してください")
    expect(result).not_to_contain_text("7,180.")
    anchors.fill("4")
    expect(result).to_contain_text("14,361.")
    expect(result.get_by_role("status")).to_contain_text("NG")
    expect(anchors).to_have_accessible_description("")

    page.get_by_role("button", name="行を追加").click()
    expect(page.locator("[name='parts.2.weight_n']")).to_be_focused()
    page.evaluate(PASTE, "1,000\t0\t0\t0\r\n2,000\t0\t0\t0\r\n")
    expect(result).to_contain_text("30,458.6 N")
    page.get_by_role("button", name="付帯設備・支持部材 3 を削除").click()
    expect(result).to_contain_text("29,458.6 N")
    page.locator("[data-fills='in-backup.importance']").select_option("1.2")
    expect(page.locator("[name='backup.importance']")).to_have_value("1.2")

    page.set_viewport_size({"width": 360, "height": 800})
    assert fits_the_screen(page)
    page.get_by_label("件名").fill("情報板")
    page.get_by_role("button", name="計算書を保存").click()
    page.get_by_role("link", name="桜沢のり面").click()
    page.get_by_role("link", name="吊下げ設備の一括照査 · 情報板").click()
    assert fits_the_screen(page)
    page.get_by_role("button", name="印刷（PDF）").click()
    text = pdf_text(download(page))
    assert [
        each for each in ("桜沢のり面情報板", "29,458.6N", "NG", "土木学会：") if each not in text
    ] == []
