"""CSV and XLSX that Excel opens safely and that read back unchanged."""

import csv
import datetime
import io
import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import xlsxwriter

from .columns import Column
from .dates import JAPAN, SERIAL_ZERO, SERIALS, ApproximateDate
from .marks import is_excel_date, is_total, names_a_statistic, needs_guard

Rows = Iterable[Mapping[str, Any]]

WIDTH_SAMPLE_ROWS = 200
NARROWEST, WIDEST = 8, 50

_STYLES: dict[str, dict[str, Any]] = {
    "header": {"bold": True, "bg_color": "#E9ECEF", "bottom": 1},
    "text": {"num_format": "@"},  # so that retyping 1-2 does not make a date
    "guarded": {"num_format": "@", "quote_prefix": True},  # Excel's own, unseen apostrophe
    "date": {"num_format": "yyyy-mm-dd"},
    "time": {"num_format": "yyyy-mm-dd hh:mm:ss"},
}
_COLUMN_STYLES = {"text": "text", "name": "text", "identifier": "text"}


class TooLarge(ValueError):
    """A worksheet holds 1,048,576 rows, and a cell 32,767 characters."""


class _Exact(float):
    """XlsxWriter formats 16 digits; some floats need 17 to read back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).upper().removesuffix(".0")


def write_csv(columns: Sequence[Column], rows: Rows, language: str | None) -> bytes:
    """UTF-8 with a BOM, without which Japanese Excel assumes Shift_JIS."""
    out = io.StringIO(newline="")
    writer = csv.writer(out, lineterminator="\r\n")
    writer.writerow(_csv_cell(column.header(language), column) for column in columns)
    for row in rows:
        writer.writerow([_csv_cell(_plain(row.get(column.key)), column) for column in columns])
    return out.getvalue().encode("utf-8-sig")


def write_xlsx(columns: Sequence[Column], rows: Rows, language: str | None) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True, "remove_timezone": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        sheet = book.add_worksheet()
        widths = [_width(column.header(language)) + 2 for column in columns]  # and a filter arrow
        for at, column in enumerate(columns):
            sheet.write_string(0, at, column.header(language), styles["header"])
        number = 0
        for number, row in enumerate(rows, 1):
            for at, column in enumerate(columns):
                if (value := _plain(row.get(column.key))) == "":
                    continue
                if _write_cell(sheet, (number, at), value, column, styles):
                    raise TooLarge(f"{column.key} of row {number} does not fit in a worksheet.")
                if number <= WIDTH_SAMPLE_ROWS:
                    widths[at] = max(widths[at], _width(str(value)))
        for at, column in enumerate(columns):
            style = styles.get(_COLUMN_STYLES.get(column.kind, ""))
            sheet.set_column(at, at, min(max(widths[at] + 2, NARROWEST), WIDEST), style)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, number, len(columns) - 1)
    return out.getvalue()


def _plain(value: Any) -> str | float | datetime.date:
    if value is None:
        return ""
    if isinstance(value, str):
        return value.replace("\0", "")
    if isinstance(value, ApproximateDate):
        return value.text()
    if isinstance(value, datetime.datetime) and value.tzinfo:
        return value.astimezone(JAPAN).replace(tzinfo=None, microsecond=0)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else ""
    if isinstance(value, int | datetime.date):
        return value
    return _plain("|".join(map(str, value)) if isinstance(value, list | tuple) else f"{value}")


def _is_guarded(text: str, column: Column) -> bool:
    if column.kind == "identifier" and (is_excel_date(text) or names_a_statistic(text)):
        return True
    return needs_guard(text) or (column.identifies and is_total(text))


def _csv_cell(value: str | float | datetime.date, column: Column) -> str:
    if isinstance(value, str):
        return f"'{value}" if value and _is_guarded(value, column) else value
    return str(value)


def _write_cell(
    sheet: Any, place: tuple[int, int], value: Any, column: Column, styles: dict[str, Any]
) -> int:
    """Gives XlsxWriter's error code: 0 unless the text is too long or the sheet full."""
    if isinstance(value, int | float):
        return sheet.write_number(*place, _Exact(value))
    if isinstance(value, datetime.datetime):
        return sheet.write_datetime(*place, value, styles["time"])
    if isinstance(value, datetime.date) and (value - SERIAL_ZERO).days in SERIALS:
        return sheet.write_datetime(*place, value, styles["date"])
    style = "guarded" if _is_guarded(text := str(value), column) else "text"
    return sheet.write_string(*place, text, styles[style])


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(char) in "WFA" else 1 for char in text[:WIDEST])
