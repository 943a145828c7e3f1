"""The face as a grid: a row of the sheet for each row of anchors."""

import re
from itertools import pairwise
from typing import NamedTuple

from anchors_mgmt.tables.records import Entry, Source
from anchors_mgmt.tables.sheets import Cell, Line, Sheet
from inspections.exchange.shapes.fields import Block, Cells, Field
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import folded

_ROW, _COLUMN = "段|row|tier", "列|col(?:umn)?"
_PLACE = re.compile(
    rf"(?:第|no\.?|{_ROW}|{_COLUMN})? ?(\d{{1,3}}|[a-z]|[上中下](?=段)) ?(?:(?:段|列|番|本)目?)?"
)


class Grid(NamedTuple):
    across: dict[int, str]  # by the sheet's column
    side: int  # the column of the names that run down
    down: list[str]
    is_turned: bool  # the rows of anchors run across


def grid_at(lines: list[Line], at: int) -> Grid | None:
    heads = {column: cell for column, cell in filled(lines[at][1]) if _place(cell).isdecimal()}
    corner = [(column, cell) for column, cell in filled(lines[at][1]) if column not in heads]
    # A head may be missing, or a column left empty.
    apart = 1 if any(one - 1 in heads for one in heads) else 2
    steps = {
        (int(_place(heads[one])) - int(_place(heads[one - apart]))) / apart
        for one in heads
        if one - apart in heads
    }
    is_one_face = len({_place(cell) for cell in heads.values()}) == len(heads)
    if steps not in ({1}, {-1}) or not min(heads) or not is_one_face:
        return None
    side = min(heads) - 1
    if side and not cell_at(lines[at][1], side) and _place(heads[side + 1]) == "2":
        side -= 1
    names = [cell_at(cells, side) for _number, cells in lines[at + 1 : at + 200]]
    count = next((order for order, name in enumerate(names) if not _place(name)), len(names))
    if not count:
        return None
    down, across = folded(names[0]), folded(heads[min(heads)])
    said = " ".join(folded(cell) for column, cell in corner if column <= side)
    is_upright = re.search(_ROW, down) or re.search(_COLUMN, across)
    is_turned = re.search(_COLUMN, down) or re.search(_ROW, across)
    if not (is_upright or is_turned or re.match(_ROW, said)):
        return None
    places = {column: _place(cell) for column, cell in heads.items()}
    return Grid(places, side, list(map(_place, names[:count])), bool(is_turned and not is_upright))


def grid_edges(lines: list[Line], at: int) -> list[int]:
    """The first column of each grid that starts in this line."""
    heads = [column for column, cell in filled(lines[at][1]) if _place(cell).isdecimal()]
    starts = [column - 1 for column in heads if column and column - 1 not in heads]
    if not starts[1:]:
        return []
    panels = (
        [(row, cells[left:right]) for row, cells in lines[at : at + 2]]
        for left, right in pairwise([*starts, heads[-1] + 1])
    )
    return starts if all(grid_at(panel, 0) for panel in panels) else []


def _place(cell: Cell) -> str:
    found = _PLACE.fullmatch(folded(cell).removesuffix(".0"))
    return found[1].upper().lstrip("0") if found else ""


def grid_block(sheet: Sheet, at: int, grid: Grid) -> Block:
    """Its one value is what the title says, and is named by the title when roles are given."""
    number, row, column = (
        Field([], grid.side, list, key, is_taught=True) for key in ("number", "row", "column")
    )
    rows: list[Cells] = []
    value = Field([], min(grid.across), lambda: [one[value].cell for one in rows], anchor="*")
    for name, (line, cells) in zip(grid.down, sheet.lines[at + 1 :], strict=False):
        for index, cell in filled(cells):
            if index not in grid.across:
                continue
            place = (name, grid.across[index])[:: -1 if grid.is_turned else 1]
            source = Source(sheet.name, line, index)
            rows.append({number: Entry("-".join(place), source), value: Entry(cell, source)})
            rows[-1] |= {row: Entry(place[0]), column: Entry(place[1])}
    return Block(sheet, [number, row, column, value], rows)
