"""Folding the many ways to type the same Japanese text.

NFKC is applied to chosen characters only: on a whole string it turns ① into 1, 10² into 102
and the old forms of kanji in names into new ones.
"""

import re
import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | _INVISIBLE
_NARROW_BUT_BRACKETS = {code: to for code, to in _NARROW.items() if chr(code) not in "（）［］｛｝"}
_KANA = re.compile("[\uff61-\uff9f]+|[ぁ-ヿ][\u3099\u309a\uff9e\uff9f]")
# ー is a dash except after kana, where it is a long vowel.
_DASH = re.compile("[\u2010-\u2015\u2212\u2500\u2501\u2043\ufe58\ufe63]|(?<![ぁ-ヿ])ー")
_SPACE_NOT_BETWEEN_DIGITS = re.compile("(?<![0-9]) | (?![0-9])")
_LONE_DASH = re.compile("[-ー]+")


def _fold(text: str, table: dict[int, int | None]) -> str:
    if not text.isascii():
        text = _KANA.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text.translate(table))
    return " ".join(text.split())


def fold_name(text: str) -> str:
    """One line, with narrow letters and wide kana. Brackets and dashes stay as typed."""
    return _fold(text, _NARROW_BUT_BRACKETS)


def fold_code(text: str) -> str:
    """As a name, with brackets and dashes folded too."""
    folded = _fold(text, _NARROW)
    return folded if folded.isascii() else _DASH.sub("-", folded)


def match_key(text: str) -> str:
    """Fold width, case, spaces and dashes. Databases store the result, so it must not change.

    A space between digits stays, or "1 12" would be "11 2".
    """
    return _SPACE_NOT_BETWEEN_DIGITS.sub("", fold_code(text)).casefold()


def is_dash(folded: str) -> bool:
    return _LONE_DASH.fullmatch(folded) is not None
