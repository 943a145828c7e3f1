"""A site's anchors by row and column, as they stand on the slope: row 1 at the bottom."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import local
from calc_core.limits import falls_short
from calc_core.maintenance.stage import STAGE_MEANINGS
from inspections.models import Condition

CELL_WIDTH, CELL_HEIGHT, MARGIN = 40, 44, 26
LONGEST_LABEL = 7

STAGE_COLOURS = {"I": "#f6dfa0", "II": "#bfe3c8", "III": "#f7bd8a", "IV": "#f09a94", "V": "#d9a3d6"}
# The least force ÷ design force of each shade.
RATIO_SHADES = (
    (1.4, "#f09a94"),
    (1.2, "#f9d2b0"),
    (1.0, "#e4ece6"),
    (0.8, "#c3dcf0"),
    (0, "#86b8e0"),
)


class Mark(NamedTuple):
    """A condition's own shape, or a tile with text. Neither relies on its colour."""

    meaning: str
    condition: str = ""
    fill: str = ""
    text: str = ""
    # "solid" and "dashed" outline the tile; "estimate" and "dot" draw none.
    style: str = ""
    # The fills of the cell's ground, line by line from the top.
    shading: Sequence[Sequence[str]] = ()


class Colouring(NamedTuple):
    mark: Callable[[Anchor], Mark]
    legend: list[Mark]
    note: str = ""


class Outline(NamedTuple):
    """An area of the face, drawn around these anchors."""

    anchor_ids: Collection[int]
    # Its `fill` is the line's colour, and its `style` "solid" or "dashed".
    mark: Mark


class Cell(NamedTuple):
    x: int
    y: int
    anchor: Anchor
    label: str
    mark: Mark


@dataclass(frozen=True)
class Panel:
    cells: list[Cell]
    row_labels: list[tuple[int, int]]
    column_labels: list[tuple[int, int]]
    width: int
    height: int
    # Each as a polygon's points.
    outlines: list[tuple[str, Mark]] = field(default_factory=list)

    @cached_property
    def shading(self) -> list[tuple[str, str]]:
        """One path for each fill, so that no seam shows between cells."""
        paths = defaultdict(list)
        for cell in self.cells:
            for fill, patch in _patches(cell):
                paths[fill].append(patch)
        return [(fill, "".join(patches)) for fill, patches in paths.items()]


@dataclass(frozen=True)
class FaceMap:
    panels: list[Panel]
    # Anchors with no row and column, or on a place that another has taken.
    unplaced: list[Panel]
    legend: list[Mark]
    note: str = ""

    @property
    def outline_legend(self) -> list[Mark]:
        return list(
            dict.fromkeys(mark for panel in self.panels for _points, mark in panel.outlines)
        )


def place_of(anchor: Anchor) -> tuple[int, int] | None:
    return None if anchor.row is None or anchor.column is None else (anchor.row, anchor.column)


def _stage_mark(stage: str) -> Mark:
    return Mark(local(STAGE_MEANINGS[stage]), fill=STAGE_COLOURS[stage], text=stage)


def unknown_mark(anchor: Anchor | None = None) -> Mark:
    if anchor and anchor.assessment.tested_on:
        return Mark(_("Cannot assess"), fill="#e2e5e8", text="?")
    return Mark(_("Not measured"), Condition.UNKNOWN.value)


def _by_stage(anchor: Anchor) -> Mark:
    stage = anchor.assessment.current_stage
    return _stage_mark(stage) if stage else unknown_mark(anchor)


def ratio_shade(ratio: float) -> str:
    return next(fill for least, fill in RATIO_SHADES if not falls_short(ratio, least))


def ratio_text(ratio: float, decimals: int) -> str:
    """Cut, not rounded: 0.998 must not read as the design force itself."""
    return f"{int(ratio * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"


def ratio_mark(anchor: Anchor) -> Mark:
    force, design = anchor.assessment.current_force_kn, anchor.design_force_kn
    if force is None and (stage := anchor.assessment.current_stage):
        return Mark(_("Did not lift"), fill=STAGE_COLOURS[stage], text=f"↑{stage}")
    if force is None or design is None:
        return unknown_mark(anchor)
    ratio = force / design
    return Mark(f"{force:,.1f} kN", fill=ratio_shade(ratio), text=ratio_text(ratio, 2))


def ratio_legend() -> list[Mark]:
    return [
        Mark(f"≥ {least:.1f}" if least else "< 0.8", fill=fill)
        for least, fill in reversed(RATIO_SHADES)
    ]


def named_colouring(colouring: str) -> Colouring:
    if colouring == "condition":
        marks = {each.value: Mark(str(each.label), each.value) for each in Condition}
        return Colouring(lambda anchor: marks[anchor.assessment.condition], list(marks.values()))
    if colouring == "stage":
        return Colouring(_by_stage, [*map(_stage_mark, STAGE_MEANINGS), unknown_mark()])
    return Colouring(ratio_mark, [*ratio_legend(), unknown_mark()])


def face_map(
    anchors: Iterable[Anchor],
    colouring: str | Colouring,
    widest: int = 10_000,
    outlines: Sequence[Outline] = (),
) -> FaceMap:
    """`colouring` is "condition", "stage", "ratio" or the caller's own.

    A face of more than `widest` columns is cut into panels, as paper needs.
    """
    places: dict[tuple[int, int], Anchor] = {}
    unplaced = []
    for anchor in anchors:
        place = place_of(anchor)
        if place is None or place in places:
            unplaced.append(anchor)
        else:
            places[place] = anchor
    mark, legend, note = named_colouring(colouring) if isinstance(colouring, str) else colouring
    panels = _placed_panels(places, mark, widest)
    for panel in panels:
        panel.outlines.extend(_outlined(panel.cells, outlines))
    loose = _loose_panels(unplaced, mark)
    drawn = (cell.mark for panel in (*panels, *loose) for cell in panel.cells)
    rare = dict.fromkeys(
        each._replace(shading=(), style="") for each in drawn if each.text[:1] in ("?", "↑")
    )
    return FaceMap(panels, loose, [*legend, *(each for each in rare if each not in legend)], note)


def _slots(numbers: Iterable[int]) -> dict[int, int]:
    """Gaps show, but at most three places wide, so that column 900 makes no endless face."""
    slots: dict[int, int] = {}
    slot, previous = -1, None
    for number in sorted(set(numbers)):
        slot += 1 if previous is None else min(number - previous, 4)
        slots[number], previous = slot, number
    return slots


def _placed_panels(
    places: dict[tuple[int, int], Anchor], mark: Callable[[Anchor], Mark], widest: int
) -> list[Panel]:
    rows, columns = _slots(row for row, _column in places), _slots(each for _row, each in places)
    top, span = max(rows.values(), default=0), max(columns.values(), default=0) + 1
    widest = math.ceil(span / math.ceil(span / widest))  # panels of one width
    cells, column_labels = defaultdict(list), defaultdict(list)
    for (row, column), anchor in places.items():
        panel, slot = divmod(columns[column], widest)
        cells[panel].append(_cell(slot, top - rows[row], anchor, mark))
    for column, position in columns.items():
        column_labels[position // widest].append((_x(position % widest), column))
    row_labels = [(_y(top - slot), row) for row, slot in rows.items()]
    return [_panel(cells[each], row_labels, column_labels[each]) for each in sorted(cells)]


def _loose_panels(anchors: Sequence[Anchor], mark: Callable[[Anchor], Mark]) -> list[Panel]:
    per_row, per_panel = 20, 400
    cells = defaultdict(list)
    for index, anchor in enumerate(anchors):
        line, slot = divmod(index % per_panel, per_row)
        cells[index // per_panel].append(_cell(slot, line, anchor, mark))
    return [_panel(each, [], []) for each in cells.values()]


def _x(slot: int) -> int:
    return MARGIN + slot * CELL_WIDTH + CELL_WIDTH // 2


def _y(line: int) -> int:
    return MARGIN + line * CELL_HEIGHT + 12


def _cell(slot: int, line: int, anchor: Anchor, mark: Callable[[Anchor], Mark]) -> Cell:
    number = anchor.number
    label = number if len(number) <= LONGEST_LABEL else f"…{number[1 - LONGEST_LABEL :]}"
    return Cell(_x(slot), _y(line), anchor, label, mark(anchor))


def _patches(cell: Cell) -> Iterator[tuple[str, str]]:
    lines = cell.mark.shading
    for index, line in enumerate(lines):
        width, height = CELL_WIDTH // len(line), CELL_HEIGHT // len(lines)
        x, y = cell.x - CELL_WIDTH // 2, cell.y - 16 + index * height
        for fill, run in groupby(line):
            length = width * len(list(run))
            yield fill, f"M{x} {y}h{length}v{height}h-{length}z"
            x += length


def _outlined(cells: Sequence[Cell], outlines: Sequence[Outline]) -> Iterator[tuple[str, Mark]]:
    by_id = {cell.anchor.pk: cell for cell in cells}
    for anchor_ids, mark in outlines:
        corners = {
            (by_id[pk].x + across, by_id[pk].y + down)
            for pk in anchor_ids
            if pk in by_id
            for across in (1 - CELL_WIDTH // 2, CELL_WIDTH // 2 - 1)
            for down in (-15, CELL_HEIGHT - 17)
        }
        if points := sorted(corners):
            hull = _half_hull(points) + _half_hull(points[::-1])
            yield " ".join(f"{x},{y}" for x, y in hull), mark


def _half_hull(points: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """One side of the convex hull of sorted points, without its last point."""
    chain: list[tuple[int, int]] = []
    for x, y in points:
        while len(chain) > 1:
            (x0, y0), (x1, y1) = chain[-2:]
            if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                break
            chain.pop()
        chain.append((x, y))
    return chain[:-1]


def _panel(cells: list[Cell], rows: list[tuple[int, int]], columns: list[tuple[int, int]]) -> Panel:
    lowest = max([cell.y for cell in cells] + [y for y, _row in rows])
    width = max(cell.x for cell in cells) + CELL_WIDTH // 2 + 4
    return Panel(cells, rows, columns, width, lowest + CELL_HEIGHT - 12)
