"""Values that take several cells: 35 | 41 | 30 for a latitude, 45 | tf for a force."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from django.utils.translation import gettext as _

from .columns import NUMERIC, POSITIONS
from .folding import fold_code, is_dash
from .headers import Title
from .results import BadValue, UnreadableFile
from .sheets import Cell, Line, cell_text, column_letter, is_blank
from .units import KNOWN_UNITS, factor, fold_unit
from .vocabulary import Heading, name_key

SAMPLE = 200

_AXES = {"latitude": "緯度|北緯|latitude|lat", "longitude": "経度|東経|longitude|long|lon|lng"}
_MINUTES, _SECONDS = "分|minutes?|min|m|′|'", "秒|seconds?|sec|s|′′|''|\""
_ANGLE_MARKS = "°度分秒′″'\"’” "
_UNIT_TITLE = re.compile(r"(.{0,8}(荷重|力)|force|load)?(単位|units?)(荷重|力)?")


@dataclass(frozen=True)
class Angle:
    at: int  # the column of degrees
    parts: tuple[int, ...]  # those of minutes and seconds

    def joined(self, cells: list[Cell]) -> Cell:
        degrees, *rest = (_text(cells[at]).strip(_ANGLE_MARKS) for at in (self.at, *self.parts))
        if not any(rest) and not (degrees.isdigit() and int(degrees)):
            return cells[self.at]
        if not degrees or not rest[0]:
            raise BadValue(_("is half a position: its degrees or its minutes are missing"))
        marked = zip((degrees, *rest), "°′″", strict=False)
        return "".join(part + mark for part, mark in marked if part)


@dataclass(frozen=True)
class Quantity:
    at: int
    parts: tuple[int]  # the column of units
    heading: Heading

    def joined(self, cells: list[Cell]) -> Cell:
        number, unit = _text(cells[self.at]), _text(cells[self.parts[0]])
        if not number[-1:].isdigit() or (self.heading.unit and not unit):
            return cells[self.at]
        if not unit:
            raise BadValue(_("has no unit in the column of units"))
        wanted = self.heading.column.unit
        if self.heading.unit and factor(unit, wanted) != factor(self.heading.unit, wanted):
            raise BadValue(_("has one unit in its header and another beside it"))
        return f"{number} {unit}"


Join = Angle | Quantity


def find_joins(titles: list[Title], headings: dict[int, Heading], body: list[Line]) -> list[Join]:
    free = {at: name_key(title.text) for at, title in enumerate(titles) if not title.heading}
    widest = max((len(cells) for _number, cells in body[:SAMPLE]), default=0)
    free |= dict.fromkeys(range(len(titles), widest), "")
    angles = [
        Angle(at, parts)
        for at, heading in headings.items()
        if heading.column.kind in POSITIONS and (parts := _angle_parts(at, heading, free, body))
    ]
    return [*angles, *_quantities(headings, free, body)]


def _angle_parts(
    at: int, heading: Heading, free: dict[int, str], body: list[Line]
) -> tuple[int, ...]:
    axis, parts = _AXES[heading.column.kind], [at]
    degrees = _sample(body, at)
    are_whole = bool(degrees) and all(text.strip(_ANGLE_MARKS).isdigit() for text in degrees)
    for words in (_MINUTES, _SECONDS):
        after = parts[-1] + 1
        if (
            after in free
            and (marks := _sample(body, after))
            and not "".join(marks).strip(_ANGLE_MARKS)
        ):
            after += 1  # 35 | 度 | 41 | 分
        named = [i for i, name in free.items() if re.fullmatch(f"({axis})({words})", name)]
        follows = after in free and re.fullmatch(f".*[経緯]度.*({words})|{words}", free[after])
        may_follow = after in free and are_whole and _are_sixtieths(_sample(body, after))
        if named or follows or (may_follow and re.fullmatch(f"({axis})?[23]?", free[after])):
            parts.append(named[0] if named else after)
        elif may_follow and words == _MINUTES:
            message = _(
                "Column %(first)s has whole degrees, and column %(second)s may be their minutes. "
                "Head it “min”, or leave it out."
            )
            raise UnreadableFile(
                message % {"first": column_letter(at), "second": column_letter(after)}
            )
        else:
            break
    return tuple(parts[1:])


def _are_sixtieths(texts: list[str]) -> bool:
    numbers = (text.strip(_ANGLE_MARKS) for text in texts)
    return bool(texts) and all(re.fullmatch(r"[0-5]?[0-9](\.[0-9]+)?", text) for text in numbers)


def _quantities(
    headings: dict[int, Heading], free: dict[int, str], body: list[Line]
) -> Iterator[Quantity]:
    """A column of units serves the number before it, and every force that states none."""
    units = {
        at: texts
        for at, name in free.items()
        if (texts := _sample(body, at))
        and (_UNIT_TITLE.fullmatch(name) or all(fold_unit(text) in KNOWN_UNITS for text in texts))
    }
    of_forces = [at for at in units if any(map(_may_be_of_force, units[at]))]
    for at, heading in headings.items():
        wanted = heading.column.unit
        if heading.column.kind not in NUMERIC or not wanted:
            continue
        if any(factor(text, wanted) for text in units.get(at + 1, ())):
            yield Quantity(at, (at + 1,), heading)
        elif wanted == "kN" and not heading.unit and of_forces:
            nearest = min(of_forces, key=lambda other: (other < at, abs(other - at)))
            yield Quantity(at, (nearest,), heading)


def _may_be_of_force(unit: str) -> bool:
    """One that is not known is then refused, and not overlooked. A lone N is likelier north."""
    return unit != "N" and (bool(factor(unit, "kN")) or fold_unit(unit) not in KNOWN_UNITS)


def _sample(body: list[Line], at: int) -> list[str]:
    cells = (cells[at] for _number, cells in body if at < len(cells) and cells[at] != "")
    return [text for cell in islice(cells, SAMPLE) if (text := _text(cell))]


def _text(cell: Cell) -> str:
    text = "" if is_blank(cell) else fold_code(cell_text(cell))
    return "" if is_dash(text) else text
