"""Units that a title or a footnote states: （単位：tf、m）, ※荷重の単位はtf."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .folding import fold_code
from .marks import is_footnote
from .sheets import Line, Sheet, is_blank
from .units import KNOWN_UNITS, fold_unit
from .vocabulary import name_key, split_unit

LINES_OF_FOOTNOTES = 50

_OF_UNITS = re.compile(r"単位|\bunits?\b", re.IGNORECASE)
_CLAUSE_END = re.compile(r"[。;]|[,、](?=[^,、]*(?:は|:))")
_SUBJECT = re.compile(r".*(?=の単位|は| (?:is|are) in )|[^(]*(?<!単位)(?=:)")
_WORD = re.compile(r"[A-Za-z][A-Za-z/^2²]*|(?<![ァ-ー])(?:トン|メートル|ミリ)(?![ァ-ー])")
_PLAINLY_FORCES = ("kn", "tf", "tonf", "ton", "kgf", "トン")


class StatedUnit(NamedTuple):
    unit: str
    subject: str = ""  # what it is said of, folded like a header


def stated_units(sheet: Sheet, start: int, end: int) -> list[StatedUnit]:
    """For a table whose header is `sheet.lines[start:end]`."""
    notes = sheet.lines[:start] + sheet.lines[max(end, len(sheet.lines) - LINES_OF_FOOTNOTES) :]
    stated = [unit for line in notes for text in _remarks(line) for unit in _units_in(text)]
    stated += _units_in(fold_code(sheet.name))
    in_header = (cell for _number, cells in sheet.lines[start:end] for cell in cells)
    texts = [fold_code(cell) for cell in in_header if isinstance(cell, str)]
    return stated + [
        StatedUnit(unit)
        for text in texts
        if _OF_UNITS.search(text)
        for unit, _subject in _units_in(text)
    ]


def is_remark_on_units(text: str) -> bool:
    """A footnote or a sentence, unlike a title, holds for every table of its sheet."""
    is_remark = is_footnote(text) or re.search("は| (is|are) in ", text) is not None
    return is_remark and any(_units_in(fold_code(text)))


def units_for(title: str, titles: list[str], stated: list[StatedUnit]) -> list[str]:
    """Those stated of this column by name, or else those stated of no column in particular."""
    names = {name for text in titles if len(name := _name(text)) > 1} - {"荷重"}

    def named_in(subject: str) -> set[str]:
        found = {name for name in names if name in subject}
        return {name for name in found if not any(name in other for other in found - {name})}

    own = [unit for unit, subject in stated if _name(title) in named_in(subject)]
    return own or [unit for unit, subject in stated if not named_in(subject)]


def _name(title: str) -> str:
    return name_key(split_unit(title)[0])


def _remarks(line: Line) -> list[str]:
    """Beside a number, a unit is that number's own."""
    cells = [cell for cell in line[1] if not is_blank(cell)]
    texts = [fold_code(cell) for cell in cells if isinstance(cell, str)]
    if len(cells) == len(texts) <= 2 and not any(text[:1].isdigit() for text in texts):
        return [" ".join(texts)] if _OF_UNITS.fullmatch(texts[0].rstrip(":")) else texts
    followed = zip(texts, [*texts[1:], ""], strict=False)
    return [
        f"{text} {after}" if _OF_UNITS.fullmatch(text.rstrip(":")) else text
        for text, after in followed
        if _OF_UNITS.search(text)
    ]


def _units_in(text: str) -> Iterator[StatedUnit]:
    for clause in _CLAUSE_END.split(text):
        subject = _SUBJECT.match(clause)
        for word in _WORD.finditer(clause):
            unit, before = fold_unit(word[0].rstrip("/")), clause[: word.start()].rstrip()
            if unit not in KNOWN_UNITS or re.search(r"[0-9]$", before):  # 1 tf = 9.8 kN
                continue
            if unit in _PLAINLY_FORCES or _OF_UNITS.search(text) or before.endswith("は"):
                yield StatedUnit(word[0].rstrip("/"), name_key(subject[0]) if subject else "")
