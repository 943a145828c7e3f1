"""Where a sheet's rows go once its blocks are repeated."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

LAST_ROW = 1_048_576
_ROW_NUMBER = re.compile(r"\d+")


class Block(NamedTuple):
    """Rows that are repeated together, once for each record of `group`."""

    first: int
    last: int
    group: str
    copies: int

    @property
    def height(self) -> int:
        return self.last - self.first + 1


@dataclass(frozen=True)
class Layout:
    blocks: Sequence[Block]

    def block_at(self, row: int) -> Block | None:
        return next((block for block in self.blocks if block.first <= row <= block.last), None)

    def block_around(self, top: int, bottom: int) -> Block | None:
        block = self.block_at(top)
        return block if block and bottom <= block.last else None

    def row(self, row: int, copy: int = 0) -> int:
        moved = row
        for block in self.blocks:
            if row >= block.first:
                moved += block.height * (block.copies - 1 if row > block.last else copy)
        return min(moved, LAST_ROW)

    def last_row(self, row: int) -> int:
        block = self.block_at(row)
        return self.row(row, block.copies - 1 if block else 0)

    def moved(self, area: str, copy: int = 0) -> str:
        return _ROW_NUMBER.sub(lambda number: str(self.row(int(number[0]), copy)), area)

    def grown(self, area: str) -> str:
        """The area, such as B5 or A4:F5, reaching over every copy of the rows in it."""
        if not _ROW_NUMBER.search(area):
            return area
        start, end = area.split(":") if ":" in area else (area, area)
        start = self.moved(start)
        end = _ROW_NUMBER.sub(lambda number: str(self.last_row(int(number[0]))), end)
        return start if start == end and ":" not in area else f"{start}:{end}"

    def covering(self, area: str) -> list[str]:
        """The areas that hold its cells and their copies, and no other line of a tall block."""
        top, bottom = rows_of(area)
        block = self.block_around(top, bottom)
        if block and bottom - top + 1 < block.height:
            return [self.moved(area, copy) for copy in range(block.copies)]
        return [self.grown(area)]


def rows_of(area: str) -> tuple[int, int]:
    rows = [int(number) for number in _ROW_NUMBER.findall(area)] or [1, LAST_ROW]
    return min(rows), max(rows)
