"""Between a calculation's input values and the texts in its form.

The texts are one flat mapping by dotted path ("rows.2.prestress_kn"). At the path of a list
stands its number of rows.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.calculators.shapes import Shape
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.tables.dates import ApproximateDate, parse_date
from anchors_mgmt.tables.folding import fold_code
from anchors_mgmt.tables.numbers import parse_number, whole
from anchors_mgmt.tables.results import BadValue
from calc_core.heads import HEADS
from calc_core.specs import Spec, find_spec

Texts = Mapping[str, str]

MOST_ROWS = 1000
OTHER_MAKE = "*"


def within(path: str, name: object) -> str:
    return f"{path}.{name}" if path else str(name)


def row_count(texts: Texts, path: str) -> int:
    count = texts.get(path, "")
    return min(int(count[:9]), MOST_ROWS) if count.isascii() and count.isdigit() else 1


def text_of(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def texts_of(shape: Shape, value: Any, makes: Makes, path: str = "") -> Iterator[tuple[str, str]]:
    if shape.kind == "rows":
        rows = (shape.default or []) if value is None else value
        yield path, str(max(len(rows), 1))
        for position, row in enumerate(rows):
            yield from texts_of(shape.children[0], row, makes, within(path, position))
    elif shape.kind == "group":
        for each in shape.children:
            yield from texts_of(each, (value or {}).get(each.name), makes, within(path, each.name))
    elif shape.kind == "spec" and isinstance(value, dict):
        known = makes.spec(value.get("spec", ""))
        if known and known == Spec.model_validate(value):
            yield path, known.spec
        else:
            yield path, OTHER_MAKE
            yield from ((within(path, name), text_of(each)) for name, each in value.items())
    elif shape.kind == "head" and isinstance(value, dict):
        yield path, value.get("code", "")
    elif value is not None:
        yield path, text_of(value)


def parse(shape: Shape, text: str) -> Any:
    """A plain field's value. Raises `BadValue`."""
    if shape.kind in ("number", "whole"):
        number = parse_number(fold_code(text), shape.unit)
        return whole(number) if shape.kind == "whole" else number
    if shape.kind == "date":
        day = parse_date(fold_code(text))
        if isinstance(day, ApproximateDate):
            raise BadValue(_("is not a date"))
        return day.isoformat()
    codes = (True, False) if shape.kind == "flag" else shape.choices
    return next((code for code in codes if text_of(code) == text), text.replace("\0", ""))


class Reading:
    """The values that the texts stand for. What is left blank is left out."""

    def __init__(self, shape: Shape, texts: Texts, makes: Makes) -> None:
        self._texts, self._makes = texts, makes
        self.unreadable: dict[str, str] = {}
        # Blank rows are skipped, so a value's path may differ from its field's.
        self.field_paths: dict[str, str] = {}
        self.values: dict[str, Any] = self._read(shape, "", "") or {}

    def _read(self, shape: Shape, path: str, place: str) -> Any:
        self.field_paths[place] = path
        if shape.kind == "rows":
            return self._rows(shape, path, place)
        text = self._texts.get(path, "").strip()
        if shape.kind == "group" or (shape.kind == "spec" and text == OTHER_MAKE):
            values = self._group(shape, path, place)
            return values if shape.kind == "spec" else values or None
        if not text:
            return None
        if shape.kind in ("spec", "head"):
            return self._make(shape, text)
        try:
            return parse(shape, text)
        except BadValue as error:
            self.unreadable[path] = _("“%(text)s” %(cause)s") % {"text": text, "cause": error}
            return text

    def _group(self, shape: Shape, path: str, place: str) -> dict[str, Any]:
        values = {
            each.name: self._read(each, within(path, each.name), within(place, each.name))
            for each in shape.children
        }
        given = {name: value for name, value in values.items() if value is not None}
        if not given and path:
            return {}
        empty: dict[str, Any] = {"rows": [], "group": {}}
        blanks = {
            each.name: empty[each.kind]
            for each in shape.children
            if each.is_required and each.kind in empty
        }
        return (shape.default or {}) | blanks | given

    def _rows(self, shape: Shape, path: str, place: str) -> list[Any] | None:
        rows: list[Any] = []
        for position in range(row_count(self._texts, path)):
            row = self._read(shape.children[0], within(path, position), within(place, len(rows)))
            rows += [] if row is None else [row]
        return rows or ([] if shape.default else None)

    def _make(self, shape: Shape, name: str) -> Any:
        """The organisation's own go in whole, so that the values mean the same anywhere."""
        if shape.kind == "spec":
            spec = self._makes.spec(name)
            return name if not spec or spec == find_spec(name) else spec.model_dump(mode="json")
        head = self._makes.head(name)
        return name if not head or head in HEADS.values() else head.model_dump(mode="json")
