import re
from urllib.parse import unquote

import pytest

from anchors_mgmt.manual.pages import CONTENTS, FOLDER, anchor_of

PAGES = [*FOLDER.rglob("*.md"), *FOLDER.parent.glob("*.md")]


def headings(path):
    text = re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    return re.findall(r"^(#+) (.*)", text, re.MULTILINE)


def test_every_link_leads_to_a_file_and_its_heading():
    broken = []
    for page in PAGES:
        for link in re.findall(r"]\((?!https://)([^)\s]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (
                anchor and anchor not in {anchor_of(title) for _, title in headings(target)}
            ):
                broken.append((page.name, link))
    assert broken == []


@pytest.mark.parametrize("name", CONTENTS)
def test_a_translation_has_the_sections_and_percentages_of_its_original(name):
    def outline(path):
        shares = re.findall(r"([\d.]+)[%％]", path.read_text(encoding="utf-8"))
        return [level for level, _ in headings(path)], sorted(shares)

    assert outline(FOLDER / "ja" / f"{name}.md") == outline(FOLDER / f"{name}.md")


def test_help_is_in_the_readers_language_with_its_pictures_and_links(estate):
    client = estate.client("viewer", language="ja")
    page = client.get("/help/walkthrough/").text
    assert '<h2 id="1-記録を取り込む">' in page
    assert 'href="/help/rules/#判定"' in unquote(page)
    image = client.get(re.search(r'<img src="([^"]+)"', page)[1])
    assert b"".join(image.streaming_content).startswith(b"\x89PNG")


def test_an_untranslated_page_says_so_and_an_unknown_one_is_not_found(estate):
    client = estate.client("viewer", language="ja")
    assert "英語版のみ" in client.get("/help/slopes/").text
    assert client.get("/help/nothing/").status_code == 404
    assert client.get("/help/images/nothing.png").status_code == 404
