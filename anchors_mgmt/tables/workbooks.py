"""XLSX and XLS workbooks."""

import io
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from django.utils.translation import gettext as _
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from . import limits
from .formats import as_shown
from .marks import is_guardable
from .results import UnreadableFile
from .sheets import Cell, Sheet, Survey, Verbatim, cell_text, column_letter, is_blank
from .xlsx_survey import survey_xlsx


def read_xlsx(data: bytes) -> list[Sheet]:
    with _refusing_damage(), ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise UnreadableFile(
                _("The file is a ZIP archive or another kind of document. Use CSV, XLSX or XLS.")
            )
        limits.check_unpacked_bytes(sum(part.file_size for part in archive.infolist()))
        surveys = survey_xlsx(archive)
        cells = 0
        for name, survey in surveys.items():
            cells += survey.height * survey.width
            corner = f"{name}!{column_letter(max(survey.width - 1, 0))}{survey.height}"
            limits.check_cells(cells, corner)
        return list(_sheets(CalamineWorkbook.from_filelike(io.BytesIO(data)), surveys))


def read_xls(data: bytes) -> list[Sheet]:
    from .xls_survey import survey_sheets  # few files need its library

    with _refusing_damage():
        # An XLSX file with a password comes in the same container as XLS.
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise PasswordError
        surveys = survey_sheets(data)
        return list(_sheets(CalamineWorkbook.from_filelike(io.BytesIO(data)), surveys))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (UnreadableFile, MemoryError):
        raise
    except BaseException as error:
        # Damage surfaces from zipfile, zlib, XML and Rust alike; a Rust panic is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        if isinstance(error, PasswordError) or str(error) == "Workbook is encrypted":
            raise UnreadableFile(
                _("The workbook is encrypted. Remove its password and save it again.")
            ) from None
        raise UnreadableFile(
            _("The file is corrupt, or is not an Excel workbook. Open it and save it as XLSX.")
        ) from error


def _sheets(book: CalamineWorkbook, surveys: dict[str, Survey]) -> Iterator[Sheet]:
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = _sheet(book.get_sheet_by_name(about.name), surveys[about.name])
            sheet.hidden = about.visible != SheetVisibleEnum.Visible
            yield sheet


def _sheet(source: CalamineSheet, survey: Survey) -> Sheet:
    grid: list[list[Cell]] = source.to_python(skip_empty_area=False)
    _restore(grid, survey)
    struck = _strike_out(grid, survey)
    lines = [(number, row) for number, row in enumerate(grid, 1) if not all(map(is_blank, row))]
    merged = [
        (top + 1, left, bottom + 1, right)
        for (top, left), (bottom, right) in source.merged_cell_ranges or ()
    ]
    numbers = [number for number, _cells in lines]
    # Merged cells are filled downwards only: across, one value is not that of several columns.
    for top, left, bottom, _right in merged:
        cell = _at(grid, top - 1, left)
        for number, cells in lines[bisect_left(numbers, top + 1) : bisect_right(numbers, bottom)]:
            if cell != "":
                _put(cells, left, cell)
            elif (top, left) in struck:
                struck[number, left] = struck[top, left]
    return Sheet(
        source.name,
        lines,
        struck=struck,
        hidden_rows={row + 1 for row in survey.hidden_rows},
        hidden_columns=survey.hidden_columns,
        merged=merged,
        comments=_by_row_number(survey.comments),
        boxes=_by_row_number(survey.boxes),
        coloured={
            (row + 1, column): style
            for row, column, style in survey.styled
            if style.fill or style.ink
        },
    )


def _by_row_number(texts: dict[tuple[int, int], str]) -> dict[tuple[int, int], str]:
    tidy = {(row + 1, column): " ".join(text.split()) for (row, column), text in texts.items()}
    return {place: text for place, text in tidy.items() if text}


def _restore(grid: list[list[Cell]], survey: Survey) -> None:
    """Put back what calamine left out."""
    for (row, column), fault in survey.faults.items():
        grid.extend([] for _row in range(row + 1 - len(grid)))
        _put(grid[row], column, fault)
    for row, column, style in survey.styled:
        cell = _at(grid, row, column)
        if style.quoted and type(cell) is str and is_guardable(cell):
            grid[row][column] = Verbatim(cell)
        elif style.number_format and cell != "":
            grid[row][column] = as_shown(cell, style.number_format)


def _strike_out(grid: list[list[Cell]], survey: Survey) -> dict[tuple[int, int], str]:
    """Takes what is struck out from the grid, and gives it by row number and column."""
    whole = {
        (row, column): ("", cell_text(_at(grid, row, column)))
        for row, column, style in survey.styled
        if style.struck
    }
    struck = {}
    for (row, column), (left, gone) in (whole | survey.runs).items():
        if gone.strip() and _at(grid, row, column) != "":
            # An arrow led from the old value to the new.
            grid[row][column] = left.strip().strip("→⇒⇨➡").strip()
            struck[row + 1, column] = gone.strip()
    return struck


def _at(grid: list[list[Cell]], row: int, column: int) -> Cell:
    return grid[row][column] if row < len(grid) and column < len(grid[row]) else ""


def _put(cells: list[Cell], column: int, cell: Cell) -> None:
    cells.extend([""] * (column + 1 - len(cells)))
    cells[column] = cell
