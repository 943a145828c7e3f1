"""The face as a grid: a row of the sheet for each row of anchors."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from anchors_mgmt.tables.records import Entry, Source
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, cell_text
from inspections.exchange.shapes.fields import Block, Cells, Field
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.values import cell_at, filled, is_figure
from inspections.exchange.shapes.words import folded, label_role

_ROW, _COLUMN = "段|row|tier", "列|col(?:umn)?"
LONGEST = 10  # a longer text, alone under the first column, is a note
_PLACE = re.compile(
    rf"(?:第|no\.?|{_ROW}|{_COLUMN})? ?(\d{{1,3}}|[a-z]|[上中下](?=段)) ?(?:(?:段|列|番|本)目?)?"
)
_A_SHARE = re.compile(r"\(?[\d.]+ ?%\)?")

Place = tuple[str, str]  # row and column


class Grid(NamedTuple):
    across: dict[int, str]  # by the sheet's column
    side: int  # the column of the names that run down
    down: list[str]  # for each line
    is_turned: bool  # the rows of anchors run across
    items: int | None = None  # the column that says what each of an anchor's lines holds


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
    below = lines[at + 1 : at + 200]
    items = side if side and below and label_role(cell_at(below[0][1], side)) else None
    side -= items is not None
    if not (names := _names(below, side, heads, items)):
        return None
    down, across = folded(names[0]), folded(heads[min(heads)])
    said = " ".join(folded(cell) for column, cell in corner if column <= side)
    is_upright = re.search(_ROW, down) or re.search(_COLUMN, across)
    is_turned = re.search(_COLUMN, down) or re.search(_ROW, across)
    if not (is_upright or is_turned or re.match(_ROW, said)):
        return None
    places = {column: _place(cell) for column, cell in heads.items()}
    return Grid(places, side, list(map(_place, names)), bool(is_turned and not is_upright), items)


def _names(lines: list[Line], side: int, heads: dict[int, Cell], items: int | None) -> list[Cell]:
    """A line with no name goes on with the one above, if it has cells under the heads only."""
    names: list[Cell] = []
    for row, cells in lines:
        name, own = cell_at(cells, side), dict(filled(cells))
        if name == "" and names and row == lines[len(names) - 1][0] + 1:
            is_note = not own.keys() - {min(heads)} and len(cell_text(own[min(heads)])) > LONGEST
            is_axis = all(heads.get(at) == cell for at, cell in own.items())
            if own.keys() <= {*heads, items} and not (is_note or is_axis or is_legend(cells)):
                name = names[-1]
        if not _place(name) or len(_place(name)) > 2:  # a force, under a head that is missing
            break
        names.append(name)
    return names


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
    """A lone value is what the title says, and is named by the title when roles are given."""
    layers: dict[str, dict[Place, Entry]] = {}
    for layer, place, entry in _entries(sheet, at, grid):
        layers.setdefault(layer, {}).setdefault(place, entry)
    named = next((layer for layer, own in layers.items() if _names_anchors(layer, own)), None)
    named = named if len(layers) > 1 else None
    numbers = layers.pop(named) if named else {}
    number, row, column = (
        Field([named] if named and key == "number" else [], grid.side, list, key, is_taught=True)
        for key in ("number", "row", "column")
    )
    rows: dict[Place, Cells] = {}
    fields = []
    with_figures = [
        layer for layer, own in layers.items() if any(is_figure(one.cell) for one in own.values())
    ]
    for layer, own in (layers or {"": {}}).items():
        is_the_value = grid.items is None and (len(layers) < 2 or with_figures == [layer])
        path = [] if is_the_value else [layer]
        fields.append(Field(path, min(grid.across), partial(_cells, rows, own), anchor="*"))
        for place, entry in own.items():
            name = numbers.get(place, Entry("" if numbers else "-".join(place), entry.source))
            rows.setdefault(place, {number: name, row: Entry(place[0]), column: Entry(place[1])})
            rows[place][fields[-1]] = entry
    return Block(sheet, [number, row, column, *fields], list(rows.values()))


def _entries(sheet: Sheet, at: int, grid: Grid) -> Iterator[tuple[str, Place, Entry]]:
    """Each with its layer: the item that its line is of, or else which of the anchor's it is."""
    tops: dict[str, int] = {}
    for name, (line, cells) in zip(grid.down, sheet.lines[at + 1 :], strict=False):
        depth = line - tops.setdefault(name, line) + 1
        item = cell_text(cell_at(cells, grid.items)) if grid.items is not None else ""
        for index, cell in (one for one in filled(cells) if one[0] in grid.across):
            place = (grid.across[index], name) if grid.is_turned else (name, grid.across[index])
            source = Source(sheet.name, line, index)
            for order, piece in enumerate(_pieces(cell)):
                layer = f"{item or f'#{depth}'}{f'.{order + 1}' if order else ''}"
                yield layer, place, Entry(piece, source)


def _pieces(cell: Cell) -> list[Cell]:
    """A cell may have the anchor's number over its force, and a percentage under it."""
    pieces = cell.split("\n") if type(cell) is str and re.search(r"\d", cell) else [cell]
    if not pieces[1:] or not (_is_code(pieces[0]) or "%" in folded(pieces[-1])):
        return [cell]
    return [one.strip() for one in pieces if one.strip() and not _A_SHARE.fullmatch(folded(one))]


def _names_anchors(layer: str, own: dict[Place, Entry]) -> bool:
    return label_role(layer) == "number" or all(_is_code(one.cell) for one in own.values())


def _is_code(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(no\.? ?)?[a-z\d]{1,3}-\d+|no\.? ?\d+", folded(cell)))


def _cells(rows: dict[Place, Cells], own: dict[Place, Entry]) -> list[Cell]:
    return [own[place].cell if place in own else "" for place in rows]
