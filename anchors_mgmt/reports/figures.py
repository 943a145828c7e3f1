"""Lays a calculation's drawing out on the page; `reports/drawing.html` draws it."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from anchors_mgmt.reports.charts import Frame, Scale, rounded_range
from anchors_mgmt.ui.filters import local, symbol_runs
from calc_core.drawing import Drawing, Path, Point, Style
from calc_core.sheet import figure

WIDTH = 640
_GRAPH_HEIGHT = 320
_MOST_SECTION_HEIGHT = 340
_MARGIN = 24
_FONT_SIZE, _SUBSCRIPT_SIZE, _LINE_HEIGHT = 12, 9, 15


class Pen(NamedTuple):
    """Width, dashes and mark each tell the styles apart on a monochrome copy."""

    colour: str
    width: float
    dashes: str
    mark: str


_DISC = "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z"
_PENS: dict[Style, Pen] = {
    "main": Pen("#1f4e6b", 2, "none", _DISC),
    "second": Pen("#b45309", 1.6, "7 3", "M-3-3h6v6h-6z"),
    "limit": Pen("#b3261e", 1.3, "10 3 2 3", "M0-4.5l4.5 7.5h-9z"),
    "guide": Pen("#66727a", 0.9, "2 3", "M-3-3l6 6m0-6l-6 6"),
    "ground": Pen("#6b5a43", 1, "none", "M0-4l4 4l-4 4l-4-4z"),
}


class Shape(NamedTuple):
    pen: Pen
    points: list[Point]
    is_area: bool
    is_dotted: bool
    name: str


class Ring(NamedTuple):
    pen: Pen
    x: float
    y: float
    radius: float


class Run(NamedTuple):
    """A piece of a label. Each is placed by itself, as PDF and browser disagree on tspans."""

    text: str
    x: float
    y: float
    size: int
    anchor: str


class _Placed(NamedTuple):
    pieces: list[tuple[str, int]]
    left: float
    base: float
    width: float


@dataclass(frozen=True)
class Figure:
    title: str
    height: int
    frame: Frame | None
    shapes: list[Shape]
    rings: list[Ring]
    runs: list[Run]
    # Left, top and width of the pale ground under each label.
    backings: list[tuple[float, float, float]]

    @property
    def legend(self) -> list[Shape]:
        return list({shape.name: shape for shape in self.shapes if shape.name}.values())


def figure_of(drawing: Drawing) -> Figure:
    xs, ys = zip(*(list(_extremes(drawing)) or [(0.0, 0.0)]), strict=True)
    across, up = (min(xs), max(xs)), (min(ys), max(ys))
    frame = _frame(drawing, across, up) if drawing.x_title or drawing.y_title else None
    x, y, height = (frame.x, frame.y, _GRAPH_HEIGHT) if frame else _one_scale(across, up)
    rings = [
        Ring(
            _PENS[each.style],
            x.place(each.centre[0]),
            y.place(each.centre[1]),
            round(abs(x.place(each.radius) - x.place(0)), 1),
        )
        for each in drawing.circles
    ]
    shapes = list(_shapes(drawing.paths, x, y))
    labels = _labels(drawing, x, y, _ink(shapes) if frame and drawing.labels else [])
    runs = [run for label in labels for run in _runs(label)]
    backings = [(each.left, round(each.base - 11, 1), each.width) for each in labels]
    return Figure(local(drawing.title), height, frame, shapes, rings, runs, backings)


def _extremes(drawing: Drawing) -> Iterator[Point]:
    for path in drawing.paths:
        yield from path.points
    for circle in drawing.circles:
        x, y = circle.centre
        yield from ((x - circle.radius, y - circle.radius), (x + circle.radius, y + circle.radius))
    yield from (label.at for label in drawing.labels)


def _frame(drawing: Drawing, across: Point, up: Point) -> Frame:
    x = Scale(*_axis_range(*across), 56, WIDTH - 20)
    y = Scale(*_axis_range(*up), _GRAPH_HEIGHT - 40, 24)
    titles = (local(title) if title else "" for title in (drawing.x_title, drawing.y_title))
    return Frame(x, y, x.ticks(figure), y.ticks(figure), *titles)


def _axis_range(low: float, high: float) -> Point:
    if math.isclose(low, high, abs_tol=1e-9):
        reach = max(abs(low) / 10, 1)
        low, high = low - reach, high + reach
    return rounded_range(low, high)


def _one_scale(across: Point, up: Point) -> tuple[Scale, Scale, int]:
    """Both scales and the height, with the drawing centred and as large as fits."""
    wide, tall = across[1] - across[0], up[1] - up[0]
    per_unit = max(wide / (WIDTH - 4 * _MARGIN), tall / (_MOST_SECTION_HEIGHT - 2 * _MARGIN))
    per_unit = max(per_unit, 1e-9 * max(1, *map(abs, across + up)))
    height = round(tall / per_unit) + 2 * _MARGIN
    x, y = sum(across) / 2, sum(up) / 2
    return (
        Scale(x - per_unit * WIDTH / 2, x + per_unit * WIDTH / 2, 0, WIDTH),
        Scale(y - per_unit * height / 2, y + per_unit * height / 2, height, 0),
        height,
    )


def _shapes(paths: list[Path], x: Scale, y: Scale) -> Iterator[Shape]:
    """Named lines of one style differ in their dashes, so that the legend tells them apart."""
    pens: dict[tuple[Style, str], Pen] = {}
    used: Counter[Style] = Counter()
    for path in paths:
        name, pen = local(path.name) if path.name else "", _PENS[path.style]
        if name and not (path.is_area or path.is_dotted):
            if (path.style, name) not in pens:
                dots = used[path.style]
                pens[path.style, name] = (
                    pen._replace(dashes="16 3" + " 2 3" * dots) if dots else pen
                )
                used[path.style] += 1
            pen = pens[path.style, name]
        points = [(x.place(across), y.place(up)) for across, up in path.points]
        yield Shape(pen, points, path.is_area, path.is_dotted, name)


def _labels(drawing: Drawing, x: Scale, y: Scale, ink: list[Point]) -> list[_Placed]:
    """A graph's label stands beside its point, a section's on it. None covers another."""
    placed: list[_Placed] = []
    for label in drawing.labels:
        runs = symbol_runs(local(label.text))
        pieces = [(text, _SUBSCRIPT_SIZE if is_low else _FONT_SIZE) for text, is_low in runs]
        width = sum(_width(*piece) for piece in pieces)
        at = x.place(label.at[0]), y.place(label.at[1])
        left, base = _clearest_side(at, width, ink) if ink else (at[0] - width / 2, at[1] + 4)
        left = max(2, min(left, WIDTH - 2 - width))
        for other in sorted(placed, key=lambda each: each.base):
            is_across = left < other.left + other.width and other.left < left + width
            if is_across and abs(base - other.base) < _LINE_HEIGHT:
                base = other.base + _LINE_HEIGHT
        placed.append(_Placed(pieces, round(left, 1), round(base, 1), round(width, 1)))
    return placed


def _ink(shapes: list[Shape]) -> list[Point]:
    """Points along every line, a few units apart."""
    points = [point for shape in shapes for point in shape.points]
    for shape in shapes:
        for (x, y), (to_x, to_y) in [] if shape.is_dotted else pairwise(shape.points):
            steps = int(math.hypot(to_x - x, to_y - y) / 5) + 1
            points += [
                (x + (to_x - x) * n / steps, y + (to_y - y) * n / steps) for n in range(steps)
            ]
    return points


def _clearest_side(at: Point, width: float, ink: list[Point]) -> Point:
    def covered(corner: Point) -> int:
        left, base = corner
        return sum(left < x < left + width and base - 11 < y < base + 4 for x, y in ink)

    lefts, bases = (at[0] + 6, at[0] - 6 - width), (at[1] - 7, at[1] + 16)
    return min(((left, base) for left in lefts for base in bases), key=covered)


def _runs(label: _Placed) -> Iterator[Run]:
    left = label.left
    for position, (text, size) in enumerate(label.pieces):
        end = left + _width(text, size)
        # Widths are estimates, so the first symbol is set up against its subscript.
        if position == 0 and len(label.pieces) > 1:
            at, anchor = end, "end"
        else:
            at, anchor = left + (_width(" ", size) if text[0] == " " else 0), "start"
        drop = 3 if size == _SUBSCRIPT_SIZE else 0
        yield Run(text.strip(), round(at, 1), round(label.base + drop, 1), size, anchor)
        left = end


def _width(text: str, size: int) -> float:
    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "∞×mwMW":
            return 1
        return 0.3 if letter in " .,:;il()" else 0.6

    return size * sum(map(ems, text))
