"""Groups of neighbouring anchors that show the same sign. These rules are our own."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

LEAST_ANCHORS = 3
# In places. A sample of a wall with one or two rows lies further apart.
REACH, REACH_ALONG_A_WALL = 6, 10
MOST_ROWS_OF_A_WALL = 2
# A measurement made longer before a sign says nothing of the ground at that time.
STALE_AFTER_DAYS = 366

Place = tuple[int, int]


class Measured(NamedTuple):
    row: int
    column: int
    # As an ordinal.
    day: int = 0

    @property
    def place(self) -> Place:
        return self.row, self.column


def reach_on(rows: int) -> int:
    return REACH_ALONG_A_WALL if rows <= MOST_ROWS_OF_A_WALL else REACH


def find_patches(
    marked: Sequence[Measured], others: Sequence[Measured], reach: int = REACH
) -> list[list[int]]:
    """Each as indexes into `marked`. `others` were measured too, and do not show the sign."""
    marked_grid, other_grid = _Grid(marked, reach), _Grid(others, reach)
    seen: set[int] = set()
    patches = []
    for first in range(len(marked)):
        if first in seen:
            continue
        seen.add(first)
        patch = [first]
        for index in patch:
            one = marked[index]
            nearby = [others[each] for each in other_grid.near(one)]
            for each in marked_grid.near(one):
                if each not in seen and not any(_parts(o, one, marked[each]) for o in nearby):
                    seen.add(each)
                    patch.append(each)
        if len(patch) >= LEAST_ANCHORS:
            patches.append(sorted(patch))
    return patches


def _parts(other: Measured, one: Measured, two: Measured) -> bool:
    """Whether `other` stands between them: inside the circle that has them as its diameter."""
    rows = (one.row - other.row) * (two.row - other.row)
    columns = (one.column - other.column) * (two.column - other.column)
    return rows + columns < 0 and other.day >= min(one.day, two.day) - STALE_AFTER_DAYS


class _Grid:
    """Anchors in squares as wide as the reach, so that a long face takes no longer an anchor."""

    def __init__(self, anchors: Sequence[Measured], reach: int) -> None:
        self.anchors, self.reach = anchors, reach
        self.squares: dict[Place, list[int]] = {}
        for index, anchor in enumerate(anchors):
            square = anchor.row // reach, anchor.column // reach
            self.squares.setdefault(square, []).append(index)

    def near(self, anchor: Measured) -> Iterator[int]:
        row, column = anchor.row // self.reach, anchor.column // self.reach
        for up in (-1, 0, 1):
            for across in (-1, 0, 1):
                for index in self.squares.get((row + up, column + across), ()):
                    if math.dist(anchor.place, self.anchors[index].place) <= self.reach:
                        yield index
