"""The cone that an anchor pulls out of concrete, seen from above."""

import math
from dataclasses import dataclass

from calc_core.drawing import Circle, Drawing, Label, Path, Point
from calc_core.sheet import figure
from calc_core.text import Text

_SIDES: tuple[Point, ...] = ((1, 0), (0, 1), (-1, 0), (0, -1))


@dataclass(frozen=True)
class Bound:
    """An edge, or the line halfway to a neighbour."""

    distance: float
    is_edge: bool = False


@dataclass(frozen=True)
class Cone:
    embedment: float
    body_diameter: float
    # To the right, top, left and bottom. None may cut the anchor's body.
    bounds: tuple[Bound | None, Bound | None, Bound | None, Bound | None] = (None,) * 4

    @property
    def radius(self) -> float:
        return self.embedment + self.body_diameter / 2

    @property
    def whole_area(self) -> float:
        return math.pi * self.embedment * (self.embedment + self.body_diameter)

    @property
    def lost_area(self) -> float:
        """What lies beyond the bounds."""
        reach = self._reach
        if min(reach) == self.radius:
            return 0.0
        kept = sum(_quadrant(self.radius, reach[side - 1], reach[side]) for side in range(4))
        return math.pi * self.radius**2 - kept

    @property
    def _reach(self) -> list[float]:
        return [min(each.distance, self.radius) if each else self.radius for each in self.bounds]

    def drawing(self) -> Drawing:
        right, top, left, bottom = self._reach
        angles = (math.radians(degree) for degree in range(0, 360, 3))
        outline = [
            (
                round(max(-left, min(right, self.radius * math.cos(angle))), 2),
                round(max(-bottom, min(top, self.radius * math.sin(angle))), 2),
            )
            for angle in angles
        ]
        counted = Text("Area A_c counted for this anchor", "このアンカーの有効水平投影面積 A_c")
        paths = [Path(points=outline, is_area=True, name=counted)]
        circles = [*self._anchor_at((0, 0))]
        labels = [_length((0, 0.7 * self.radius), "r", self.radius)]
        for (x, y), bound in zip(_SIDES, self.bounds, strict=True):
            # Further off it has no bearing on the cone, and would shrink the drawing.
            if bound is None or bound.distance > 3 * self.radius:
                continue
            far, half = bound.distance, 1.15 * self.radius
            if bound.is_edge:
                ends = [(x * far - y * half * way, y * far + x * half * way) for way in (-1, 1)]
                paths.append(Path(points=ends, style="limit", name=Text("Edge", "へり・はし")))
            else:
                centre = (2 * x * far, 2 * y * far)
                circles += self._anchor_at(centre)
                paths.append(Path(points=[(0, 0), centre], style="guide"))
                labels.append(_length((x * far, y * far - self.radius / 9), "p", 2 * far))
        title = Text("Cones in plan (mm)", "コーン状破壊面の水平投影（mm）")
        return Drawing(title=title, paths=paths, circles=circles, labels=labels)

    def _anchor_at(self, centre: Point) -> list[Circle]:
        return [
            Circle(centre=centre, radius=self.radius, style="second"),
            Circle(centre=centre, radius=self.body_diameter / 2),
        ]


def _length(at: Point, symbol: str, value: float) -> Label:
    text = f"{symbol} = {figure(value)}"
    return Label(at=at, text=Text(text, text))


def _quadrant(radius: float, width: float, height: float) -> float:
    """The part of a quarter circle inside a rectangle with one corner at its centre."""
    if math.hypot(width, height) <= radius:
        return width * height

    def under_arc(x: float) -> float:
        return (x * math.sqrt(radius**2 - x**2) + radius**2 * math.asin(x / radius)) / 2

    return under_arc(width) + under_arc(height) - math.pi * radius**2 / 4
