"""A look at an XLS file for what calamine hides: error cells, styles, hidden rows, comments."""

import io
from collections.abc import Iterator

import xlrd
from xlrd.formatting import XF

from .formats import BUILT_IN, says_more
from .sheets import ErrorCell, Style, Survey, colour_of

_SOLID = 1


def survey_xls(data: bytes) -> list[Survey]:
    return list(survey_sheets(data).values())


def survey_sheets(data: bytes) -> dict[str, Survey]:
    with xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    ) as book:
        styles = {at: style for at, xf in enumerate(book.xf_list) if any(style := _style(book, xf))}
        return {sheet.name: _survey(book, sheet, styles) for sheet in book}


def _style(book: xlrd.Book, xf: XF) -> Style:
    def colour(index: int) -> str:
        rgb = book.colour_map.get(index)
        return colour_of(bytes(rgb).hex()) if rgb else ""

    font, ground = book.font_list[xf.font_index], xf.background
    code = BUILT_IN.get(xf.format_key) or book.format_map[xf.format_key].format_str or ""
    fill = colour(ground.pattern_colour_index) if ground.fill_pattern == _SOLID else ""
    return Style(
        code if says_more(code) else "",
        bool(font.struck_out),
        fill=fill,
        ink=colour(font.colour_index),
    )


def _survey(book: xlrd.Book, sheet: xlrd.sheet.Sheet, styles: dict[int, Style]) -> Survey:
    survey = Survey(
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
        hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
        comments={
            place: note.text.removeprefix(f"{note.author}:")
            for place, note in sheet.cell_note_map.items()
        },
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                survey.faults[row, column] = ErrorCell(xlrd.error_text_from_code[cell.value])
            if style := styles.get(cell.xf_index):
                survey.styled.append((row, column, style))
    for place in sheet.rich_text_runlist_map:
        runs = list(_runs(book, sheet, place))
        left = "".join(text for text, is_struck in runs if not is_struck)
        survey.runs[place] = left, "".join(text for text, is_struck in runs if is_struck)
    return survey


def _runs(
    book: xlrd.Book, sheet: xlrd.sheet.Sheet, place: tuple[int, int]
) -> Iterator[tuple[str, bool]]:
    """Each stretch of text in one font, and whether it is struck out."""
    cell = sheet.cell(*place)
    fonts = [(0, book.xf_list[cell.xf_index].font_index), *sheet.rich_text_runlist_map[place]]
    ends = [start for start, _font in fonts[1:]]
    for (start, font), end in zip(fonts, [*ends, None], strict=True):
        yield cell.value[start:end], bool(book.font_list[font].struck_out)
