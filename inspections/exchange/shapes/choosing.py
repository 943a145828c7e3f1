"""Checklists that are answered with はい or いいえ, or by the column that a tick stands in."""

import re
from collections.abc import Iterable

from anchors_mgmt.tables.sheets import Cell, Line, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import folded, label_role

TICKS = values.CIRCLES | set("レ✓✔☑●■1-")
OPTION = re.compile(
    "(異[常状])?([有無][りし]?|あり|なし)|良好?|否|不良|健全|正常|[軽中重][微度]|[大中小]|著しい|要.{1,3}"
    "|経過観察|はい|いいえ|該当(あり|なし)?|非該当|[a-e]|[iv]+|yes|no|ok|ng|good|fair|poor|bad"
)
AGREES = {"はい": True, "いいえ": False, "true": True, "false": False}

_IF_NOT = re.compile(r"(?:[はがも]|し?てい)?(?:ない|無い|ありません)(?:か|ですか|こと)\??$")
_IF_SOUND = re.compile(r"[はが]?(?:健全|良好|正常)(?:である|です)?か\??$")


def without_question(words: str) -> str:
    """損傷はないか asks about 損傷, and 受圧板は健全か about 受圧板."""
    return _IF_SOUND.sub("", _IF_NOT.sub("", words))


def asks_if_fine(title: str) -> bool:
    text = folded(title)
    return without_question(text) != text or bool(re.search("(ない|無い|なし|無し)$", text))


def is_answered_backwards(title: str, cells: Iterable[Cell]) -> bool:
    """To 破損はないか, はい is good news. Where most say いいえ, they may mean "there is none"."""
    if not _IF_NOT.search(folded(title)):
        return False
    said = [AGREES[text] for cell in cells if (text := folded(cell)) in AGREES]
    return said.count(False) > said.count(True)


def heads_options(cells: list[Cell]) -> bool:
    """点検項目 | 有 | 無 | 備考"""
    others = [cell for _at, cell in filled(cells) if not _is_option(cell)]
    is_header = all(label_role(one) in ("part", "note") or one in ("項目", "No.") for one in others)
    return is_header and len({*cells} - {"", *others}) > 1


def option_over(lines: list[Line], column: int) -> str:
    """What a tick in this column says, where the last of these lines with choices heads it."""
    for _row, cells in reversed(lines):
        if heads_options(cells):
            return cell_text(cells[column]) if _is_option(cell_at(cells, column)) else ""
        if cell_at(cells, column) != "" and folded(cells[column]) not in TICKS:
            break
    return ""


def _is_option(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(OPTION.fullmatch(folded(cell)))
