"""What a header lacks and its table's margins supply, and the lines there that hold no records."""

import re
from itertools import pairwise

from anchors_mgmt.tables import limits
from anchors_mgmt.tables.sheets import Cell, Line, Shown, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.periods import split_period, with_years
from inspections.exchange.shapes.values import cell_at, filled
from inspections.exchange.shapes.words import DATE, folded, label_role

DEEPEST_HEADER = 4
_A_PERCENTAGE = re.compile(r"[(（]?[-+]?[\d.]+ ?[%％][)）]?$")
_A_MONTH = re.compile(r"\d\d?月(\d\d?日)?")
_OF_A_VISIT = ("inspector", "weather", "temperature_c", "kind")


def with_dates_in_header(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """A row of 試験日, first or last among the anchors, belongs to the header, less its label.

    Also gives the rows beside it that tell of each survey's weather or inspector.
    """
    apart: list[Line] = []
    for top in range(min(len(lines), limits.HEADER_SEARCH_ROWS)):
        if found := _row_of_dates(lines, top):
            body, dated, visits = found
            row, days = lines[dated]
            apart += [lines[at] for at in visits]
            kept = [(at, line) for at, line in enumerate(lines) if at not in (dated, *visits)]
            lines = [line for at, line in kept if at < body]
            lines.append((row, [cell if values.is_date(cell) else "" for cell in days]))
            lines += [line for at, line in kept if at >= body]
    return lines, apart


def _row_of_dates(lines: list[Line], top: int) -> tuple[int, int, list[int]] | None:
    """For the header at `top`: its first anchor's line, that of the dates, and those beside it."""
    header = lines[top][1] if top < len(lines) else []
    keys = [at for at, cell in filled(header) if label_role(cell) == "number"]
    if not keys or any(label_role(cell) == DATE for cell in header):
        return None
    below = range(top + 1, len(lines))
    body = next((at for at in below[: DEEPEST_HEADER * 2] if _is_row(lines[at], keys[-1])), None)
    if body is None or any(map(values.is_date, lines[body][1][keys[-1] :])):
        return None
    numbers = ((at, cell_at(lines[at][1], keys[-1])) for at in range(body, len(lines)))
    end = next((at for at, cell in numbers if cell == "" or label_role(cell)), len(lines))
    margin = [*range(top + 1, body), *range(end, len(lines))[:DEEPEST_HEADER]]
    dated = [at for at in margin if _gives_dates(lines[at][1], lines[body][1], keys[-1])]
    if len(dated) != 1:
        return None
    return body, dated[0], [at for at in margin if _is_of_visits(lines[at][1], lines[dated[0]][1])]


def _is_row(line: Line, key: int) -> bool:
    cell = cell_at(line[1], key)
    return cell != "" and values.is_identifier(cell) and not label_role(cell)


def _gives_dates(cells: list[Cell], first_row: list[Cell], key: int) -> bool:
    (column, label), *others = filled(cells)
    days = [(at, cell) for at, cell in others if not values.is_filler(cell)]
    is_dated = len(days) > 1 and all(at > key and values.is_date(cell) for at, cell in days)
    # Where each anchor has a line for each item, 試験日 is one of them.
    return is_dated and label_role(label) == DATE and not label_role(cell_at(first_row, column))


def _is_of_visits(cells: list[Cell], dates: list[Cell]) -> bool:
    column, label = filled(cells)[0]
    return column == filled(dates)[0][0] and label_role(label) in _OF_A_VISIT


def with_corner_named(lines: list[Line]) -> list[Line]:
    """Over a column of dates, and beside anchors or forces, a blank corner means "date"."""
    lines = list(lines)
    for at, (row, cells) in enumerate(lines[: min(limits.HEADER_SEARCH_ROWS, len(lines) - 2)]):
        firsts = [filled(line[1])[0] for line in lines[at + 1 : at + 3]]
        column = firsts[0][0]
        is_series = all(place == column and values.is_date(cell) for place, cell in firsts)
        if not is_series or filled(cells)[0][0] <= column:
            continue
        above = (line[1] for line in lines[max(0, at - DEEPEST_HEADER) : at + 1])
        if not any(label_role(cell) == DATE for own in above for cell in own) and all(
            values.is_identifier(cell) or not values.is_figure(cell) for _at, cell in filled(cells)
        ):
            lines[at] = row, [*cells[:column], "date", *cells[column + 1 :]]
        break
    return lines


def percentages_apart(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The lines without those that only give (113%) under each figure, and those lines."""
    apart = [line for above, line in pairwise(lines) if _gives_percentages(line[1], above[1])]
    rows = {row for row, _cells in apart}
    return [line for line in lines if line[0] not in rows] if apart else lines, apart


def _gives_percentages(cells: list[Cell], above: list[Cell]) -> bool:
    # Asked of every row, so it starts with a quick look.
    shown = "".join([cell_text(cell) for cell in cells if type(cell) in (str, Shown)])
    if "%" not in shown and "％" not in shown:
        return False
    own = [(at, cell) for at, cell in filled(cells) if cell != cell_at(above, at)]
    return bool(own) and all(
        _A_PERCENTAGE.match(folded(cell)) and values.is_figure(cell_at(above, at))
        for at, cell in own
        if not values.is_filler(cell)
    )


def with_years_from_title(lines: list[Line], sheet_name: str) -> list[Line]:
    """Under 令和5年度, a header's 4月 and 1月 are those of that fiscal year."""
    lines, years = list(lines), {split_period(folded(sheet_name))[0]}
    for at, (row, cells) in enumerate(lines[: limits.HEADER_SEARCH_ROWS]):
        months = [column for column, cell in filled(cells) if _A_MONTH.fullmatch(folded(cell))]
        if not months[1:]:
            periods = (split_period(folded(cell))[0] for cell in cells if isinstance(cell, str))
            years |= {one for one in periods if one.start}
            continue
        found = {one.text for one in years if one.start}
        is_header = any(label_role(cell) == "number" for cell in cells)
        if is_header and len(found) == 1 and (year := found.pop()).endswith(("年", "年度")):
            own = list(cells)
            for column in months:
                own[column] = with_years([folded(year), folded(cells[column])])[1]
            lines[at] = row, own
        break
    return lines


def with_serials_as_dates(lines: list[Line]) -> list[Line]:
    """A header's dates that have lost their format are far above any force."""
    lines = list(lines)
    for at, ((_top, header), (row, cells)) in enumerate(
        pairwise(lines[: limits.HEADER_SEARCH_ROWS])
    ):
        keys = [column for column, cell in filled(header) if label_role(cell) == "number"]
        own = [cell for _column, cell in filled(cells)]
        if keys and not cell_at(cells, keys[0]) and all(map(_is_a_serial, own)):
            lines[at + 1] = row, [cell and values.day_of(cell) for cell in cells]
    return lines


def _is_a_serial(cell: Cell) -> bool:
    return type(cell) is float and cell.is_integer() and 30_000 < cell < 60_000
