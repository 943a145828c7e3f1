"""Columns of numbers in a text box, as typed or as pasted from a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from django import forms

Row = dict[str, float]

_NUMBER = re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?")
_SECONDS = re.compile(r"[\s,]+(\d{1,7}) ?(?:s|秒)\s*$")


def columns_box(rows: int) -> forms.Textarea:
    return forms.Textarea({"rows": rows, "spellcheck": "false", "data-columns": True})


def parse_lines(text: str, keys: Sequence[str], error: str) -> list[Row]:
    """Each key ends in its unit. `error` takes the `line` and its `text`.

    With the key `held_s`, a line may end in a time such as "60s".
    """
    columns = [key for key in keys if key != "held_s"]
    rows: list[Row] = []
    errors: list[str] = []
    lines = unicodedata.normalize("NFKC", text).replace("−", "-").splitlines()
    for number, line in enumerate(lines, 1):
        held = _SECONDS.search(line) if "held_s" in keys else None
        values = _numbers(line[: held.start()] if held else line)
        if len(values) == len(columns):
            row = dict(zip(columns, values, strict=True))
            rows.append(row | {"held_s": int(held[1])} if held else row)
        elif line.strip() and (rows or errors or not _is_header(line, columns)):
            errors.append(error % {"line": number, "text": line[:60]})
    if errors:
        raise forms.ValidationError(errors[:5])
    return rows


def _numbers(line: str) -> list[float]:
    """Empty unless every cell is one."""
    cells = [cell.rstrip(",") for cell in line.split()]
    if len(cells) == 1:
        cells = cells[0].split(",")
    if all(_NUMBER.fullmatch(cell) and re.search(r"\d", cell) for cell in cells):
        return [float(cell.replace(",", "")) for cell in cells]
    return []


def _is_header(line: str, columns: Sequence[str]) -> bool:
    """Only one that bears out the order and the units."""
    units = (key.rpartition("_")[2] for key in columns)
    return bool(re.search(".*".join(units), line, re.IGNORECASE))


def as_lines(rows: Iterable[Mapping[str, float]], keys: Sequence[str]) -> str:
    """With spaces, since a tab can be drawn too narrow to see."""

    def cell(key: str, value: float) -> str:
        return f"{value:.15g}{'s' if key == 'held_s' else ''}".ljust(7)

    lines = ("  ".join(cell(key, row[key]) for key in keys if key in row) for row in rows)
    return "\n".join(line.rstrip() for line in lines)
