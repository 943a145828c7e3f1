"""Reads the Japan Meteorological Agency's telegram of a quake's intensities, VXSE53."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from lxml import etree

from anchors_mgmt.refusal import Refusal

INTENSITIES = ("1", "2", "3", "4", "5-", "5+", "6-", "6+", "7")
TITLE = "震源・震度に関する情報"
# Our order for reports of one time and serial number.
REPORT_TYPES = ("発表", "訂正", "取消")
STATUSES = ("通常", "訓練", "試験")
# As in 震度５弱以上未入電: thought to be 5- or more, but no value has come.
NOT_RECEIVED = "未入電"
_LINK = re.compile(r"[\w:/.?=&%+~#-]{1,500}", re.ASCII)


def rank(intensity: str) -> int:
    return INTENSITIES.index(intensity) if intensity else -1


def highest(intensities: Iterable[str]) -> str:
    return max(intensities, key=rank, default="")


class City(NamedTuple):
    prefecture: str
    name: str
    intensity: str
    # The intensity is then only the least that it can be.
    not_received: bool


class Telegram(NamedTuple):
    event_id: str
    # Of two reports of one quake, the later has the greater edition.
    edition: list[int]
    is_real: bool
    is_cancellation: bool
    at: datetime
    epicentre: str
    cities: list[City]
    # The highest intensity in each that felt the quake.
    prefectures: dict[str, str]


def read_telegram(data: bytes) -> Telegram:
    report = _parse(data)
    if _text(report, "Control/Title") != TITLE:
        raise Refusal(_("This is not a telegram of a quake's intensities (VXSE53)."))
    event_id, serial = _text(report, "Head/EventID"), _text(report, "Head/Serial") or "0"
    status, report_type = _text(report, "Control/Status"), _text(report, "Head/InfoType")
    _require(0 < len(event_id) <= 50, "EventID", event_id)
    _require(serial.isdecimal() and len(serial) < 10, "Serial", serial)
    _require(status in STATUSES, "Status", status)
    _require(report_type in REPORT_TYPES, "InfoType", report_type)
    issued_at = _time(report, "Control/DateTime")
    origin = "Body/Earthquake/OriginTime"
    cities, prefectures = [], {}
    for prefecture in report.iterfind(_path("Body/Intensity/Observation/Pref")):
        name = _name(prefecture)
        cities += [_city(name, each) for each in prefecture.iterfind(_path("Area/City"))]
        prefectures[name] = highest([_observed(prefecture), "5-" * _is_awaited(prefecture)])
    return Telegram(
        event_id=event_id,
        edition=[int(issued_at.timestamp()), int(serial), REPORT_TYPES.index(report_type)],
        is_real=status == "通常",
        is_cancellation=report_type == "取消",
        at=_time(report, origin) if _text(report, origin) else issued_at,
        epicentre=_text(report, "Body/Earthquake/Hypocenter/Area/Name")[:100],
        cities=cities,
        prefectures=prefectures,
    )


def read_listing(data: bytes) -> tuple[datetime, dict[str, datetime]]:
    """Of an Atom feed: when it was updated, and when each VXSE53 that it links to was issued."""
    feed, links = _parse(data), {}
    for entry in feed.iterfind(_path("entry")):
        link = next((each.get("href", "") for each in entry.iterfind(_path("link"))), "")
        if _text(entry, "title") == TITLE or "_VXSE53_" in link:
            _require(_LINK.fullmatch(link) is not None, "link", link)
            links[link] = _time(entry, "updated")
    return _time(feed, "updated"), links


def _parse(data: bytes) -> Any:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        report = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise Refusal(
            _("This is not whole XML (line %(line)s).") % {"line": error.lineno}
        ) from None
    if report.getroottree().docinfo.doctype:
        raise Refusal(_("A telegram may not have a DOCTYPE."))
    return report


def _city(prefecture: str, city: Any) -> City:
    observed = _observed(city)
    not_received = _is_awaited(city) and rank(observed) < rank("5-")
    _require(bool(observed) or not_received, "MaxInt", _name(city))
    return City(prefecture, _name(city), "5-" if not_received else observed, not_received)


def _values(place: Any, *tags: str) -> list[str]:
    return [(each.text or "").strip() for each in place.iter(*map(_path, tags))]


def _observed(place: Any) -> str:
    values = [each for each in _values(place, "MaxInt", "Int") if NOT_RECEIVED not in each]
    for value in filter(None, values):
        _require(value in INTENSITIES, "MaxInt", value)
    return highest(values)


def _is_awaited(place: Any) -> bool:
    return any(NOT_RECEIVED in each for each in _values(place, "Condition", "MaxInt", "Int"))


def _name(place: Any) -> str:
    name = _text(place, "Name")
    _require(0 < len(name) <= 50, "Name", name)
    return name


def _time(report: Any, path: str) -> datetime:
    text = _text(report, path)
    with suppress(ValueError):
        time = datetime.fromisoformat(text)
        if time.tzinfo and 1900 <= time.year < 3000:
            return time
    raise _unreadable(path, text)


def _path(path: str) -> str:
    return "/".join(f"{{*}}{tag}" for tag in path.split("/"))


def _text(element: Any, path: str) -> str:
    return str(element.findtext(_path(path), "")).strip()


def _require(holds: bool, tag: str, value: str) -> None:
    if not holds:
        raise _unreadable(tag, value)


def _unreadable(tag: str, value: str) -> Refusal:
    message = _("The telegram's %(tag)s is missing or not understood: “%(value)s”")
    return Refusal(message % {"tag": tag, "value": value[:50]})
