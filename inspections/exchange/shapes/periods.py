"""Which survey a header speaks of: H25, 2023年度, 2023/11/14, 前回, 第2回."""

import datetime
import re
from dataclasses import dataclass
from itertools import pairwise

from anchors_mgmt.tables import ApproximateDate
from anchors_mgmt.tables.dates import parse_date
from anchors_mgmt.tables.results import BadValue

LATEST, EARLIER = "latest", "earlier"

_YEAR = r"(?:(?:平成|令和|昭和|[hr])\.? ?(?:\d\d?|元)|s\.?[3-6]\d|(?:fy ?)?(?:19[5-9]|20\d)\d)"
_DATE = re.compile(
    rf"(?<![a-z0-9])(?<!\d[./])(?P<year>{_YEAR})"
    r"(?:(?P<fiscal> ?年度)|[-/.年] ?(?P<month>\d\d?)(?:[-/.月] ?(?P<day>\d\d?)日?|月)?| ?年)?"
    r"(?![0-9a-z]|-\d)(?:\([月火水木金土日]\))?"
)
_YEAR_LAST = re.compile(
    r"\b(\d\d?[-/. ](\d\d?|[a-z]{3,9})|[a-z]{3,9}\.? \d\d?,?)[-/. ](19|20)\d\d\b(?![-/.]\d)"
)
_IN_A_YEAR = re.compile(r"(\d\d?)/(\d\d?)|(\d\d?)月(?:(\d\d?)日)?")
_RELATIVE = {
    LATEST: re.compile(r"今回|最新|直近|[今本当]年度?|\b(?:latest|current|this time)\b"),
    EARLIER: re.compile(r"前々?回|[前昨]年度?|過年度|既往|過去|初回|\b(?:previous|prior|last)\b"),
    "": re.compile(r"第? ?\d+ ?[回次巡]目?|\b\d(?:st|nd|rd|th)\b"),
}


@dataclass(frozen=True)
class Period:
    # Two headers belong to one survey if they share a name.
    names: frozenset[str] = frozenset()
    # The first day that it may be.
    start: datetime.date | None = None
    is_exact: bool = False
    text: str = ""

    def __bool__(self) -> bool:
        return bool(self.names)

    def __or__(self, other: "Period") -> "Period":
        surest = max(
            (self, other), key=lambda one: (one.is_exact, bool(one.start), "月" in one.text)
        )
        return Period(self.names | other.names, surest.start, surest.is_exact, surest.text)

    def holds(self, day: datetime.date) -> bool:
        """A bare H25 may be the calendar year or the fiscal one."""
        if not self.start or self.is_exact:
            return day == self.start
        return self.start <= day < datetime.date(self.start.year + 1, 4, 1)


def split_period(text: str) -> tuple[Period, str]:
    """The period that folded text names, and the text without it."""
    period, text = Period(), _YEAR_LAST.sub(_year_first, text)
    for found in _DATE.finditer(text):
        if dated := _dated(found):
            period, text = period | dated, text.replace(found[0], " ")
    for name, pattern in _RELATIVE.items():
        if word := pattern.search(text):
            period |= Period(frozenset({name or word[0], word[0]}))
            text = text.replace(word[0], " ")
    return period, re.sub(r"\( *\)", "", text).strip(" _-") if period else text


def with_years(levels: list[str]) -> list[str]:
    """Of a header: 2月10日 under 令和5年度 is in 2024."""
    for at, (upper, lower) in enumerate(pairwise(levels), 1):
        start, found = split_period(upper)[0].start, _IN_A_YEAR.fullmatch(lower)
        if start and found:
            month, day = int(found[1] or found[3]), found[2] or found[4]
            year = start.year + (month < start.month)
            levels[at] = f"{year}年{month}月" + (f"{day}日" if day else "")
    return levels


def _year_first(found: re.Match[str]) -> str:
    try:
        return parse_date(found[0]).isoformat()
    except BadValue:
        return found[0]


def _dated(found: re.Match[str]) -> Period | None:
    year = found["year"].removeprefix("fy").strip()
    try:
        day = parse_date("-".join(filter(None, (year, found["month"], found["day"]))))
    except BadValue:
        return None
    is_exact = not isinstance(day, ApproximateDate)
    name = day.text() if isinstance(day, ApproximateDate) else day.isoformat()
    is_fiscal = found["fiscal"] or found["year"].startswith("fy")
    start = datetime.date(day.year, 4 if is_fiscal else day.month, day.day)
    return Period(frozenset({name}), start, is_exact, found[0].upper())
