"""What a cell looks like, whatever stands above it."""

import datetime
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from anchors_mgmt.tables.cells import CellReader
from anchors_mgmt.tables.columns import Column
from anchors_mgmt.tables.folding import is_dash
from anchors_mgmt.tables.results import BadValue
from anchors_mgmt.tables.sheets import Cell, is_blank
from inspections.exchange.shapes.periods import split_period
from inspections.exchange.shapes.words import folded, words_and_unit
from inspections.vocabulary import CLEAN
from inspections.vocabulary.stems import names_trouble
from inspections.vocabulary.wording import read_findings

CIRCLES, CROSSES = frozenset("○〇◯◎"), frozenset("×✕✖x")
YES = frozenset({"有", "有り", "あり", "yes"})
NO = frozenset({"無", "無し", "なし", "no"})
MARKS = CIRCLES | CROSSES | YES | NO | frozenset("△▲レ✓✔☑●■") | {"ok", "ng", "良", "否", "不良"}
MARKS |= {"はい", "いいえ"}

_FIGURE = re.compile(r"[<>≧≦≥≤(約]?([-+]?\d[\d,]*\.?\d*) ?([a-z]*)(以[上下]|超|\))?")
_IDENTIFIER = re.compile(r"(?!.*\d[はが])[^\d:]{0,6}\d+(\D{1,4}\d+){0,3}\D{0,4}|[a-zア-ン]{1,2}")
_FORCE_IN_WORDS = re.compile(
    r"\d ?(kn|tf)(?![a-z])"
    r"|(再試験|再測定|残存|リフトオフ|retest)\D{0,6}(?<![a-z])\d{2,3}(?![-/.\d年月])"
)
_DATE = Column("date", "", "", "date")


def filled(cells: list[Cell]) -> list[tuple[int, Cell]]:
    return [(at, cell) for at, cell in enumerate(cells) if not is_blank(cell)]


def cell_at(cells: list[Cell], at: int) -> Cell:
    return cells[at] if at < len(cells) and not is_blank(cells[at]) else ""


def figure(cell: Cell) -> float | None:
    """The number in a cell, whatever its unit."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    found = _FIGURE.fullmatch(folded(cell)) if isinstance(cell, str) else None
    return float(found[1].replace(",", "")) if found else None


def unit_in(cell: Cell) -> str:
    found = _FIGURE.fullmatch(folded(cell))
    return found[2] if found else ""


def day_of(cell: Cell) -> datetime.date | None:
    return _day_of_text(cell) if type(cell) is str else _day_of(cell)


def _day_of(cell: Cell) -> datetime.date | None:
    try:
        day: datetime.date | None = CellReader(_DATE).read(cell)
    except BadValue:
        return None
    return day


# A survey has one date down its whole column.
_day_of_text = lru_cache(1024)(_day_of)


def is_figure(cell: Cell) -> bool:
    return figure(cell) is not None


def is_date(cell: Cell) -> bool:
    """A bare number is none here, though a column of dates may hold serials."""
    return not is_figure(cell) and bool(day_of(cell) or re.match(r"\d{4}[-/]\d+[-/]", folded(cell)))


def is_period(cell: Cell) -> bool:
    period, rest = split_period(folded(cell))
    return bool(period) and not re.search(r"\d", rest)


def is_identifier(cell: Cell) -> bool:
    return not is_date(cell) and _IDENTIFIER.fullmatch(folded(cell)) is not None


def is_unit(cell: Cell) -> bool:
    words, unit = words_and_unit(folded(cell))
    return bool(unit) and not words


def is_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 5 and folded(cell) in MARKS


def is_coded(cell: Cell) -> bool:
    """②③ and 8,12 are a legend's codes, and no figures."""
    return isinstance(cell, str) and bool(re.match(r"[①-⑳]|\d\d?(,\d\d?)+$", cell))


def is_filler(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 5 and is_dash(folded(cell))


def tells_of_trouble(cell: Cell) -> bool:
    """錆あり does, and 錆なし does not."""
    if not isinstance(cell, str) or not names_trouble(cell):
        return False
    return any(reading.state != CLEAN for reading in read_findings(cell))


def tells_of_a_force(cell: Cell) -> bool:
    return isinstance(cell, str) and _FORCE_IN_WORDS.search(folded(cell)) is not None


def is_verdict(cell: Cell) -> bool:
    """A mark, or short words of approval or of trouble."""
    if not isinstance(cell, str) or len(cell) > 30 or cell[0].isdigit():
        return False
    approves = folded(cell) in ("良好", "健全", "正常", "good", "sound", "none")
    return is_mark(cell) or approves or names_trouble(cell)


def mostly(cells: Sequence[Cell], test: Callable[[Cell], bool]) -> bool:
    """Judged by the first of them."""
    sample = [cell for cell in cells[:60] if not is_filler(cell)]
    return bool(sample) and sum(map(test, sample)) * 2 >= len(sample)
