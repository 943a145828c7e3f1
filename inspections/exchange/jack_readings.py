"""A jack's readings in a file: a row for each, or all of a test's in one cell."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables import Row, match_key
from anchors_mgmt.tables.sheets import cell_text
from calc_core.maintenance.jack_gauges import counts_down
from inspections.exchange.naming import joined_notes, note_of
from inspections.exchange.report import Report

Point = dict[str, float]

_AXES = ("load_kn", "displacement_mm")
_LINES = ("first_line", "second_line")
# What two tests of one anchor on one day may differ by.
_WHICH_TEST = ("test", "inspector", "kind")
_OF_THE_WHOLE_TEST = ("liftoff_force_kn", "outcome", "highest_load_kn", "grip")


def points_text(points: Iterable[Mapping[str, float]]) -> str:
    """60 0.22|85 0.32: a load in kN and a displacement in mm for each."""
    pairs = ((repr(point[axis]).removesuffix(".0") for axis in _AXES) for point in points)
    return "|".join(map(" ".join, pairs))


def lines_text(lines: Mapping[str, Any]) -> str:
    return points_text(point for name in _LINES for point in lines.get(name, ()))


def readings_in(row: Row) -> tuple[dict[str, Any], list[Fault]]:
    """The row's readings and corrected lines, as a force test holds them."""
    found, faults = {}, []
    for key in ("readings", "lines"):
        given = row.values.get(key, [])
        try:
            found[key] = _points(given) if isinstance(given, str) else given
        except ValueError:
            message = _("Write each load and displacement like 60 0.22|85 0.32.")
            faults.append(Fault(message, key))
    ends = found.get("lines")
    lines = dict(zip(_LINES, (ends[:2], ends[2:]), strict=True)) if ends else {}
    return {"readings": found.get("readings", []), "lines": lines}, faults


def _points(text: str) -> list[Point]:
    points = [dict(zip(_AXES, map(float, each.split()), strict=True)) for each in text.split("|")]
    if not all(math.isfinite(value) for point in points for value in point.values()):
        raise ValueError(text)
    return points


def gather_readings(report: Report) -> None:
    """Folds the rows of one anchor and date, in their order, into the first of them."""
    tests: dict[Any, list[Row]] = {}
    latest: dict[Any, dict[str, Any]] = {}
    for at, row in enumerate(report.table.rows):
        if not row.values.keys() & _AXES:
            tests[at] = [row]
            continue
        day = *(match_key(row.values[key]) for key in ("site", "number")), row.values["tested_on"]
        # People name the test and the inspector on its first row only.
        which = latest[day] = latest.get(day, {}) | _some(row, _WHICH_TEST)
        tests.setdefault((day, *map(which.get, _WHICH_TEST)), []).append(row)
    report.table.rows = [rows[0] for rows in tests.values() if _fold(rows, report)]


def _some(row: Row, keys: Iterable[str]) -> dict[str, Any]:
    return {key: row.values[key] for key in keys if key in row.values}


def _fold(rows: list[Row], report: Report) -> bool:
    """False if the test was refused."""
    first = rows[0]
    if not first.values.keys() & _AXES:
        return True
    has_results = all(row.values.keys() & _OF_THE_WHOLE_TEST[:2] for row in rows)
    if has_results and len(rows) == 1:
        _keep_as_note(first)
        return True
    if sum(report.refuse(row, _faults(row, first)) for row in rows):
        return False
    first.values["readings"] = _counting_up([_some(row, _AXES) for row in rows], report)
    note = ""
    for row in rows:
        note = joined_notes(note, note_of(row))
        first.values = row.values | first.values
    first.values["note"], first.extra = note, {}
    return True


def _counting_up(points: list[Point], report: Report) -> list[Point]:
    loads, gauge = ([point[axis] for point in points] for axis in _AXES)
    if not counts_down(loads, gauge):
        return points
    note = _("A gauge counts down, so its displacements were measured from its first reading.")
    report.table.notes += [] if note in report.table.notes else [note]
    return [
        {"load_kn": load, "displacement_mm": round(gauge[0] - read, 4)}
        for load, read in zip(loads, gauge, strict=True)
    ]


def _keep_as_note(row: Row) -> None:
    """A lone displacement beside a force that was read off is no curve."""
    for key in _some(row, _AXES):
        place = row.places[key]
        row.extra[place.title or place.label] = cell_text(row.cells[place.index])


def _faults(row: Row, first: Row) -> list[Fault]:
    lacking = _("A reading needs both a load and a displacement.")
    faults = [Fault(lacking, key) for key in _AXES if key not in row.values]
    if row.values.get("load_kn", 0) < 0:
        faults.append(Fault(_("A jack's load cannot be negative."), "load_kn"))
    differs = _("Row %(row)s says something else about this test.") % {"row": first.number}
    return faults + [
        Fault(differs, key)
        for key, value in _some(row, _OF_THE_WHOLE_TEST).items()
        if first.values.setdefault(key, value) != value
    ]
