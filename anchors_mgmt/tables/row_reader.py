"""One row of cells to its values, or to its problems."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from .cells import extra_text
from .columns import POSITIONS
from .implied import Implied
from .layout import Layout
from .marks import DITTO_MARKS
from .positions import Position
from .results import BadValue, Problem, Row, Table, shorten
from .sheets import Cell, Line, Sheet, cell_text, is_blank
from .vocabulary import Vocabulary


def summary(cells: list[Cell]) -> str:
    return shorten(" ".join(" ".join(map(cell_text, cells)).split()))


class RowReader:
    def __init__(self, sheet: Sheet, layout: Layout, vocabulary: Vocabulary, table: Table) -> None:
        self._sheet, self._layout = sheet, layout
        self._required = [column.key for column in vocabulary.required if not column.gaps]
        self._axes = {c.kind: c.key for c in reversed(vocabulary.columns) if c.kind in POSITIONS}
        self._lengths = Counter(len(cells) for _number, cells in layout.body)
        self._width = max([layout.width, *self._lengths])
        self._readers = [(at, one.column.key, one.read) for at, one in layout.readers.items()]
        self.implied = Implied(table, layout, vocabulary, self._width)
        self._latest: list[Cell] = []
        self._previous: Line | None = None  # what a ditto mark refers to

    def padded(self, cells: list[Cell]) -> list[Cell]:
        return cells + [""] * (self._width - len(cells))

    def read(self, number: int, cells: list[Cell]) -> tuple[Row, list[Problem]]:
        own = self._latest = self._undittoed(number, self.padded(cells))
        all_cells, readers = own, self._readers
        if self.implied.readers or self._layout.joins:
            all_cells = own + self.implied.cells(own)
            implied = self.implied.readers.items()
            readers = readers + [(at, one.column.key, one.read) for at, one in implied]
        row = Row(number, {}, {}, self._sheet.name, all_cells, self.implied.places)
        if self._overflows(cells):
            message = _("has more cells than the header; put quotation marks round any %(mark)s")
            message %= {"mark": repr(self._sheet.delimiter)}
            return row, [Problem(message, row.sheet, number, value=summary(cells))]
        unjoined = self._join(all_cells)
        refused = self._fill(row, readers) | unjoined
        for key in self._required:
            if key not in row.values:
                refused.setdefault(key, _("is blank or unknown, but a value is required"))
        for at, name in self._layout.extras.items():
            if (cell := row.cells[at]) != "" and (text := extra_text(cell)):
                row.extra[name] = text
        return row, [self._problem(row, key, message) for key, message in refused.items()]

    def accept(self, row: Row) -> None:
        """The row that was read last is data."""
        self._previous = row.number, self._latest

    def _undittoed(self, number: int, cells: list[Cell]) -> list[Cell]:
        if not DITTO_MARKS.isdisjoint([cell.strip() for cell in cells if type(cell) is str]):
            for at, cell in enumerate(cells):
                if _is_ditto(cell) and not is_blank(above := self._above(number, at)):
                    cells[at] = above
        return cells

    def _above(self, number: int, at: int) -> Cell:
        """A ditto mark under a row that is struck out still means what that row says."""
        last, cells = self._previous or (self._layout.above[-1][0] if self._layout.above else 0, [])
        for between in range(number - 1, last, -1):
            if (struck := self._sheet.struck.get((between, at))) and not _is_ditto(struck):
                return struck
        return cells[at] if cells else ""

    def _join(self, cells: list[Cell]) -> dict[str, str]:
        refused = {}
        for join in self._layout.joins:
            try:
                cells[join.at] = join.joined(cells)
            except BadValue as error:
                refused[self._layout.readers[join.at].column.key] = str(error)
        return refused

    def _overflows(self, cells: list[Cell]) -> bool:
        """Whether an unquoted delimiter, as in 1,050, has pushed the cells out of line."""
        if not self._sheet.delimiter or len(cells) <= self._layout.width:
            return False
        # Some programs end every row with a delimiter; then the row is no longer than the rest.
        usual = len(self._layout.body) > 1 and len(cells) == min(self._lengths)
        return not usual or not all(map(is_blank, cells[self._layout.width :]))

    def _fill(
        self, row: Row, readers: Sequence[tuple[int, str, Callable[[Cell], Any]]]
    ) -> dict[str, str]:
        """Fill in the values, and give a message for each key that was refused."""
        refused, pairs = {}, []
        for at, key, read in readers:
            if (cell := row.cells[at]) == "":
                continue
            try:
                value = read(cell)
            except BadValue as error:
                refused[key] = str(error)
                continue
            if type(value) is Position:
                pairs.append((key, value))
            elif value is not None:
                row.values[key] = value
        for key, position in pairs:
            if not self._spread(position, row.values):
                refused[key] = _("disagrees with the position in another column")
        return refused

    def _spread(self, position: Position, values: dict[str, Any]) -> bool:
        given = {key: getattr(position, axis) for axis, key in self._axes.items()}
        return all(values.setdefault(key, degrees) == degrees for key, degrees in given.items())

    def _problem(self, row: Row, key: str, message: str) -> Problem:
        place = row.places[key]
        value = cell_text(row.cells[place.index]).strip()
        return Problem(message, row.sheet, row.number, place.label, value)


def _is_ditto(cell: Cell) -> bool:
    return type(cell) is str and cell.strip() in DITTO_MARKS
