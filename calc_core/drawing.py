"""A result's figure as plain geometry in the calculation's own units, y upward."""

from typing import Literal

from calc_core.record import Record
from calc_core.text import Text

Point = tuple[float, float]
Style = Literal["main", "second", "limit", "guide", "ground"]


class Path(Record):
    points: list[Point]
    style: Style = "main"
    # Closed and lightly filled.
    is_area: bool = False
    # A mark at each point, and no line between them.
    is_dotted: bool = False
    # Named paths make the legend.
    name: Text | None = None


class Circle(Record):
    centre: Point
    radius: float
    style: Style = "main"


class Label(Record):
    at: Point
    text: Text


class Drawing(Record):
    """With axis titles, a graph. Without, a section or plan at one scale both ways."""

    title: Text
    x_title: Text | None = None
    y_title: Text | None = None
    paths: list[Path] = []
    circles: list[Circle] = []
    labels: list[Label] = []
