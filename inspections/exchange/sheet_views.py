"""The top of each sheet as the preview shows it, with what became of each cell."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.tables.account import LEFT_OUT, READ, Fate
from anchors_mgmt.tables.sheets import Line, Sheet, cell_text, column_letter, is_blank
from inspections.exchange.meanings import column_meanings
from inspections.exchange.reading import FileReading

MOST_SHEETS, MOST_COLUMNS, LONGEST_TEXT = 12, 60, 40
# Below the first rows, only those that were left out are shown.
FIRST_ROWS, LATER_ROWS = 30, 20
OPEN = "open"  # its fate waits on an answer


def sheet_views(files: Sequence[FileReading]) -> dict[str, Any]:
    sheets = [(one, sheet) for one in files for sheet in one.sheets]
    names = column_meanings() | _names_of_shapes()
    shown = [_view(one, sheet, len(files) > 1, names) for one, sheet in sheets[:MOST_SHEETS]]
    return {"sheets": shown, "more": len(sheets[MOST_SHEETS:])}


def _names_of_shapes() -> dict[str, str]:
    names = {"pressure": _("Pressure"), "area": _("Ram area"), "name": _("Site")}
    return names | {f"gauge {at}": _("Displacement") for at in range(8)}


def _view(
    file: FileReading, sheet: Sheet, names_file: bool, names: dict[str, str]
) -> dict[str, Any]:
    account = file.intake.account
    lines = _with_struck(sheet)
    later = (line for line in lines[FIRST_ROWS:] if (sheet.name, line[0]) in account.rows)
    shown = lines[:FIRST_ROWS] + [line for line, _at in zip(later, range(LATER_ROWS), strict=False)]
    width = max(len(cells) for _number, cells in shown)
    rows, meanings = [], [dict[str, None]() for _at in range(min(width, MOST_COLUMNS))]
    for number, cells in shown:
        row = []
        for at, cell in enumerate((cells + [""] * width)[: len(meanings)]):
            fate = None if is_blank(cell) else account.fate(sheet.name, number, at) or Fate(OPEN)  # type: ignore[arg-type]
            why = (
                names.get(fate.why, fate.why)
                if fate and fate.use == READ
                else fate.why
                if fate and fate.use == LEFT_OUT
                else ""
            )
            if fate and fate.use == READ:
                meanings[at][why] = None
            row.append(
                [cell_text(cell).replace("\0", "")[:LONGEST_TEXT], fate.use if fate else "", why]
            )
        rows.append([number, row])
    is_table = any(key[0] == sheet.name for key in account.columns)
    return {
        "name": f"{file.file.name} {sheet.name}".strip()
        if names_file or not sheet.name
        else sheet.name,
        "columns": [
            [column_letter(at), list(said)[:2] if is_table else []]
            for at, said in enumerate(meanings)
        ],
        "rows": rows,
        "reasons": list(
            dict.fromkeys(
                why for _number, row in rows for _text, use, why in row if use == LEFT_OUT
            )
        )[:10],
        "more_rows": len(lines) - len(shown),
        "more_columns": width - len(meanings),
    }


def _with_struck(sheet: Sheet) -> list[Line]:
    if not sheet.struck:
        return sheet.lines
    lines = {number: list(cells) for number, cells in sheet.lines}
    for (number, at), text in sheet.struck.items():
        cells = lines.setdefault(number, [])
        cells += [""] * (at + 1 - len(cells))
        cells[at] = text if is_blank(cells[at]) else cells[at]
    return sorted(lines.items())
