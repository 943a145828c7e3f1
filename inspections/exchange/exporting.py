"""From records to the bytes of a file."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables import Column, TooLarge, write_csv, write_xlsx
from anchors_mgmt.tables.vocabulary import Vocabulary
from inspections.exchange.columns import EXTRA_PREFIX
from inspections.exchange.jack_readings import lines_text, points_text
from inspections.exchange.progress import Tell
from inspections.exchange.report import ROWS_A_STEP
from inspections.exchange.rows import Rows

Record = dict[str, Any]

FORMATS = {"xlsx": "Excel", "csv": "CSV", "json": "JSON", "geojson": "GeoJSON"}

_AS_TEXT: dict[str, Callable[[Any], str]] = {"readings": points_text, "lines": lines_text}


@dataclass(frozen=True)
class Export:
    name: StrOrPromise
    columns: Sequence[Column]
    # The records that a list's query string picks, among those that the actor sees.
    pick: Callable[[QueryDict, Actor], QuerySet[Any]]
    rows: Callable[[QuerySet[Any], bool], Rows]
    # From what was picked to the records that become rows.
    records: Callable[[QuerySet[Any]], QuerySet[Any]] = lambda picked: picked
    role: str = Role.VIEWER

    @property
    def formats(self) -> dict[str, str]:
        has_position = any(column.kind == "latitude" for column in self.columns)
        return {key: name for key, name in FORMATS.items() if has_position or key != "geojson"}

    def write(
        self,
        picked: QuerySet[Any],
        file_format: str,
        language: str | None,
        tell: Tell | None = None,
    ) -> bytes:
        """With no language, and always in JSON: keys and codes."""
        if file_format not in self.formats:
            raise Refusal(_("Only sites and anchors have positions, and so GeoJSON."))
        is_table = file_format in ("csv", "xlsx")
        records = self.records(picked)
        with translation.override(language or "en"):
            rows = self.rows(records, is_table and language is not None)
            extras = _extra_columns(records, self.columns) if is_table else {}
            if tell:
                rows = _counted(rows, records.count(), tell)
            if not is_table:
                return _geojson(rows) if file_format == "geojson" else _json(map(_with_nulls, rows))
            columns = [*(each for each in self.columns if each.written), *extras.values()]
            cells = (_as_cells(row, extras) for row in rows)
            try:
                return (write_xlsx if file_format == "xlsx" else write_csv)(
                    columns, cells, language
                )
            except TooLarge:
                pass
        raise Refusal(_("There are too many rows, or too long a text, for Excel. Export CSV."))


def _counted(rows: Rows, records: int, tell: Tell) -> Rows:
    for done, row in enumerate(rows):
        if done % ROWS_A_STEP == 0:
            tell("writing", done, max(records, done))
        yield row


def _extra_columns(records: QuerySet[Any], columns: Sequence[Column]) -> dict[str, Column]:
    if not hasattr(records.model, "extra"):
        return {}
    extras = records.exclude(extra={}).order_by("pk").values_list("extra", flat=True)
    headers = dict.fromkeys(header for extra in extras.iterator() for header in extra)
    vocabulary = Vocabulary(columns)
    is_taken = {each: vocabulary.knows(each) or each == "extra" for each in headers}
    names = {each: EXTRA_PREFIX + each if is_taken[each] else each for each in headers}
    return {header: Column(name, name, name) for header, name in names.items()}


def _as_cells(row: Record, extras: dict[str, Column]) -> Record:
    for key, value in row.items():
        if key in _AS_TEXT:
            row[key] = _AS_TEXT[key](value)
        elif key in ("before", "after") and isinstance(value, dict | list):
            row[key] = _dumps(value)
    return row | {
        extras[header].key: text
        for header, text in row.get("extra", {}).items()
        if header in extras
    }


def _json(records: Iterable[Record], start: str = "[", end: str = "]") -> bytes:
    """A record a line."""
    lines = ",\n".join(map(_dumps, records))
    return f"{start}\n{lines}\n{end}\n".encode()


def _geojson(rows: Rows) -> bytes:
    return _json(_features(rows), '{"type": "FeatureCollection", "features": [', "]}")


def _features(rows: Rows) -> Iterator[Record]:
    for row in rows:
        position = [row["longitude"], row["latitude"]]
        point = None if None in position else {"type": "Point", "coordinates": position}
        yield {"type": "Feature", "geometry": point, "properties": _with_nulls(row)}


def _with_nulls(row: Record) -> Record:
    return {key: None if value == "" else value for key, value in row.items()}


def _dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=_iso)


def _iso(day: date) -> str:
    return (timezone.localtime(day) if isinstance(day, datetime) else day).isoformat()
