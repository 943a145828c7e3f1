"""A slope's cross-section: the toe is at (0, 0), x runs into the slope and y up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calc_core.design.arithmetic import cos, sin, tan
from calc_core.drawing import Drawing, Label, Path, Point
from calc_core.text import Text


@dataclass(frozen=True)
class Face:
    """One plane from toe to crest, with level ground before and behind it."""

    angle_deg: float
    height_m: float

    def at(self, height_m: float) -> Point:
        return height_m / tan(self.angle_deg), height_m

    def depth_of(self, point: Point) -> float:
        x, y = point
        return min(self.height_m, max(0, x) * tan(self.angle_deg)) - y


@dataclass(frozen=True)
class Placed:
    head: Point
    inclination_deg: float
    free_m: float
    bond_m: float
    # Out of the section's plane, which shortens the anchor's reach into the slope.
    skew_deg: float = 0

    def along(self, length_m: float) -> Point:
        x, y = self.head
        angle = self.inclination_deg
        return x + length_m * cos(angle) * cos(self.skew_deg), y - length_m * sin(angle)

    @property
    def bond(self) -> tuple[Point, Point]:
        return self.along(self.free_m), self.along(self.free_m + self.bond_m)

    def cover(self, face: Face) -> float:
        """Behind the toe the ground only flattens, so the least cover is at an end."""
        return max(0, min(map(face.depth_of, self.bond)))

    def distance_to(self, other: "Placed") -> float:
        """The least distance between the two bond zones."""
        mine, theirs = self.bond, other.bond
        if _straddles(mine, theirs) and _straddles(theirs, mine):
            return 0
        return min(
            *(_distance(point, theirs) for point in mine),
            *(_distance(point, mine) for point in theirs),
        )


def _relative(point: Point, line: tuple[Point, Point]) -> complex:
    """The point's place with the line's start as 0 and its end as 1."""
    start, end = complex(*line[0]), complex(*line[1])
    return (complex(*point) - start) / (end - start)


def _straddles(ends: tuple[Point, Point], line: tuple[Point, Point]) -> bool:
    return _relative(ends[0], line).imag * _relative(ends[1], line).imag < 0


def _distance(point: Point, line: tuple[Point, Point]) -> float:
    place = _relative(point, line)
    return abs(place - min(1, max(0, place.real))) * math.dist(*line)


def section_drawing(face: Face, anchors: Sequence[Placed], margin_m: float) -> Drawing:
    """The slip surface is known only where it crosses the anchors, `margin_m` before the bond."""
    crest = face.at(face.height_m)
    far = max(crest[0], *(each.bond[1][0] for each in anchors)) + 2
    free, bond = Text("Free length", "自由長"), Text("Bond zone", "アンカー体")
    paths = [Path(points=[(-3, 0), (0, 0), crest, (far, crest[1])], style="ground")]
    for index, each in enumerate(anchors):
        start, end = each.bond
        side = (0.15 * sin(each.inclination_deg), 0.15 * cos(each.inclination_deg))
        outline = [
            (x + sign * side[0], y + sign * side[1])
            for (x, y), sign in ((start, 1), (end, 1), (end, -1), (start, -1))
        ]
        paths.append(Path(points=[each.head, start], name=None if index else free))
        paths.append(Path(points=outline, is_area=True, name=None if index else bond))
    crossings = [each.along(each.free_m - margin_m) for each in anchors]
    paths.append(Path(points=crossings, style="limit", name=Text("Slip surface", "すべり面")))
    paths.append(Path(points=[each.head for each in anchors], is_dotted=True))
    labels = [
        Label(at=each.along(-1.2), text=Text(str(number), str(number)))
        for number, each in enumerate(anchors, 1)
    ]
    return Drawing(title=Text("Section of the slope", "のり面断面"), paths=paths, labels=labels)
