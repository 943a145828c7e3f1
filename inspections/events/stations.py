"""Reads a table of AMeDAS stations with their rain over 24 hours."""

import csv
import io
import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables.delimited import decode
from inspections.planning.area import Point

HEADERS = ("kjName", "lat", "lon", "precipitation24h")
MOST_RAIN_MM = 3000
_MISSING = ("", "nan", "na", "n/a", "null", "-", "--", "///", "×")


class Station(NamedTuple):
    name: str
    position: Point
    rain_mm: float | None


def read_stations(data: bytes) -> list[Station]:
    rows = csv.DictReader(io.StringIO(decode(data).removeprefix("\ufeff"), newline=""))
    try:
        has_headers = set(HEADERS) <= set(rows.fieldnames or ())
        stations = [_station(row) for row in rows] if has_headers else []
    except (csv.Error, ValueError):
        message = _("Line %(line)s is not a station with its position and rain.")
        raise Refusal(message % {"line": rows.line_num}) from None
    if not stations:
        message = _("A rain file needs rows under these headers: %(headers)s")
        raise Refusal(message % {"headers": ", ".join(HEADERS)})
    return stations


def day_in(file_name: str) -> date:
    """The table itself holds no time."""
    if found := re.search(r"(20\d\d)[-_]?(\d\d)[-_]?(\d\d)", file_name):
        with suppress(ValueError):
            return date(*map(int, found.groups()))
    raise Refusal(_("Give the day of the rain, or put it in the file's name as 2023-09-08."))


def _station(row: dict[str, str]) -> Station:
    if None in row or None in row.values() or not row["kjName"].isprintable():
        raise ValueError
    name, north, east, rain = (row[header].strip() for header in HEADERS)
    position = _number(north, -90, 90), _number(east, -180, 180)
    rain_mm = None if rain.lower() in _MISSING else _number(rain, 0, MOST_RAIN_MM)
    return Station(name[:50], position, rain_mm)


def _number(text: str, least: float, most: float) -> float:
    if not least <= float(text) <= most:
        raise ValueError
    return float(text)
