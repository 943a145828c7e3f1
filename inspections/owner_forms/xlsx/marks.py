"""Finding marks in text, and putting values in their place."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.tables.dates import ApproximateDate
from anchors_mgmt.ui.filters import day

from .package import Element

# Full-width braces too, which a Japanese keyboard gives first. A mark that was never closed
# matches as well, so that it is refused instead of printed.
MARK = re.compile(r"[{｛]{2}([^{}｛｝]*)([}｝]{0,2})")
_DOT = re.compile("[.．]")
# What XML cannot hold, and an underscore that Excel would read as the start of such an escape.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Mark(NamedTuple):
    group: str
    key: str


class Found(NamedTuple):
    mark: Mark
    as_typed: str
    place: str
    # "alone" in a cell, in a cell's "text", in a "formula", or "outside" the cells.
    position: str


@dataclass(frozen=True)
class Picture:
    description: str
    # From the frame's width and height in pixels to a PNG or JPEG.
    draw: Callable[[int, int], bytes]


Lookup = Callable[[Mark], Any]


def mark_of(match: re.Match[str]) -> Mark:
    if len(match[2]) < 2:
        return Mark("", "")
    # A third part is the owner's own name for a field, and stays as typed.
    names = [name.strip() for name in _DOT.split(match[1], 2)]
    group, *key = [unicodedata.normalize("NFKC", name) for name in names[:2]] + names[2:]
    return Mark(group, ".".join(key))


def find_marks(text: str, place: str, position: str) -> Iterator[Found]:
    if position == "text" and lone_mark(text):
        position = "alone"
    return (Found(mark_of(match), match[0], place, position) for match in MARK.finditer(text))


def lone_mark(text: str) -> Mark | None:
    match = MARK.fullmatch(text.strip())
    return mark_of(match) if match else None


def joined(runs: Sequence[Element]) -> str:
    return "".join(run.text or "" for run in runs)


def fill_runs(runs: Sequence[Element], text_of: Callable[[Mark], str]) -> None:
    """A mark may be split over runs. Its value takes the font of the run where it starts."""
    characters = list(text := joined(runs))
    for match in MARK.finditer(text):
        characters[match.start() : match.end()] = [""] * len(match[0])
        characters[match.start()] = text_of(mark_of(match))
    start = 0
    for run in runs:
        end = start + len(run.text or "")
        run.text, start = "".join(characters[start:end]), end


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, ApproximateDate):
        return value.text()
    if isinstance(value, date | datetime):
        return day(value)
    if isinstance(value, dict):
        return as_text([f"{key}: {as_text(item)}" for key, item in value.items()])
    if isinstance(value, list):
        return _(", ").join(map(as_text, value))
    return str(value).replace("\r\n", "\n")


def escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
