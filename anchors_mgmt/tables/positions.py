"""Latitude and longitude: decimal degrees or degrees-minutes-seconds, alone or as a pair."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from .columns import POSITIONS, Column
from .notices import row_ranges
from .results import BadValue, Table

_SIGNS = str.maketrans("º˚゜度′’‘分″”“秒、", "°°°°''''\"\"\"\",")
_WORDS = {"北緯": "N", "南緯": "S", "東経": "E", "西経": "W", "''": '"'}
_AXES = {"N": "latitude", "S": "latitude", "E": "longitude", "W": "longitude"}
_DECIMAL = r"[0-9]+(?:\.[0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[-+NSEW]?) ?(?P<degrees>{_DECIMAL}(?:E-[0-9]+)?)"
    rf"(?:(?: ?[°:] ?|[- ])(?P<minutes>{_DECIMAL})"
    rf"(?:(?: ?[':] ?|[- ])(?P<seconds>{_DECIMAL}) ?\"?| ?')?| ?°)? ?(?P<after>[NSEW]?)"
)


class Position(NamedTuple):
    latitude: float
    longitude: float


class _Angle(NamedTuple):
    degrees: float
    axis: str  # "" where no letter says


def parse_position(text: str, axis: str, commas: bool = False) -> float | Position:
    """Read folded text from a column of `axis`; the cell may hold both axes."""
    text = _plain(text, commas)
    if angle := _angle(text):
        if angle.axis not in ("", axis):
            raise BadValue(_("has latitude and longitude the wrong way round"))
        return on_earth(angle.degrees, axis)
    pairs = {
        (first, second)
        for gap in re.finditer(" ?[,/;] ?| |(?=[EWNS])", text)
        if (first := _angle(text[: gap.start()])) and (second := _angle(text[gap.end() :]))
    }
    readings = {_ordered(*pair) for pair in pairs if _plausible(text, *pair)}
    if len(readings) != 1:
        raise BadValue(_("is not a position"))
    latitude, longitude = readings.pop()
    return Position(on_earth(latitude, "latitude"), on_earth(longitude, "longitude"))


def parse_angle(text: str) -> float | None:
    """An angle such as 20°30', or None."""
    angle = _angle(_plain(text, commas=False)) if re.search("[°度]", text) else None
    return angle.degrees if angle and not angle.axis else None


def on_earth(degrees: float, axis: str) -> float:
    limit = 90 if axis == "latitude" else 180
    if not abs(degrees) <= limit:
        raise BadValue(_("is not between -%(limit)s and %(limit)s degrees") % {"limit": limit})
    return degrees


def _plain(text: str, commas: bool) -> str:
    if len(text) > 80:
        raise BadValue(_("is not a position"))
    text = text.translate(_SIGNS).upper().strip("()")
    for word, sign in _WORDS.items():
        text = text.replace(word, sign)
    return re.sub(r"(?<=\d),(?=\d)", ".", text) if commas and "." not in text else text


def _angle(text: str) -> _Angle | None:
    found = _ANGLE.fullmatch(text.strip())
    if not found or (found["before"] and found["after"]):
        return None
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    if not all(map(str.isdigit, parts[:-1])) or any(float(part) >= 60 for part in parts[1:]):
        return None
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    if len(parts) > 1:
        degrees = round(degrees, 9)
    side = found["before"] or found["after"]
    return _Angle(-degrees if side in ("-", "S", "W") else degrees, _AXES.get(side, ""))


def _plausible(text: str, first: _Angle, second: _Angle) -> bool:
    if first.axis or second.axis:
        return bool(first.axis and second.axis) and first.axis != second.axis
    if first.degrees == second.degrees == 0:
        return True
    # 35,5 is a decimal comma and 35 75 a slip, not pairs of whole degrees.
    return not (first.degrees.is_integer() or second.degrees.is_integer()) or (
        text.count(".") == 2 or text.count("°") == 2
    )


def _ordered(first: _Angle, second: _Angle) -> tuple[float, float]:
    if first.axis == "longitude":
        first, second = second, first
    return first.degrees, second.degrees


def drop_half_positions(table: Table, columns: Sequence[Column]) -> None:
    """0, 0 is what a form holds when nobody filled it in, and one axis alone is no place."""
    keys = [column.key for column in columns if column.kind in POSITIONS]
    dropped = []
    for row in table.rows if len(keys) == 2 else ():
        values = [row.values.get(key) for key in keys]
        if values != [None, None] and not all(values) and all(key in row.places for key in keys):
            dropped.append(row.number)
            for key in keys:
                row.values.pop(key, None)
                table.leave_out(row, key, _("Not a whole position"))
    if dropped:
        note = _("These rows have 0 or nothing for an axis, so their position is unknown: %(list)s")
        table.notes.append(note % {"list": row_ranges(dropped)})
