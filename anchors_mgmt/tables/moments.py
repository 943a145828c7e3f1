"""Times of day, alone or with their date. A time with no zone is Japan's."""

import datetime
import re
import unicodedata
from contextlib import suppress

from django.utils.translation import gettext as _

from .dates import JAPAN, SERIAL_ZERO, SERIALS, YEARS, ApproximateDate, date_of_cell, parse_date
from .results import BadValue
from .sheets import Cell

DAY = datetime.timedelta(days=1)

_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?")
_CLOCK = (
    r"(?P<before>午前|午後)? ?(?P<hour>\d\d?)"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?"
    r"|時(?:(?P<fun>[0-5]?\d)分)?(?:(?P<byo>[0-5]?\d)秒)?)"
    r" ?(?P<after>[ap]m)?"
)
_TIME_ALONE = re.compile(_CLOCK)
_TIME_AT_END = re.compile(
    rf"(?:(?<=\d)t|,? |(?<=[日)])){_CLOCK}"
    r" ?(?:jst|(?P<zone>z|utc|gmt|[-+](?:0\d|1[0-4])(?::?[0-5]\d)?))?$"
)
_PACKED = re.compile(r"(\d{8})[ t]?(\d\d)(\d\d)(\d\d)?")


def moment_of(cell: Cell) -> datetime.datetime:
    """From folded text, a number or a date cell, to the second. A date alone is its midnight."""
    if isinstance(cell, str):
        return _parse(cell)
    if isinstance(cell, datetime.datetime):
        return _at(date_of_cell(cell), _since_midnight(cell))
    if isinstance(cell, datetime.date):
        return _at(date_of_cell(cell), datetime.timedelta())
    if isinstance(cell, int | float) and SERIALS.start <= cell < SERIALS.stop:
        return _at(SERIAL_ZERO, datetime.timedelta(days=cell))
    if isinstance(cell, int | float) and float(cell).is_integer():
        return _parse(str(int(cell)))
    raise BadValue(_("is not a date"))


def time_of(cell: Cell) -> datetime.timedelta:
    """The time since midnight. Loggers call the end of a day 24:00."""
    if isinstance(cell, str) and (found := _TIME_ALONE.fullmatch(_plain(cell))):
        return _clock(found)
    if isinstance(cell, datetime.time):
        return _to_the_second(_since_midnight(cell))
    if isinstance(cell, int | float) and 0 <= cell < 1:
        return _to_the_second(datetime.timedelta(days=cell))
    if isinstance(cell, datetime.timedelta) and datetime.timedelta() <= cell <= DAY:
        return _to_the_second(cell)
    raise BadValue(_("is not a time of day"))


def _parse(text: str) -> datetime.datetime:
    if _ISO.fullmatch(text) and int(text[:4]) in YEARS:  # nearly every row of a long series
        with suppress(ValueError):
            return datetime.datetime.fromisoformat(text).replace(tzinfo=JAPAN)
    if re.fullmatch(r"[1-9]\d{4}\.\d+", text):
        return moment_of(float(text))
    if packed := _PACKED.fullmatch(text.lower()):
        text = "{} {}:{}:{}".format(*packed.groups("00"))
    found = _TIME_AT_END.search(text.lower()) if len(text) <= 60 else None
    date_text = text[: found.start()].strip() if found else text
    if re.search("[:時]", date_text):
        raise BadValue(_("has no clear time; write it like 2016-04-01 09:00"))
    day = parse_date(date_text)
    if isinstance(day, ApproximateDate):
        raise BadValue(_("has no day"))
    if not found:
        return _at(day, datetime.timedelta())
    return _at(day, _clock(found), _zone(found["zone"])).astimezone(JAPAN)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()


def _clock(found: re.Match[str]) -> datetime.timedelta:
    hour, half = int(found["hour"]), found["before"] or found["after"]
    if half and hour <= 12:
        hour = hour % 12 + (12 if half in ("pm", "午後") else 0)
    minutes, seconds = found["minute"] or found["fun"], found["second"] or found["byo"]
    since = datetime.timedelta(hours=hour, minutes=int(minutes or 0), seconds=float(seconds or 0))
    if since > DAY or (hour > 12 and half in ("am", "午前")):
        raise BadValue(_("is not a time of day"))
    return _to_the_second(since)


def _zone(name: str | None) -> datetime.tzinfo:
    if name is None:
        return JAPAN
    offset = name if name[0] in "+-" else "Z"
    return datetime.time.fromisoformat(f"00:00{offset}").tzinfo or JAPAN


def _since_midnight(at: datetime.time | datetime.datetime) -> datetime.timedelta:
    return datetime.timedelta(
        hours=at.hour, minutes=at.minute, seconds=at.second, microseconds=at.microsecond
    )


def _to_the_second(span: datetime.timedelta) -> datetime.timedelta:
    """A spreadsheet holds 09:00 as a fraction of a day, which may come back as 08:59:59.999."""
    return datetime.timedelta(seconds=round(span.total_seconds()))


def _at(
    day: datetime.date, since: datetime.timedelta, zone: datetime.tzinfo = JAPAN
) -> datetime.datetime:
    return datetime.datetime.combine(day, datetime.time(), zone) + _to_the_second(since)
