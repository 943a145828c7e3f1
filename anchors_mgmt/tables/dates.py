"""Dates as cells, serials and text, Western and by era."""

import datetime
import re
import unicodedata
from typing import Any, Literal, Self

from django.utils.translation import gettext as _

from .results import BadValue

Precision = Literal["year", "month"]

SERIAL_ZERO = datetime.date(1899, 12, 30)
# A smaller serial is more likely a year or a count typed into a date cell.
SERIALS = range(10_000, 110_000)
YEARS = range(1868, 2201)
JAPAN = datetime.timezone(datetime.timedelta(hours=9))

_ERA_STARTS = {
    ("明治", "明", "m", "meiji"): datetime.date(1868, 1, 1),
    ("大正", "大", "t", "taisho"): datetime.date(1912, 7, 30),
    ("昭和", "昭", "s", "showa"): datetime.date(1926, 12, 25),
    ("平成", "平", "h", "heisei"): datetime.date(1989, 1, 8),
    ("令和", "令", "r", "reiwa"): datetime.date(2019, 5, 1),
}
_ERAS = {name: start for names, start in _ERA_STARTS.items() for name in names}
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = re.compile(
    r"\(([月火水木金土日])(?:曜日?)?\)|([月火水木金土日])曜日?|(?<=[ 日])([月火水木金土日])$"
    r"|\(?\b(mon|tue|wed|thu|fri|sat|sun)(?:s|rs?|(?:s|nes|rs|ur)?day)?\b\.?\)?,?"
)
_TIME = re.compile(
    r"(?:(?<=\d)t|,? |(?<=日))(?:午前|午後)? ?(?P<hour>[01]?\d|2[0-3])"
    r"(?::(?P<minute>[0-5]\d)(?::[0-5]\d(?:\.\d+)?)?|時(?:\d\d?分)?(?:\d\d?秒)?)"
    r" ?(?:[ap]m)? ?(?:jst|(?P<zone>z|utc|gmt|[-+](?:0\d|1[0-4]):?[0-5]\d))?$"
)
_YEAR_FIRST = re.compile(
    rf"(?:(?P<era>{'|'.join(_ERAS)})\.? ?(?P<count>\d\d?|元)|(?:西暦)?(?P<year>\d{{4}}))"
    r"(?:(?: ?[-/.年] ?| )(?P<month>\d\d?)"
    r"(?:(?: ?[-/.月] ?| )(?P<day>\d\d?) ?[日.]?| ?月(?:頃|ごろ)?)?| ?年度?(?:頃|ごろ)?)?"
)
_PACKED = re.compile(r"(\d{4}|[mtshr]\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(?:(\d\d?) ?[-/.] ?)?(\d\d?) ?[-/.] ?(\d{4})")
_SHORT_YEAR = re.compile(r"\d\d?[-/.年]\d\d?[-/.月]\d\d?日?|\d{6}|(\d\d?-)?[a-z]{3}-\d\d")
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")


class ApproximateDate(datetime.date):
    """The first day of a year or a month that stands for all of it."""

    precision: Precision = "month"

    @classmethod
    def of(cls, day: datetime.date, precision: Precision) -> Self:
        if precision not in ("year", "month"):
            raise ValueError(f"Unknown precision: {precision!r}")
        first = cls(day.year, 1 if precision == "year" else day.month, 1)
        first.precision = precision
        return first

    def text(self) -> str:
        """2006 or 2006-03. str() stays a full ISO date, which database drivers rely on."""
        return self.isoformat()[: 4 if self.precision == "year" else 7]

    def __reduce__(self) -> tuple[Any, ...]:
        # date's own would lose the precision in a copy or a pickle.
        return self.of, (datetime.date(self.year, self.month, self.day), self.precision)


def date_of_cell(cell: datetime.date) -> datetime.date:
    day = cell.date() if isinstance(cell, datetime.datetime) else cell
    if (day - SERIAL_ZERO).days not in SERIALS:
        raise BadValue(_("is not a likely date; the cell may hold a year or another number"))
    return day


def date_of_number(number: float) -> datetime.date:
    if SERIALS.start <= number < SERIALS.stop:
        return SERIAL_ZERO + datetime.timedelta(days=int(number))
    if not number.is_integer():
        raise BadValue(_("is not a date"))
    return parse_date(str(int(number)))


def parse_date(text: str) -> datetime.date:
    """Read folded text."""
    if len(text) > 60 or re.search("[²³¹①-⑳]", text):
        raise BadValue(_("is not a date"))
    text = _arabic(unicodedata.normalize("NFKC", text).lower())
    # A program that held the column as decimals writes 1998.0.
    text = re.sub(r"^(\d{4}|\d{8})\.0+$", r"\1", text)
    if re.fullmatch(r"[1-9]\d{4}(\.\d+)?", text):
        return date_of_number(float(text))
    if weekday := _WEEKDAY.search(text):
        text = _cut(weekday)
    if time := _TIME.search(text):
        text = text[: time.start()].strip()
    day = _calendar_date(text)
    if weekday:
        _check_weekday(day, next(filter(None, weekday.groups())))
    return _in_japan(day, time) if time and time["zone"] else day


def _cut(found: re.Match[str]) -> str:
    return f"{found.string[: found.start()].strip()} {found.string[found.end() :].strip()}".strip()


def _arabic(text: str) -> str:
    text = text.translate(_KANJI_DIGITS)
    return re.sub(r"(\d?)十(\d?)", lambda tens: (tens[1] or "1") + (tens[2] or "0"), text)


def _check_weekday(day: datetime.date, name: str) -> None:
    if name not in (_WEEKDAYS[day.weekday()], "月火水木金土日"[day.weekday()]):
        raise BadValue(_("names a weekday that does not fit the date"))


def _in_japan(day: datetime.date, time: re.Match[str]) -> datetime.date:
    zone = time["zone"] if time["zone"][0] in "+-" else "Z"
    hour = int(time["hour"])
    if half := re.search("[ap]m|午[前後]", time[0]):
        hour = hour % 12 + (12 if half[0] in ("pm", "午後") else 0)
    stamp = f"{day}T{hour:02}:{time['minute'] or '00'}{zone}"
    return datetime.datetime.fromisoformat(stamp).astimezone(JAPAN).date()


def _calendar_date(text: str) -> datetime.date:
    if packed := _PACKED.fullmatch(text):
        text = "-".join(packed.groups())
    if re.fullmatch(r"\d{4}\.1", text):
        raise BadValue(_("may mean January or October; write it like 2006-01"))
    if found := _YEAR_FIRST.fullmatch(text):
        return _year_first(found)
    if found := _YEAR_LAST.fullmatch(text):
        return _year_last(found)
    if _SHORT_YEAR.fullmatch(text):
        raise BadValue(_("has no clear year; write it like 2006-03-06 or H18.3.6"))
    return _with_month_name(text)


def _year_first(found: re.Match[str]) -> datetime.date:
    if not found["era"]:
        return _build(int(found["year"]), found["month"], found["day"])
    start = _ERAS[found["era"]]
    count = 1 if found["count"] == "元" else int(found["count"])
    day = _build(start.year + count - 1, found["month"], found["day"])
    # Counting past an era's end is common: forms were printed before the change.
    if day < (ApproximateDate.of(start, day.precision) if hasattr(day, "precision") else start):
        raise BadValue(_("is before that era began"))
    return day


def _year_last(found: re.Match[str]) -> datetime.date:
    first, second, year = found.groups()
    if first is None:
        return _build(int(year), second, None)
    month, day = sorted((first, second), key=int)
    if 0 < int(month) < int(day) <= 12:
        raise BadValue(_("may be day first or month first; write it like 2006-03-06"))
    return _build(int(year), month, day)


def _with_month_name(text: str) -> datetime.date:
    words = re.split("[-/., ]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    years = [word for word in words if re.fullmatch(r"\d{4}", word)]
    days = [word for word in words if re.fullmatch(r"\d\d?", word)]
    months = [
        str(number)
        for word in words
        for number, name in enumerate(_MONTHS, 1)
        if len(word) >= 3 and name.startswith(word)
    ]
    if len(years) != 1 or len(months) != 1 or len(days) > 1 or len(words) != 2 + len(days):
        raise BadValue(_("is not a date"))
    return _build(int(years[0]), months[0], days[0] if days else None)


def _build(year: int, month: str | None, day: str | None) -> datetime.date:
    if year not in YEARS:
        raise BadValue(_("is not a date"))
    try:
        date = datetime.date(year, int(month or 1), int(day or 1))
    except ValueError:
        raise BadValue(_("is a day that does not exist")) from None
    return date if day else ApproximateDate.of(date, "month" if month else "year")
