"""Campbell Scientific's TOA5: four rows of header, then a time and a value for each channel."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from . import limits
from .cells import CellReader
from .columns import Column
from .layout import Layout, no_unit_note, noted_factor
from .results import Place, Problem, Progress, Table, UnreadableFile, no_progress
from .rows import read_rows, summary
from .sheets import Sheet, cell_text, column_letter
from .vocabulary import Vocabulary

TIMESTAMP = Column("TIMESTAMP", "TIMESTAMP", "TIMESTAMP", "datetime", required=True)
_RECORD = "RECORD"


@dataclass(frozen=True)
class Logger:
    station: str
    serial: str
    units: dict[str, str]  # of each channel, in the file's order


def logger_of(sheet: Sheet) -> Logger | None:
    """None if the sheet is not TOA5."""
    about, names, units = (_texts(sheet, row) for row in range(3))
    if about[:1] != ["TOA5"]:
        return None
    if TIMESTAMP.key not in names or not units:
        raise UnreadableFile(
            _("The logger file has no TIMESTAMP column, or its header is cut off.")
        )
    channels = [name for name in names if name]
    if len(set(channels)) < len(channels):
        raise UnreadableFile(_("The logger file has two channels of one name."))
    station, _model, serial = (*about, "", "", "")[1:4]
    unit_of = dict(zip(names, units, strict=False))
    measured = [name for name in channels if name not in (TIMESTAMP.key, _RECORD)]
    return Logger(station, serial, {name: unit_of.get(name, "") for name in measured})


def read_channels(
    sheet: Sheet, logger: Logger, wanted: Mapping[str, str], progress: Progress = no_progress
) -> Table:
    """`wanted` gives each channel's unit, or "" to take it as it is. A gap has no value."""
    names = _texts(sheet, 1)
    # The fourth row says how each value was processed. It has no time, and may be wholly blank.
    end = 3 if dict(zip(names, _texts(sheet, 3), strict=False)).get(TIMESTAMP.key) else 4
    body = sheet.lines[end:]
    limits.check_rows(len(body))
    # A logger that loses power leaves half a row, in which 44 may stand for 444.5.
    cut = {number: cells for number, cells in body if sheet.delimiter and len(cells) < len(names)}
    above = [cells for _number, cells in sheet.lines[:end]]
    cut = {number: cells for number, cells in cut.items() if cells not in above}
    layout = Layout(sheet.lines[:end], [line for line in body if line[0] not in cut], len(names))
    columns = [Column(name, name, name, "number", unit, gaps=True) for name, unit in wanted.items()]
    for column in (TIMESTAMP, *columns):
        at = names.index(column.key)
        place = layout.places[column.key] = Place(at, f"{column_letter(at)} ({column.key})")
        scale = _scale(logger.units.get(column.key, ""), column, place.label, layout.notes)
        layout.readers[at] = CellReader(column, scale, commas=sheet.delimiter == ";")
    table = read_rows(sheet, layout, Vocabulary([TIMESTAMP, *columns]), progress)
    table.problems += [
        Problem(_("has fewer cells than the header"), sheet.name, number, value=summary(cells))
        for number, cells in cut.items()
    ]
    return table


def _texts(sheet: Sheet, row: int) -> list[str]:
    return [
        cell_text(cell).strip() for _number, cells in sheet.lines[row : row + 1] for cell in cells
    ]


def _scale(given: str, column: Column, label: str, notes: list[str]) -> float:
    if not column.unit:
        return 1
    if not given:
        notes.append(no_unit_note(label, column.unit))
    return noted_factor(given, column.unit, label, notes)
