"""A page of the manual as HTML, in the reader's language where it has been translated."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

FOLDER: Path = settings.KARTE_DOCS_DIR
# These are written for users, in both languages. The rest are reached by their links.
CONTENTS = ("guide", "walkthrough", "rules", "files", "glossary")

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_TO_A_PAGE = re.compile(r"(?:\.\./|ja/)?([a-z-]+)\.md(#.*)?")


class Page(NamedTuple):
    name: str
    language: str
    title: str
    html: SafeString


def find_page(name: str, language: str) -> Page | None:
    for folder, written_in in ((FOLDER / language, language), (FOLDER, "en")):
        if (path := folder / f"{name}.md").is_file():
            return _rendered(path, written_in)
    return None


@cache
def _rendered(path: Path, language: str) -> Page:
    tokens = _MARKDOWN.parse(path.read_text(encoding="utf-8"))
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", anchor_of(following.content))
        elif token.type == "table_open":
            token.attrs |= {"class": "table", "tabindex": "0"}
        elif token.type == "fence":
            token.attrSet("tabindex", "0")
        elif token.type in ("th_open", "td_open"):
            token.attrs.clear()  # An alignment is an inline style, which pages may not have.
        for child in following.children or ():
            _point_at_the_server(child)
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return Page(path.stem, language, tokens[1].content, mark_safe(html))


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link serves in both places."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _point_at_the_server(token: Token) -> None:
    if token.type == "image":
        token.attrSet("src", reverse("help-image", args=[Path(str(token.attrs["src"])).stem]))
    elif token.type == "link_open":
        address = str(token.attrs["href"])
        if found := _TO_A_PAGE.fullmatch(address):
            token.attrSet("href", reverse("help-page", args=[found[1]]) + (found[2] or ""))
        elif not address.startswith(("#", "https://")):
            token.attrs.clear()  # A source file, which is not served.
