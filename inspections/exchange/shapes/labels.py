"""Labels with their values: beside them, below them, or in a strip across the sheet."""

import re
from collections.abc import Iterator

from anchors_mgmt.tables.captions import date_parts
from anchors_mgmt.tables.folding import fold_name
from anchors_mgmt.tables.records import Entry, Source
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Block, Cells, Field
from inspections.exchange.shapes.periods import split_period
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    GRADE,
    LOAD,
    PRESSURE,
    STEP,
    TEXT,
    UNIT,
    folded,
    label_role,
)

Pair = tuple[Field, Entry]

_BULLETS = "■□●○◆◇・【】[] 　"
_BOXES = "□☐■☑☒"
_IN_ONE_CELL = re.compile(r"(?:^| )([^\s:][^:]{0,24}?) ?: ?(.+?)(?= [^\s:\d]{2,14} ?:|$)")
_ITEMS = re.compile("(点検|確認|調査)?項 ?目|諸元|items?")
_TAKES_WORDS = (CHECK, GRADE, "finding", "note", "kind", "test", "head", "site_structure")
_LEADS = {
    "number": values.is_identifier,
    DATE: values.is_period,
    STEP: values.is_figure,
    LOAD: values.is_figure,
    PRESSURE: values.is_figure,
}


def pair(sheet: Sheet, path: list[str], cell: Cell, row: int, column: int) -> Pair:
    field = Field(path, column, lambda: [cell], row=row)
    return field, Entry(cell, Source(sheet.name, row, column, field.title))


def pairs_in(sheet: Sheet, line: Line) -> Iterator[Pair]:
    """A known label with nothing beside it comes with a blank value."""
    number, cells = line[0], filled(line[1])
    while cells:
        (column, cell), *cells = cells
        if not isinstance(cell, str) or values.is_figure(cell) or values.is_mark(cell):
            continue
        text = fold_name(cell).strip(_BULLETS)
        # The colon of a title's (単位:kN) follows no label.
        inside = _IN_ONE_CELL.findall(re.sub("(?<=[(（])単位[:：]", "", text))
        if any(label_role(label) for label, _value in inside):
            yield from (pair(sheet, [label], value, number, column) for label, value in inside)
            continue
        path, role = [text.rstrip(": ")], label_role(text)
        if cells and values.is_unit(cells[0][1]):
            path.append(cell_text(cells.pop(0)[1]))
        if role == CHECK and cells[1:] and _is_defect(cells[0][1]) and values.is_mark(cells[1][1]):
            path.append(cell_text(cells.pop(0)[1]))
        if role == DATE and (parts := date_parts(cells)):
            cells = [(cells[0][0], "".join(parts)), *cells[len(parts) :]]
        if cells and _is_value_of(role, cells[0][1], cells[1:]):
            column, value = _take_value(cells)
            if cells and values.is_figure(value) and values.is_unit(cells[0][1]):
                path.append(cell_text(cells.pop(0)[1]))
            yield pair(sheet, path, value, number, column)
        elif role:
            yield pair(sheet, path, "", number, column)


def _take_value(cells: list[tuple[int, Cell]]) -> tuple[int, Cell]:
    """Boxes to tick may have a cell each."""
    column, value = cells.pop(0)
    while cells and cell_text(cells[0][1])[0] in _BOXES and cell_text(value)[0] in _BOXES:
        value = f"{value} {cells.pop(0)[1]}"
    return column, value


def _is_defect(cell: Cell) -> bool:
    return not values.is_mark(cell) and values.tells_of_trouble(cell)


def _is_value_of(role: str, cell: Cell, following: list[tuple[int, Cell]]) -> bool:
    own = label_role(cell) if cell_text(cell)[0] not in _BOXES else ""
    if isinstance(cell, str) and label_role(cell.replace("：", ":").partition(":")[0]) and not own:
        return False
    # 頭部 | オイルキャップ
    return not own or (own == CHECK and role in _TAKES_WORDS and role != CHECK and not following)


def strip_at(sheet: Sheet, at: int, end: int) -> tuple[Block, int] | None:
    """A table on its side, with a column for each anchor, survey or step; and where it ends."""
    (side, lead), *heads = filled(sheet.lines[at][1])
    heads = [(column, cell) for column, cell in heads if not _is_of_units(cell)]
    lists_items = _ITEMS.fullmatch(folded(lead)) and all(_is_code(cell) for _at, cell in heads)
    role = "number" if lists_items else label_role(lead)
    if values.is_period(lead) and not role:
        heads, side = [(side, lead), *heads], side - 1
    fits = _LEADS.get(role, values.is_period)
    least = 2 if role in ("number", DATE, "") else 4
    if len(heads) < least or not all(fits(cell) for _column, cell in heads):
        return None
    columns = [column for column, _cell in heads]
    lines = [sheet.lines[at]]
    for line in sheet.lines[at + 1 : end]:
        path = _path(line, columns[0])
        is_under = any(cell_at(line[1], column) != "" for column in columns)
        is_aside = any(
            column not in columns for column, _cell in filled(line[1]) if column > columns[0]
        )
        if not path or not is_under or is_aside or (role and label_role(path[-1]) == role):
            break
        lines.append(line)
    return (_strip(sheet, lines, columns, role), at + len(lines)) if lines[1:] else None


def _is_of_units(cell: Cell) -> bool:
    return values.is_unit(cell) or label_role(cell) == UNIT


def _is_code(cell: Cell) -> bool:
    """H-1 is an anchor, where a bare 1 may be a step and H25 a survey."""
    is_coded = re.search(r"\w-\d|^[a-z.]+ ?\d", folded(cell))
    return bool(is_coded) and values.is_identifier(cell) and not values.is_period(cell)


def _path(line: Line, before: int) -> list[str]:
    return [" ".join(cell_text(cell).split()) for _at, cell in filled(line[1][:before])]


def _strip(sheet: Sheet, lines: list[Line], columns: list[int], role: str) -> Block:
    fields, rows = [], [Cells() for _column in columns]
    for number, cells in lines:
        own = [cell_at(cells, column) for column in columns]
        field = Field(_path((number, cells), columns[0]), 0, own.copy, row=number)
        fields.append(field)
        for row, column, cell in zip(rows, columns, own, strict=True):
            if cell != "":
                row[field] = Entry(cell, Source(sheet.name, number, column, field.title))
    if role not in _LEADS:
        # 前回 and 今回 date nothing, but a line under them may.
        is_vague = not any(split_period(folded(cell))[0].start for cell in fields[0].values)
        is_dated = any(label_role(one.title) == DATE for one in fields[1:])
        fields[0].role, fields[0].is_taught = TEXT if is_vague and is_dated else DATE, True
    elif role == "number" and label_role(fields[0].path[-1]) != role:
        fields[0].role, fields[0].is_taught = role, True
    return Block(sheet, fields, rows)
