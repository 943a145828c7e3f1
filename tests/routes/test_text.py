"""What every page says: in the reader's language, with users' text as text."""

import re
from html.parser import HTMLParser

import pytest

from tests.routes.world import World

pytestmark = pytest.mark.django_db

# Names, formats, units and commands that are the same in Japanese.
SAME_IN_JAPANESE = re.compile(
    r"…\w{4}|"  # the random ending of a token
    r"Anchor Karte|English|Excel|GeoJSON|WebP|\S+@\S+|https?://\S+|(?:photos|forms|papers)/\S+|[A-Z0-9]{2,}\w*|min|max|sin|cos|tan|exp|log"
)


class Visible(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.texts, self.tags, self._in_code = [], set(), False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self._in_code = tag in ("code", "script", "sub")
        read_out = ("placeholder", "aria-label", "title", "alt", "data-confirm")
        self.texts += [value for name, value in attributes if name in read_out and value]

    def handle_endtag(self, tag):
        self._in_code = False

    def handle_data(self, data):
        if not self._in_code:
            self.texts.append(data)


def test_japanese_pages_have_no_english():
    for name, html in World(language="ja").pages():
        text = SAME_IN_JAPANESE.sub(" ", " ".join(Visible(html).texts))
        assert re.findall(r"[A-Za-z]{3,}", text) == [], name


def test_english_pages_have_no_japanese_no_inline_code_and_nothing_from_elsewhere():
    for name, html in World(language="en").pages():
        text = " ".join(Visible(html).texts).replace("日本語", "")
        assert re.findall(r"[ぁ-ヿ一-鿿]+", text) == [], name
        assert not re.search(r'(src|href)="(https?:)?//', html), name
        assert not re.search(r"<style|<script>| style=| on[a-z]+=", html), name


def test_markup_in_any_text_stays_text():
    markup = "\"'><blink>&amp;"
    showing = []
    for name, html in World(markup).pages():
        page = Visible(html)
        assert "blink" not in page.tags, name
        showing += [name] if markup in " ".join(page.texts) else []
    assert {"home", "site", "anchor", "history", "inspection", "notices"} <= set(showing)
