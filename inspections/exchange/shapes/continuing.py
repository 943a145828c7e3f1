"""Rows that go on from the one above: under a survey's heading, or without the anchor's number."""

import re
from itertools import pairwise

from anchors_mgmt.tables.marks import is_footnote
from anchors_mgmt.tables.sheets import Cell, Line, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Area, Block, Field, having
from inspections.exchange.shapes.periods import split_period
from inspections.exchange.shapes.stacks import item_column
from inspections.exchange.shapes.words import (
    CHECK,
    DATE,
    FORCE,
    GAUGE,
    IDENTITY,
    LEDGER,
    READING,
    folded,
    label_role,
)

# Closer together, two dates are likelier one survey's, and the second row another anchor's.
SURVEYS_APART_DAYS = 90

_OF_A_SURVEY = re.compile(r"(\W|調査|点検|試験|測定|実施|定期|結果|分|リフトオフ|survey)*")


def with_headings_as_labels(lines: list[Line], areas: list[Area]) -> list[Line]:
    """【R5調査】 among the rows of a table with no dates says as much as 調査日：R5 above them."""
    lines = list(lines)
    for area in areas:
        header = [cell for _row, cells in lines[area.start : area.body] for cell in cells]
        if any(label_role(cell) == DATE for cell in header):
            continue
        labels = {at: one for at in range(area.body, area.end) if (one := _as_label(lines[at]))}
        if labels and area.start and (first := _as_label(lines[area.start - 1])):
            labels[area.start - 1] = first
        for at, label in labels.items():
            lines[at] = label
        if area.body in labels:
            lines.insert(area.start, lines.pop(area.body))
    return lines


def with_dates_in_headers(lines: list[Line], areas: list[Area]) -> list[Line]:
    """A first row of 試験日 and a date for each survey belongs to the header, less its label."""
    lines = list(lines)
    for area in (area for area in areas if area.body < len(lines)):
        if item_column(lines, area) is not None:
            continue
        row, cells = lines[area.body]
        (column, label), *days = values.filled(cells)
        if label_role(label) == DATE and days[1:] and all(values.is_date(one) for _, one in days):
            lines[area.body] = row, [*cells[:column], "", *cells[column + 1 :]]
    return lines


def _as_label(line: Line) -> Line | None:
    row, cells = line
    if len(cells) - cells.count("") != 1 or not (own := values.filled(cells)):
        return None
    [(column, cell)] = own
    period, rest = split_period(folded(cell))
    # A bare H25 or 2013 may be an anchor.
    is_when = period.is_exact or "年" in period.text or re.search(r"\w", rest)
    if not (period.start and is_when and _OF_A_SURVEY.fullmatch(rest)):
        return None
    return row, [*[""] * column, f"調査日:{period.text}"]


def continue_rows(block: Block) -> list[int]:
    """Gives a row that adds to the one above its number and date. Returns those rows."""
    numbers = having(block.fields, "number")
    if not block.area or len(numbers) != 1 or "" not in numbers[0].cells():
        return []
    if not block.roles & {FORCE, CHECK, "finding", GAUGE}:
        return []
    continued, above = [], list[Cell]()
    for (last, _cells), (row, cells) in pairwise(block.sheet.lines[block.area.body - 1 :]):
        own = [one for one in block.fields if values.cell_at(cells, one.column) != ""]
        is_struck = (row, numbers[0].column) in block.sheet.struck
        if numbers[0] in own or is_struck:
            above = cells if not is_struck and own[1:] else []
        elif above and row == last + 1 and _adds_to(above, cells, own, block):
            for field in having(block.fields, *IDENTITY, DATE):
                if field not in own:
                    cells.extend([""] * (field.column + 1 - len(cells)))
                    cells[field.column] = values.cell_at(above, field.column)
            continued.append(row)
            above = cells
        else:
            above = []
    return continued


def _adds_to(above: list[Cell], cells: list[Cell], own: list[Field], block: Block) -> bool:
    """Not where it says again what the row above has said: its number may just be forgotten."""
    roles = {one.role for one in own}
    if not own or roles & (IDENTITY | LEDGER) or is_footnote(cell_text(cells[own[0].column])):
        return False
    if dates := having(own, DATE):
        days = [values.day_of(values.cell_at(one, dates[0].column)) for one in (above, cells)]
        return bool(days[0] and days[1] and abs((days[1] - days[0]).days) >= SURVEYS_APART_DAYS)
    if own[0].column < having(block.fields, "number")[0].column:
        return False  # it has a place in the count of rows
    if GAUGE in roles or "part" in roles:
        return True
    answers = [values.cell_at(cells, one.column) for one in having(own, CHECK, "finding")]
    adds = all(map(values.tells_of_trouble, answers)) and not any(map(values.is_mark, answers))
    return adds and not roles & {FORCE, READING} and bool(answers or "note" in roles)
