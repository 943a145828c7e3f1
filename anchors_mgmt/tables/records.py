"""Reading plain rows that were gathered from a sheet of another shape."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from .account import KEPT, READ, Fate
from .cells import CellReader, extra_text
from .columns import NUMERIC, Column
from .layout import no_unit_note, noted_factor, states_no_unit
from .positions import Position, drop_half_positions
from .results import BadValue, Place, Row, Table
from .sheets import Cell, column_letter


class Source(NamedTuple):
    """The cell that a value came from, and the words that stood over or beside it."""

    sheet: str
    row: int
    column: int
    title: str = ""

    @property
    def label(self) -> str:
        letter = column_letter(self.column)
        return f"{letter} ({self.title})" if self.title else letter


class Entry(NamedTuple):
    cell: Cell
    source: Source | None = None
    unit: str = ""  # as a header or a caption states it


def read_records(records: Iterable[Mapping[str, Entry]], columns: Sequence[Column]) -> Table:
    """A record's keys are those of the columns, or else the names of extra fields.

    A row counts as being where its last entry with a source is.
    """
    reader = _RecordReader(columns)
    for record in records:
        reader.read(record)
    drop_half_positions(reader.table, columns)
    reader.table.notes = list(dict.fromkeys(reader.table.notes))
    return reader.table


class _RecordReader:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.table = Table("", [], [], [], {})
        self._columns = {column.key: column for column in columns if not column.ignored}
        self._required = [column.key for column in columns if column.required and not column.gaps]
        self._cell_reader = cache(self._new_cell_reader)

    def read(self, record: Mapping[str, Entry]) -> None:
        row, refused = _empty_row(record), {}
        for key, entry in record.items():
            if entry.source:
                use = READ if key in self._columns else KEPT
                self.table.account.cells[entry.source[:3]] = Fate(use, key)
            try:
                self._fill(row, key, entry)
            except BadValue as error:
                refused[key] = str(error)
        for key in self._required:
            if key not in row.values:
                refused.setdefault(key, _("is blank or unknown, but a value is required"))
        self.table.problems += [self.table.problem(row, *refusal) for refusal in refused.items()]
        if not refused:
            self.table.rows.append(row)

    def _fill(self, row: Row, key: str, entry: Entry) -> None:
        if entry.cell is None or entry.cell == "":
            return
        if key not in self._columns:
            if text := extra_text(entry.cell):
                row.extra[key] = text
            return
        label = entry.source.label if entry.source else key
        value = self._cell_reader(key, entry.unit, label).read(entry.cell)
        if type(value) is Position:
            row.values |= value._asdict()
        elif value is not None:
            row.values[key] = value
            if self._columns[key].unit == "kN" and not entry.unit and states_no_unit(entry.cell):
                self.table.notes.append(no_unit_note(label, "kN"))

    def _new_cell_reader(self, key: str, unit: str, label: str) -> CellReader:
        column = self._columns[key]
        if column.kind not in NUMERIC:
            return CellReader(column)
        return CellReader(column, noted_factor(unit, column.unit, label, self.table.notes))


def _empty_row(record: Mapping[str, Entry]) -> Row:
    places = {
        key: Place(at, source.label, source.title, source.sheet, source.row, source.column)
        for at, (key, (_cell, source, _unit)) in enumerate(record.items())
        if source
    }
    last = next(reversed(places.values()), Place(0, ""))
    cells = ["" if entry.cell is None else entry.cell for entry in record.values()]
    return Row(last.row or 0, {}, {}, last.sheet, cells, places)
