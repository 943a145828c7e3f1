"""Tables with several lines for each anchor: a line for each item, or an upper and a lower line."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import product

from anchors_mgmt.tables.marks import DITTO_MARKS, is_total
from anchors_mgmt.tables.records import Entry, Source
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Area, Block, Field
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    FORCE,
    GRADE,
    IDENTITY,
    LEDGER,
    LOAD,
    UNIT,
    folded,
    label_role,
)

LINES_PROBED = 8

_ANY_VALUE = re.compile("((測定|計測|調査|点検|試験)?(数?値|結果|内容)|values?|results?)")
_SORTS = re.compile("(.{0,2}(区分|種[別類]|項目|内容|時[期点])|items?|type)?")
_WHICH_FORCE = re.compile("(設計|実測|残存|測定|計測|初期)値?|定着時?|(再緊張|調整|除荷)[前後]?")
_OF_THE_ANCHOR = IDENTITY | LEDGER | {DATE, "inspector"}

Path = tuple[str, ...]
Entries = dict[tuple[int, Path], Entry]  # by column and header


def item_column(lines: list[Line], area: Area) -> int | None:
    """The column that says what each line holds: 残存引張力(kN), then 設計比(%), then 外観."""
    header = [cells for _row, cells in lines[area.start : area.body]]
    roles = [(at, label_role(one)) for cells in header for at, one in filled(cells)]
    keys = [at for at, role in roles if role == "number"] or [
        at for at, role in roles if role == DATE
    ]
    if not keys or area.body >= len(lines):
        return None
    for column, _cell in filled(lines[area.body][1]):
        titles = (cell_at(cells, column) for cells in header)
        if column <= keys[-1] or not all(_SORTS.fullmatch(folded(title)) for title in titles):
            continue
        end = _end(lines[: area.body + LINES_PROBED], area.body, column)
        own = [cells[column:] for _row, cells in lines[area.body : end]]
        has_figures = any(
            _names_a_force(item) and any(map(values.is_figure, cells)) for item, *cells in own
        )
        if has_figures and len({cells[0] for cells in own}) > 1:
            return column
    return None


def _names_a_force(item: str) -> bool:
    """荷重低下 is what was found, and heads no figure."""
    is_named = label_role(item) in (FORCE, LOAD) or _WHICH_FORCE.fullmatch(folded(item))
    return bool(is_named) and not re.search("低下|増加|減少|過|不足", item)


def end_of_stack(lines: list[Line], area: Area) -> int | None:
    column = item_column(lines, area)
    return None if column is None else _end(lines, area.body, column)


def _end(lines: list[Line], body: int, column: int) -> int:
    for at, (_row, cells) in enumerate(lines[body:], body):
        item, before = cell_at(cells, column), [one for _at, one in filled(cells[:column])]
        is_item = isinstance(item, str) and item and not values.is_figure(item)
        if not is_item or any(label_role(one) == "number" or is_total(str(one)) for one in before):
            return at
    return len(lines)


def stack_block(sheet: Sheet, area: Area, paths: list[list[str]]) -> Block | None:
    """With a field for each item under each header, and a row for each anchor."""
    body = sheet.lines[area.body : area.end]
    if (side := item_column(sheet.lines, area)) is not None:
        return _block(sheet, list(_by_item(sheet, body, paths, side)))
    if _has_two_tiers(sheet, area):
        return _block(sheet, list(_by_tier(sheet, area)))
    return None


def _by_item(
    sheet: Sheet, body: list[Line], paths: list[list[str]], side: int
) -> Iterator[Entries]:
    roles = [label_role(path[-1]) if path else "" for path in paths]
    is_dated = [any(map(values.is_period, path)) for path in paths]
    units = [at for at, role in enumerate(roles) if role == UNIT]
    shared = {
        at
        for at, role in enumerate(roles)
        if at < side or (role in _OF_THE_ANCHOR and not is_dated[at])
    }
    row: Entries = {}
    items, above = set[str](), dict[int, Cell]()
    for number, cells in body:
        own = {at: above.get(at, one) if one in DITTO_MARKS else one for at, one in filled(cells)}
        above |= own
        unit = [cell_text(own[at]) for at in units if values.is_unit(own.get(at, ""))]
        item, entries = _text(own[side]), Entries()
        for at in own.keys() - {side, *units}:
            path = tuple(paths[at])
            if at not in shared:
                words = [text for text in path if not _ANY_VALUE.fullmatch(folded(text))]
                is_aside = roles[at] in ("note", "finding", CHECK, GRADE) and words
                path = (item, *words) if is_aside else (*words, item, *unit)
            entries[at, path] = Entry(own[at], Source(sheet.name, number, at, " ".join(path)))
        if item in items or any(row.get(key, one).cell != one.cell for key, one in entries.items()):
            yield row
            row, items = _carried(row, entries, roles, sheet), set()
        row, items = entries | row, items | {item}
    yield row


def _carried(last: Entries, new: Entries, roles: list[str], sheet: Sheet) -> Entries:
    """Another day with no number is the same anchor's. Any other number may be forgotten."""
    is_later = any(
        roles[key[0]] == DATE and last.get(key, one).cell != one.cell for key, one in new.items()
    )
    is_struck = any(
        (one.source.row, at) in sheet.struck for one in new.values() if one.source for at, _ in last
    )
    if not is_later or is_struck or any(roles[at] in IDENTITY for at, _path in new):
        return {}
    return {key: one for key, one in last.items() if roles[key[0]] in IDENTITY}


def _has_two_tiers(sheet: Sheet, area: Area) -> bool:
    """設計アンカー力 over 残存引張力 is no group: each heads its own line of every anchor."""
    if area.body - area.start != 2 or (area.end - area.body) % 2 or area.end == area.body:
        return False
    (top, upper), (_row, lower), *body = sheet.lines[area.start : area.end]
    keys = [at for at, cell in filled(upper) if label_role(cell) == "number"]
    is_grouped = any(span[0] == top and span[1] < span[3] for span in sheet.merged)
    if not keys or is_grouped or any(not cell_at(upper, at) for at, _cell in filled(lower)):
        return False
    pairs = [(label_role(cell_at(upper, at)), label_role(cell)) for at, cell in filled(lower)]
    numbers = [cell_at(cells, keys[-1]) for _row, cells in body]
    return any(one and other and one != other for one, other in pairs) and all(
        one != "" and other in ("", one)
        for one, other in zip(numbers[::2], numbers[1::2], strict=True)
    )


def _by_tier(sheet: Sheet, area: Area) -> Iterator[Entries]:
    (_top, upper), (_row, lower), *body = sheet.lines[area.start : area.end]
    for at in range(0, len(body), 2):
        row: Entries = {}
        for (number, cells), header in zip(body[at : at + 2], (upper, lower), strict=True):
            for column, cell in filled(cells):
                title = _text(cell_at(header, column) or cell_at(upper, column))
                is_unheaded = header is lower and title == _text(cell_at(upper, column))
                if is_unheaded and cell != cell_at(body[at][1], column):
                    title += " (2)"
                entry = Entry(cell, Source(sheet.name, number, column, title))
                row.setdefault((column, (title,)), entry)
        yield row


def _text(cell: Cell) -> str:
    return " ".join(cell_text(cell).split())


def _block(sheet: Sheet, rows: list[Entries]) -> Block:
    numbers = {key for row in rows for key in row if key[1] and label_role(key[1][-1]) == "number"}
    for row, (column, path) in product(rows, numbers):
        # So that it is refused by its own cell.
        if first := next((one.source for one in row.values() if one.source), None):
            row.setdefault((column, path), Entry("", first._replace(column=column, title=path[-1])))
    keys = sorted(dict.fromkeys(key for row in rows for key in row), key=lambda key: key[0])
    fields = {key: Field(list(key[1]), key[0], partial(_cells, rows, key)) for key in keys}
    cells = [{fields[key]: row[key] for key in keys if key in row} for row in rows]
    return Block(sheet, list(fields.values()), cells)


def _cells(rows: list[Entries], key: tuple[int, Path]) -> list[Cell]:
    return [row[key].cell if key in row else "" for row in rows]
