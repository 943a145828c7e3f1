"""Which column a header's words name, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from .columns import NUMERIC, POSITIONS, Column
from .folding import fold_code
from .units import KNOWN_UNITS, fold_unit

LONGEST_HEADER = 100

# How well a header names its column. Fallbacks rank between the last two.
EXACT, QUALIFIED, COUNTER = 0, 1, 1000

_ROW_COUNTERS = ("no", "番号", "number", "id", "#")
_SPELLINGS = {"のり": "法", "ノリ": "法", "すべり": "滑", "辷": "滑", "アンカー": "アンカ"}
_SPELLINGS |= dict.fromkeys(("個所", "ヶ所", "ケ所", "か所", "カ所"), "箇所")
_SPELLING = re.compile("|".join(_SPELLINGS))
_OKURIGANA = re.compile("(?<=[一-龥])[っりきけみしげさの]+")
_DECORATION = re.compile(r"^(?:[①-⑳]|\(?[0-9]{1,2}[.)] ?(?=\D))|[(]?[※*注][0-9][)]?")
# Words that leave a column what it was. 設計, 前回 or 最大 would make it another.
_QUALIFIER = re.compile("グラウ?ンド|アンカ|テンドン|対象|使用|実施|現地|(?:氏名|名|称)$|^anchor")
_OF_A_NUMBER = re.compile("常時|長期|1本[当あ]た?り?|実測|測定|計測|[値量]$|^measured|value$")
_SYMBOL = re.compile(r"(.+?)(?: ?\(| |(?<=[^\0-\x7f])) ?([a-zα-ω][a-z_]{0,3}[0o]?['′]?)\)?")
_NO_SYMBOLS = ("no", "id", "ch", "max", "min", "avg", "ave", "sum", "old", "new", "pre", "sec")
# Each of these is one force and no other: アンカー力Td is never a measured one.
_FORCE_SYMBOLS = ("td", "pd", "pt", "pi", "pe", "ta", "tp", "tas", "tus", "tys", "tug")

_NOISE = re.compile(r"[-\s_.,:・/*※φ()\[\]【】〔〕]")
_BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
_UNITS_AT_END = KNOWN_UNITS - {"段", "列"}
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
    rank: int = EXACT


def name_key(text: str) -> str:
    """Without punctuation and okurigana, so that 残存引張り力 is 残存引張力."""
    words = _SPELLING.sub(lambda found: _SPELLINGS[found[0]], _NOISE.sub("", _plain(text)))
    return _OKURIGANA.sub("", words)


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
            for order, name in enumerate(column.fallbacks, 1):
                self._names[name_key(name)] = Heading(column, rank=order * 2)
        for column in columns:
            for synonym in column.synonyms:
                self._names[name_key(synonym)] = Heading(column, split_unit(synonym)[1])
        for column in columns:
            self._names |= {name_key(name): Heading(column) for name in (column.en, column.ja)}
            self._names[name_key(column.key)] = Heading(column)
        self._names.pop("", None)
        for name in self._names.keys() & _ROW_COUNTERS:
            self._names[name] = self._names[name]._replace(rank=COUNTER)
        self._guess = lru_cache(maxsize=4096)(self._find)

    def knows(self, text: str) -> bool:
        return self.find(text) is not None

    def find(self, text: str) -> Heading | None:
        if len(text) > LONGEST_HEADER:
            return None
        return self._exact.get(text) or self._guess(text)

    def joined(self, upper: str, lower: str) -> Heading | None:
        """アンカー力 over 設計 is アンカー力設計 or 設計アンカー力."""
        return self._names.get(name_key(upper + lower)) or self._names.get(name_key(lower + upper))

    def qualified(self, upper: str, lower: str) -> Heading | None:
        """設計アンカー力 over 常時, or over its symbol."""
        heading = self._named(upper)
        if not heading or heading.column.kind != "number":
            return None
        if _OF_A_NUMBER.fullmatch(name_key(lower)):
            return heading._replace(rank=heading.rank | QUALIFIED)
        return self._with_symbol(f"{upper} {lower}", has_unit=False)

    def _find(self, text: str) -> Heading | None:
        words, unit = split_unit(_DECORATION.sub("", fold_code(text)))
        if heading := self._names.get(name_key(words)):
            return heading._replace(unit=unit or heading.unit)
        if heading := self._names.get(name_key(text)):
            return heading
        # 緊張力 T is a symbol, and 緊張力 t is in tonnes.
        has_symbol = bool(unit) or text.rstrip().endswith(("T", "Ｔ"))
        heading = self._named(words) or self._with_symbol(words, has_symbol) or self._twice(words)
        return heading._replace(unit=unit) if heading else self._loosely(words, unit)

    def _named(self, words: str) -> Heading | None:
        """A known name, with any words that do not change its meaning."""
        key = name_key(words)
        if heading := self._names.get(key):
            return heading
        for shorter in _without(key, _QUALIFIER):
            if heading := self._names.get(shorter):
                return heading._replace(rank=heading.rank | QUALIFIED)
        for shorter in _without(_OF_A_NUMBER.sub("", key), _QUALIFIER):
            if (heading := self._names.get(shorter)) and heading.column.kind == "number":
                return heading._replace(rank=heading.rank | QUALIFIED)
        heading = self._names.get(key.replace("設計", "", 1))
        if (
            heading
            and heading.column.unit in ("m", "mm", "°", "N/mm2")
            and not heading.column.series
        ):
            return heading._replace(rank=heading.rank | QUALIFIED)
        return None

    def _with_symbol(self, words: str, has_unit: bool) -> Heading | None:
        """自由長Lf. Where no unit is given, the letters may be one."""
        found = _SYMBOL.fullmatch(words)
        heading = self._named(found[1]) if found else None
        if not found or not heading or heading.column.kind != "number":
            return None
        symbol = name_key(found[2])
        if (own := self._names.get(symbol)) and own.column is heading.column:
            return heading
        may_be_unit = not has_unit and (len(symbol) > 2 or symbol in KNOWN_UNITS)
        if may_be_unit or symbol in _FORCE_SYMBOLS or symbol.endswith(_NO_SYMBOLS):
            return None
        return heading._replace(rank=heading.rank | QUALIFIED)

    def _twice(self, words: str) -> Heading | None:
        """箇所名 (Site), in both languages."""
        english = "".join(letter for letter in words if letter.isascii())
        first, second = self._named(re.sub(r"[\0-\x7f]", "", words)), self._named(english)
        return first if first and second and first.column is second.column else None

    def _loosely(self, words: str, unit: str) -> Heading | None:
        if found := _BRACKETED.search(words):
            outside = words.replace(found[0], "")
            if heading := self.joined(outside, found[1]):
                return heading._replace(unit=unit)
            # Latin letters after a quantity are a unit, even one that we cannot convert.
            is_unit = found[1] not in (*_NO_SYMBOLS, *_FORCE_SYMBOLS)
            if not unit and is_unit and re.fullmatch(r"[a-z°/^2]{1,7}", found[1]):
                return self._quantity(outside, found[1])
        for start in range(1, len(words)) if not unit else ():
            ending = words[start:].lstrip(" _/,").removesuffix("/本")
            if ending in _UNITS_AT_END and (heading := self._quantity(words[:start], ending)):
                return heading
        return None

    def _quantity(self, words: str, unit: str) -> Heading | None:
        # A symbol stands apart from its unit: Pt is no P in tonnes.
        is_apart = words.endswith(" ") or not words[-1:].isalpha()
        heading = self._named(words)
        if not heading and is_apart:
            heading = self._with_symbol(words.strip(), has_unit=False)
        if heading and heading.column.kind in NUMERIC + POSITIONS:
            return heading._replace(unit=unit)
        return None


def _without(key: str, words: re.Pattern[str]) -> list[str]:
    """The key without any of these words, with the fewest left out first."""
    keys = [key]
    for longer in keys:
        shorter = (
            longer[: found.start()] + longer[found.end() :] for found in words.finditer(longer)
        )
        keys += [one for one in shorter if one not in keys and len(keys) < 32]
    return keys
