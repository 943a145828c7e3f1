"""The top of each sheet as the preview shows it, with what became of each cell."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.tables.account import LEFT_OUT, READ, Fate
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, cell_text, column_letter, is_blank
from inspections.exchange.meaning_names import column_meanings
from inspections.exchange.reading import FileReading
from inspections.exchange.shapes.intake import unused
from inspections.exchange.shapes.values import cell_at
from inspections.exchange.slope_findings import SLOPE_COLUMNS

MOST_SHEETS, MOST_COLUMNS, LONGEST_TEXT = 12, 60, 40
# Below the first rows, only those that were left out are shown.
FIRST_ROWS, LATER_ROWS = 30, 20
MOST_REASONS = 10
OPEN = "open"

ShownCell = tuple[str, str, str]  # its text, its use, and its meaning or why it was left out


def sheet_views(files: Sequence[FileReading]) -> dict[str, Any]:
    sheets = [(one, sheet) for one in files for sheet in one.sheets]
    names = {each.key: each.name for each in SLOPE_COLUMNS} | column_meanings() | _names_of_shapes()
    shown = [_view(one, sheet, names) for one, sheet in sheets[:MOST_SHEETS]]
    return {"sheets": shown, "more": len(sheets[MOST_SHEETS:])}


def _names_of_shapes() -> dict[str, str]:
    names = {"pressure": _("Pressure"), "area": _("Ram area"), "name": _("Site")}
    return names | {f"gauge {at}": _("Displacement") for at in range(8)}


def _view(file: FileReading, sheet: Sheet, names: dict[str, str]) -> dict[str, Any]:
    account, lines = file.intake.account, _with_struck(sheet)
    later = (line for line in lines[FIRST_ROWS:] if (sheet.name, line[0]) in account.rows)
    shown = [*lines[:FIRST_ROWS], *islice(later, LATER_ROWS)]
    width = max(len(cells) for _number, cells in shown)
    columns = range(min(width, MOST_COLUMNS))
    rows = [
        [_shown(cell_at(cells, at), _fate(file, sheet, number, at), names) for at in columns]
        for number, cells in shown
    ]
    is_table = any(name == sheet.name for name, _at in account.columns)
    return {
        "name": file.intake.place(sheet.name) or file.file.name,
        "columns": [
            [column_letter(at), _whys((row[at] for row in rows), READ)[:2] if is_table else []]
            for at in columns
        ],
        "rows": [[number, row] for (number, _cells), row in zip(shown, rows, strict=True)],
        "reasons": _whys(chain.from_iterable(rows), LEFT_OUT)[:MOST_REASONS],
        "more_rows": len(lines) - len(shown),
        "more_columns": width - len(columns),
    }


def _fate(file: FileReading, sheet: Sheet, row: int, column: int) -> Fate | None:
    """None while it waits on an answer."""
    fate = file.intake.account.fate(sheet.name, row, column)
    return None if file.intake.questions and fate == unused() else fate


def _shown(cell: Cell, fate: Fate | None, names: dict[str, str]) -> ShownCell:
    text = cell_text(cell).replace("\0", "")[:LONGEST_TEXT]
    if not text or not fate:
        return text, OPEN if text else "", ""
    return text, fate.use, names.get(fate.why, fate.why) if fate.use in (READ, LEFT_OUT) else ""


def _whys(cells: Iterable[ShownCell], wanted: str) -> list[str]:
    return list(dict.fromkeys(why for _text, use, why in cells if use == wanted))


def _with_struck(sheet: Sheet) -> list[Line]:
    if not sheet.struck:
        return sheet.lines
    lines = {number: list(cells) for number, cells in sheet.lines}
    for (number, at), text in sheet.struck.items():
        cells = lines.setdefault(number, [])
        cells += [""] * (at + 1 - len(cells))
        cells[at] = text if is_blank(cells[at]) else cells[at]
    return sorted(lines.items())
