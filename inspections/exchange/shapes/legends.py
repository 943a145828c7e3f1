"""What a sheet says that its marks mean: ○：異常なし　△：軽微　×：要補修."""

import re
from collections.abc import Iterable

from anchors_mgmt.tables.sheets import Cell, Line
from inspections.exchange.shapes.values import MARKS, filled, is_identifier, is_mark
from inspections.exchange.shapes.words import folded

_SIGNS = "○〇◯◎△▲×✕✖✓✔☑●■"
_MARK = rf"[{_SIGNS}]|(?<![ァ-ー])レ(?![ァ-ー])|(?<![a-z0-9.])(?:[a-e0-4-]|空欄)(?= ?[:=])"
_ENTRY = re.compile(
    rf"({_MARK})[」印点]* ?([:=は…→・.]*) ?([^{_SIGNS}:=]+?)(?=[ 、,/。)]*(?:「?(?:{_MARK})|$))"
)
_SAME_MARKS = str.maketrans("〇◯✕✖x", "○○×××")
_APPLIES = re.compile("(該当|チェック)(あり|有り?|する)?(もの|項目|箇所)?")


def mark_key(cell: Cell) -> str:
    return folded(cell).translate(_SAME_MARKS)


def legend_of(lines: Iterable[Line]) -> dict[str, str]:
    return {mark: words for _number, cells in lines for mark, words in _entries(cells).items()}


def is_legend(cells: list[Cell]) -> bool:
    first = filled(cells)[0][1]
    is_row = is_identifier(first) and re.search(r"\d", folded(first))
    return not is_row and bool(_entries(cells))


def _entries(cells: list[Cell]) -> dict[str, str]:
    own = [cell for _at, cell in filled(cells)]
    # ○ | 異常なし, with the mark in a cell of its own.
    is_listed = is_mark(own[0]) or "凡例" in folded(own[0])
    texts = [" ".join(map(folded, own))] if is_listed else map(folded, own)
    entries = {}
    for text in texts:
        found = [entry for entry in _ENTRY.finditer(text[:300]) if entry[3].strip(" ()")]
        for mark, sign, words in (entry.groups() for entry in found):
            words = re.sub("(を?(示す|表す)|とする).*", "", words).strip(" ()「」")
            # ○○のり面 is a name, and ● may open a heading.
            if sign or (
                (is_listed or len(found) > 1) and words not in MARKS - {"良", "否", "不良"}
            ):
                entries[mark_key(mark)] = "有" if _APPLIES.fullmatch(words) else words
    return entries
