"""What a title block or a sheet's name says of every row: 箇所名：東のり面."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from .cells import CellReader
from .columns import Column
from .folding import fold_name
from .results import BadValue
from .sheets import Cell, Line, cell_text, is_blank
from .units import KNOWN_UNITS, fold_unit
from .vocabulary import COUNTER, Heading, Vocabulary

MOST_CELLS = 24  # a line with more is no caption

_LABELLED = re.compile(r"[■□●○◆◇・(（【\[]?([^:】\]]{1,30}?) ?[:】\]] ?(.+)")
_BEFORE_A_LABEL = re.compile(r"(?<=[^ :]) (?=[^ :0-9]{2,12} ?:)")
_DATE_PART = re.compile("(令和|平成|昭和|[RHS])?[0-9元]*[年月日]?")
_LABEL_ENDING = re.compile(r"\D{0,10}(名|名称|日|者|番号|種別|規格|:)|天候|天気")


class Caption(NamedTuple):
    heading: Heading
    cell: Cell
    row: int | None = None  # None for the sheet's name
    at: int = 0  # the index of the cell's column
    label: str = ""  # none where the value was picked out of a title


def labelled_captions(lines: list[Line], vocabulary: Vocabulary) -> Iterator[Caption]:
    """A value stands in its label's cell, to the right of it, or else below it."""
    for position, (number, cells) in enumerate(lines):
        filled = [(at, cell) for at, cell in enumerate(cells) if not is_blank(cell)]
        for order, (at, cell) in enumerate(filled if len(filled) <= MOST_CELLS else ()):
            if not isinstance(cell, str):
                continue
            right = filled[order + 1 :]
            places = [(number, right[0][0], _run_together(right))] if right else []
            for row, below in lines[position + 1 : position + 2]:
                places += [(row, at, below[at])] if at < len(below) else []
            found = list(_in_one_cell(cell, number, at, vocabulary))
            yield from filter(_is_readable, found or _beside(cell, places, vocabulary))


def picked_captions(sheet_name: str, lines: list[Line], column: Column) -> list[Caption]:
    """What the sheet's name or a title holds without a label, if they agree."""
    if not column.pick_from_title:
        return []
    texts: list[tuple[Cell, int | None, int]] = [(sheet_name, None, 0)]
    for number, cells in lines:
        filled = [(cell, number, at) for at, cell in enumerate(cells) if not is_blank(cell)]
        texts += filled if len(filled) <= 2 else []
    picked = [
        Caption(Heading(column), value, number, at)
        for text, number, at in texts
        if isinstance(text, str) and (value := column.pick_from_title(fold_name(text)))
    ]
    picked = list(filter(_is_readable, picked))
    agree = all(picked[0].cell in other.cell or other.cell in picked[0].cell for other in picked)
    return picked[:1] if agree else []


def date_parts(cells: list[tuple[int, Cell]]) -> list[str]:
    """A form may have a cell for each part of a date: 令和 | 5 | 年 | 11 | 月 | 14 | 日."""
    texts = [fold_name(cell_text(cell)) for _at, cell in cells[:7]]
    parts = list(takewhile(_DATE_PART.fullmatch, texts))
    return parts if parts[1:] and "年" in "".join(parts[:3]) and "日" not in parts[0] else []


def _run_together(cells: list[tuple[int, Cell]]) -> Cell:
    """With the unit in the next cell, or the other parts of a date."""
    first, *others = (fold_name(cell_text(cell)) for _at, cell in cells[:2])
    if others and first[-1:].isdigit() and fold_unit(others[0]) in KNOWN_UNITS:
        return first + others[0]
    return "".join(date_parts(cells)) or cells[0][1]


def _in_one_cell(cell: str, number: int, at: int, vocabulary: Vocabulary) -> Iterator[Caption]:
    for part in _BEFORE_A_LABEL.split(fold_name(cell)):
        if (found := _LABELLED.fullmatch(part)) and (heading := _heading(found[1], vocabulary)):
            value = found[2].rstrip(")）") if part[0] in "(（" else found[2]
            yield Caption(heading, value, number, at, found[1])


def _beside(
    label: str, places: list[tuple[int, int, Cell]], vocabulary: Vocabulary
) -> list[Caption]:
    if not (heading := _heading(label, vocabulary)):
        return []
    return [
        Caption(heading, cell, row, at, fold_name(label).rstrip(": "))
        for row, at, cell in places
        if not is_blank(cell) and not is_label(cell, vocabulary)
    ][:1]


def _heading(label: str, vocabulary: Vocabulary) -> Heading | None:
    """No. in a title block is the number of the page."""
    heading = vocabulary.find(label.strip("■□●○◆◇ 　"))
    return heading if heading and heading.column.captioned and heading.rank < COUNTER else None


def is_label(cell: Cell, vocabulary: Vocabulary) -> bool:
    text = fold_name(cell_text(cell))
    is_caption = re.match(r"\D{2,12}:.", text) is not None
    return is_caption or vocabulary.knows(text) or _LABEL_ENDING.fullmatch(text) is not None


def _is_readable(caption: Caption) -> bool:
    if not re.search(r"[^\W_]", cell_text(caption.cell)):  # a blank to fill in
        return False
    try:
        return CellReader(caption.heading.column).read(caption.cell) is not None
    except BadValue:
        return False
