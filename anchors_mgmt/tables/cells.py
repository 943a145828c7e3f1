"""One raw cell to one value of its column's kind."""

import datetime
import re
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from . import marks
from .columns import LABELS, NUMERIC, Column
from .dates import ApproximateDate, date_of_cell, date_of_number, parse_date
from .folding import fold_code, fold_name, is_dash
from .moments import moment_of, time_of
from .numbers import finite, parse_number, two_values, whole
from .positions import on_earth, parse_angle, parse_position
from .results import BadValue
from .sheets import Cell, ErrorCell, Shown, Uncalculated, Verbatim, cell_text
from .units import convert

_UNKNOWN = frozenset({"不明", "不詳", "未確認", "未記入", "記録なし", "unknown", "n/a", "/", "?"})
_TWO_LINES = re.compile(r"\d.*[\r\n]\D*\d", re.DOTALL)
_NO_TEMPERATURE = re.compile(r"-99|99\.9+|999(\.[09]+)?")
_ALL_NINES = re.compile(r"-?99999?(\.[09]+)?")
_CLOCKS = {"datetime": moment_of, "time": time_of}
_BARE_DECIMAL = re.compile(r"-?[0-9]+[.,][0-9]+")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how other programs keep 007 in a CSV file


@dataclass
class CellReader:
    column: Column
    scale: float = 1  # from the header's unit to the column's
    commas: bool = False  # the file has decimal commas
    sexagesimal: bool = False  # the header promises degrees, minutes and seconds

    def __post_init__(self) -> None:
        # Most of a ledger's cells repeat.
        self._seen: dict[Any, Any] = {}

    def read(self, cell: Cell) -> Any:
        """The value, or None for a blank or unknown one. Raises BadValue."""
        if type(cell) not in (str, float, Shown):  # True would pass for 1.0
            return self._read(cell)
        key = (cell, cell.text) if type(cell) is Shown else cell
        if key not in self._seen:
            self._seen[key] = self._read(unguard(cell) if type(cell) is str else cell)
        return self._seen[key]

    def _read(self, cell: Cell) -> Any:
        kind = self.column.kind
        if self.column.gaps and _is_gap(cell, self.column.unit):
            return None
        self._check(cell)
        if kind == "text":
            return as_typed(cell) or None
        if kind in LABELS:
            return _label(cell, kind)
        if isinstance(cell, Shown):
            cell = _value_of_shown(cell, kind)
        if isinstance(cell, str):
            text = fold_code(cell)
            if self.column.read_text and (value := self.column.read_text(text)) is not None:
                return value
            unknown = not text or is_dash(text) or text.lower() in _UNKNOWN
            return None if unknown else _CLOCKS.get(kind, self._from_text)(text)
        return _CLOCKS.get(kind, self._from_typed)(cell)

    def _check(self, cell: Cell) -> None:
        if isinstance(cell, str):
            _check_text(cell)
            if self.column.kind in ("identifier", *NUMERIC) and _has_two_lines(cell):
                raise two_values()
        if self.column.unit == "kN" and self.scale >= 1 and _ALL_NINES.fullmatch(cell_text(cell)):
            raise BadValue(_("is a mark for no data, and no force; leave the cell blank"))
        if self.sexagesimal and _BARE_DECIMAL.fullmatch(fold_code(cell_text(cell))):
            raise BadValue(_("may be decimal degrees or packed minutes; write it like 35°30′36″"))

    def _from_typed(self, cell: Cell) -> Any:
        kind = self.column.kind
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return self._from_number(finite(float(cell)))
        if kind == "date" and isinstance(cell, datetime.date):
            return cell if isinstance(cell, ApproximateDate) else date_of_cell(cell)
        raise BadValue(_("is not a date") if kind == "date" else _("is not a number"))

    def _from_text(self, text: str) -> Any:
        kind, unit = self.column.kind, self.column.unit
        if kind == "date":
            return parse_date(text)
        if kind not in NUMERIC:
            return parse_position(text, kind, self.commas)
        number = parse_angle(text) if unit == "°" else None
        if number is None:
            number = parse_number(text, unit, self.scale, self.commas)
        return whole(number) if kind == "integer" else number

    def _from_number(self, number: float) -> Any:
        kind = self.column.kind
        if kind == "number":
            return convert(number, self.scale)
        if kind == "integer":
            return whole(convert(number, self.scale))
        return date_of_number(number) if kind == "date" else on_earth(number, kind)


def unguard(text: str) -> str:
    if text.startswith("'") and marks.is_guardable(text[1:]):
        return Verbatim(text[1:])
    found = _TEXT_FORMULA.fullmatch(text)
    return found[1] if found else text


def as_typed(cell: Cell) -> str:
    text = cell_text(cell).replace("\r\n", "\n").replace("\r", "\n")
    return text if isinstance(cell, Verbatim) else text.strip()


def extra_text(cell: Cell) -> str:
    return as_typed(unguard(cell) if type(cell) is str else cell).replace("\0", "")


def _value_of_shown(cell: Shown, kind: str) -> Cell:
    """A format's words count as if they were typed, but for a symbol such as L=."""
    if kind not in NUMERIC:
        return cell.text if cell.prefix or cell.unit or kind == "date" else float(cell)
    if re.search("[<>≦≧≤≥＜＞]", cell.prefix):
        return cell.text
    return f"{cell:.15g}{cell.unit}" if cell.unit else float(cell)


def _is_gap(cell: Cell, unit: str) -> bool:
    text = cell_text(float(cell) if isinstance(cell, Shown) else cell)
    return marks.is_gap(text) or (unit == "℃" and _NO_TEMPERATURE.fullmatch(text) is not None)


def _has_two_lines(text: str) -> bool:
    return not isinstance(text, Verbatim) and _TWO_LINES.search(text[:200]) is not None


def _check_text(text: str) -> None:
    if isinstance(text, Uncalculated):
        raise BadValue(_("is a formula with no stored value; open the file in Excel and save it"))
    typed = not isinstance(text, Verbatim)
    if isinstance(text, ErrorCell) or (typed and marks.is_error(text.strip())):
        raise BadValue(_("is an Excel error"))
    if typed and text.strip() in marks.DITTO_MARKS:
        raise BadValue(_("is a ditto mark with no value above it"))
    if "\0" in text or (typed and "\ufffd" in text):
        raise BadValue(_("has a damaged character"))


def _label(cell: Cell, kind: str) -> str | None:
    code = fold_code(cell_text(cell))
    dated = kind == "identifier" and not isinstance(cell, Verbatim) and marks.is_excel_date(code)
    if dated or isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise BadValue(
            _("seems to have been turned into a date; format the column as text and retype it")
        )
    if not code or is_dash(code):
        return None
    if kind == "name":
        return fold_name(cell_text(cell))
    if isinstance(cell, float) and cell.is_integer() and abs(cell) >= 1e15:
        raise BadValue(_("has lost digits; format the column as text and retype it"))
    return re.sub(" ?- ?", "-", code)
