"""Reads AMeDAS stations with their rain over 24 hours, from a table or the agency's JSON."""

import csv
import io
import json
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables.delimited import decode
from inspections.planning.area import Point

HEADERS = ("kjName", "lat", "lon", "precipitation24h")
MOST_RAIN_MM = 3000
_MISSING = ("", "nan", "na", "n/a", "null", "-", "--", "///", "×")
# The agency's flags for a normal value, and for one that lacks only a little of its data.
_USABLE_QUALITY = (0, 1)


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


def read_latest_time(data: bytes) -> datetime:
    with suppress(ValueError):
        latest = datetime.fromisoformat(data.decode().strip())
        if latest.tzinfo and latest.year > 2000 and latest < timezone.now() + timedelta(hours=1):
            return latest
    raise Refusal(_("This is not the time of the latest observation."))


def read_observations(table: bytes, observations: bytes) -> list[Station]:
    """From amedastable.json and one hour's map. A station that the map lacks has no value."""
    with suppress(ValueError, TypeError, LookupError, AttributeError, RecursionError):
        observed = json.loads(observations)
        stations = [
            Station(
                str(station["kjName"])[:50],
                (_degrees(*station["lat"]), _degrees(*station["lon"])),
                _usable_mm(*observed.get(number, {}).get("precipitation24h", (None, None))),
            )
            for number, station in json.loads(table).items()
        ]
        if any(station.rain_mm is not None for station in stations):
            return stations
    raise Refusal(_("These are not AMeDAS stations with their rain."))


def _degrees(degrees: float, minutes: float) -> float:
    return _number(str(degrees + minutes / 60), 0, 180)


def _usable_mm(value: Any, quality: Any) -> float | None:
    is_usable = value is not None and quality in _USABLE_QUALITY and 0 <= value <= MOST_RAIN_MM
    return float(value) if is_usable else None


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
