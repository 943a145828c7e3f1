"""Which column a header's words name, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from .columns import NUMERIC, POSITIONS, Column
from .folding import fold_code
from .units import KNOWN_UNITS, fold_unit

LONGEST_HEADER = 100

_NOISE = re.compile(r"[-\s_.,:・/*※φ()\[\]【】〔〕]")
_BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
_UNIT_AT_END = re.compile(
    "(.+?)[ _/,]?({})".format("|".join(map(re.escape, sorted(KNOWN_UNITS - {"段", "列"}))))
)
_HINT = re.compile(
    r"必須|任意|required|optional|西暦|和暦|年月日|[ymd]{2,4}([-/.]?[ymd]{1,4})+"
    r"|wgs84|jgd20\d\d|世界測地系|(10|十)進[数法]?|度分秒|dms|-"
)
_BOTH_AXES = ("緯度経度", "経緯度", "座標", "位置座標", "latlon", "latlng", "latlong")
_BOTH_AXES_IN_FULL = ("latitudelongitude", "coordinates")


class Heading(NamedTuple):
    column: Column
    unit: str = ""
    both_axes: bool = False
    borrowed: bool = False  # the unit stands over a neighbour, and may not be meant for this column


def name_key(text: str) -> str:
    return _NOISE.sub("", _plain(text))


def split_unit(text: str) -> tuple[str, str]:
    """設計荷重（ｔｆ） as its words and its unit. Hints such as (必須) are dropped."""
    words, unit = _plain(text), ""
    for found in _BRACKETED.finditer(words):
        inside = fold_unit(found[1])
        if inside in KNOWN_UNITS:
            unit = found[1].strip()
        if inside in KNOWN_UNITS or _HINT.fullmatch(inside):
            words = words.replace(found[0], "")
    if fold_unit(words) in KNOWN_UNITS - {"段", "列"}:
        return "", words.strip()
    return words.strip(), unit


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", fold_code(text).replace("º", "°")).casefold()


class Vocabulary:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.required = [column for column in columns if column.required and not column.ignored]
        # What our own writers put, so it needs no guessing.
        self._exact = {
            column.header(language): Heading(column, column.unit)
            for language in ("en", "ja", None)
            for column in columns
        }
        self._names: dict[str, Heading] = {}
        for column in columns:
            if column.kind == "latitude":
                both = Heading(column, both_axes=True)
                self._names |= dict.fromkeys(_BOTH_AXES + _BOTH_AXES_IN_FULL, both)
        # Later entries win: a column's own names outrank another's synonyms.
        for column in columns:
            for synonym in column.synonyms:
                self._names[name_key(synonym)] = Heading(column, split_unit(synonym)[1])
        for column in columns:
            self._names |= {name_key(name): Heading(column) for name in (column.en, column.ja)}
            self._names[name_key(column.key)] = Heading(column)
        self._names.pop("", None)

    def knows(self, text: str) -> bool:
        return self.find(text) is not None

    def find(self, text: str) -> Heading | None:
        if len(text) > LONGEST_HEADER:
            return None
        if text in self._exact:
            return self._exact[text]
        words, unit = split_unit(text)
        if heading := self._names.get(name_key(words)):
            return heading._replace(unit=unit or heading.unit)
        return self._names.get(name_key(text)) or self._loosely(words, unit)

    def joined(self, upper: str, lower: str) -> Heading | None:
        """アンカー力 over 設計 is アンカー力設計 or 設計アンカー力."""
        return self._names.get(name_key(upper + lower)) or self._names.get(name_key(lower + upper))

    def _loosely(self, words: str, unit: str) -> Heading | None:
        if found := _BRACKETED.search(words):
            outside = words.replace(found[0], "")
            if heading := self.joined(outside, found[1]):
                return heading._replace(unit=unit)
            # Latin letters after a quantity are a unit, even one that we cannot convert.
            if not unit and re.fullmatch(r"[a-z°/^2]{1,7}", found[1]):
                return self._quantity(outside, found[1])
        found = None if unit else _UNIT_AT_END.fullmatch(words)
        return self._quantity(found[1], found[2]) if found else None

    def _quantity(self, words: str, unit: str) -> Heading | None:
        heading = self._names.get(name_key(words))
        if heading and heading.column.kind in NUMERIC + POSITIONS:
            return heading._replace(unit=unit)
        return None
