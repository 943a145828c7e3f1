"""Reading a table with the plain reader, under the roles that its columns were given."""

from collections.abc import Sequence
from dataclasses import replace

from anchors_mgmt.tables import Column, Row, Table
from anchors_mgmt.tables.headers import Header, Title, completed, header_at
from anchors_mgmt.tables.joining import find_joins
from anchors_mgmt.tables.layout import rivals_for_each_key
from anchors_mgmt.tables.reader import Match, Selection
from anchors_mgmt.tables.records import Entry, Source
from anchors_mgmt.tables.results import Progress
from anchors_mgmt.tables.sheets import is_blank
from anchors_mgmt.tables.vocabulary import Heading, Vocabulary
from inspections.exchange.shapes.fields import Block, Cells, Field, having
from inspections.exchange.shapes.words import IDENTITY, LEDGER, LEDGER_COLUMNS, TEXT, UNIT

_LEDGER = Vocabulary(LEDGER_COLUMNS)


def _header(block: Block, vocabulary: Vocabulary) -> Header:
    assert block.area
    return header_at(block.sheet, block.area.start, block.area.body - block.area.start, vocabulary)


def ledger_keys(block: Block) -> dict[int, str]:
    """What the plain reader takes each column of a ledger for."""
    if not block.area:
        return {}
    titles = _header(block, _LEDGER).titles
    return {
        at: one.column.key for found in rivals_for_each_key(titles) for at, one in found.items()
    }


def settle_rivals(block: Block, keys: dict[int, str]) -> None:
    """Of No. and 孔番 one is the number, and a design force may be repeated for each survey."""
    for role in block.roles & (IDENTITY | LEDGER):
        rivals = having(block.fields, role)
        best = [one for one in rivals if one.is_taught]
        best = best or [one for one in rivals if keys.get(one.column) == role] or rivals
        for field in rivals:
            is_copy = field is not best[0] and list(field.cells()) == list(best[0].cells())
            if field not in best or is_copy:
                field.role = TEXT
    if block.area and block.roles & {"latitude", "longitude"}:
        titles = _header(block, _LEDGER).titles
        headings = {at: heading for at in keys if (heading := titles[at].heading)}
        joins = find_joins(titles, headings, block.sheet.lines[block.area.body :])
        for field in block.fields:
            if any(field.column in join.parts for join in joins):
                field.role = UNIT


def read_table(
    block: Block, columns: Sequence[Column], keys: dict[Field, str], progress: Progress
) -> Table:
    """Fields without a key are kept as text."""
    vocabulary = Vocabulary(columns)
    header, by_key = _header(block, vocabulary), {column.key: column for column in columns}
    titles = [Title("", None)] * len(header.titles)
    for field in block.fields:
        if field.column < len(titles):
            column = by_key.get(keys.get(field, ""))
            titles[field.column] = _title(header.titles[field.column], field, column)
    header = completed(block.sheet, replace(header, titles=titles), vocabulary)
    place = [one.column for role in ("row", "column") for one in having(block.fields, role)[:1]]
    if place[1:] and "number" not in block.roles:
        # Their headers need not say so.
        header = replace(header, composed=((by_key["number"], tuple(place)),))
    return Selection(vocabulary, [Match(block.sheet, header)]).read(progress)


def _title(title: Title, field: Field, column: Column | None) -> Title:
    if not column:
        return Title(field.title, None)
    if title.heading and title.heading.column is column and not field.is_taught:
        return title
    unit = field.unit if column.unit else ""
    # A gauge's hundredths and a jack's bars are converted later.
    return Title(field.title, Heading(column, column.unit if unit in ("1/100mm", "bar") else unit))


def cells_of(row: Row, block: Block, keys: dict[Field, str], units: dict[str, str]) -> Cells:
    """Numbers come as they were read, in `units`, and all else as it was typed."""
    cells: Cells = {}
    for field in block.fields:
        key, cell = keys.get(field, ""), row.cells[field.column]
        if not is_blank(cell):
            source = Source(block.sheet.name, row.number, field.column, field.title)
            value = row.values.get(key)
            is_number = isinstance(value, float) and key in units
            cells[field] = Entry(value, source, units[key]) if is_number else Entry(cell, source)
    return cells
