"""A block's rows, each with its site and its anchor, whichever cell or person names them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from anchors_mgmt.tables import Column, Row, Table
from anchors_mgmt.tables.notices import extras_note
from anchors_mgmt.tables.records import Entry, Source, read_records
from anchors_mgmt.tables.sheets import Verbatim
from anchors_mgmt.tables.stated_units import stated_units, units_for
from inspections.exchange import columns, questions
from inspections.exchange.joining import complete_each_other
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Block, Cells, Field, Record, having
from inspections.exchange.shapes.forces import keep_force_word
from inspections.exchange.shapes.intake import Intake, unused
from inspections.exchange.shapes.plain import KEYS
from inspections.exchange.shapes.surveys import Sighting
from inspections.exchange.shapes.tables import cells_of, read_table
from inspections.exchange.shapes.words import (
    DATE,
    FORCE,
    GAUGE,
    GRADE,
    IDENTITY,
    LEDGER,
    LEDGER_COLUMNS,
    LOAD,
    PRESSURE,
    READING,
    TEXT,
    UNIT,
    folded,
    is_pressure,
    is_unit_of,
)
from inspections.exchange.shapes.zones import refuse_shared_numbers

LINES_ACCOUNTED_BY_CELL = 200

_UNITS = dict.fromkeys((FORCE, READING, LOAD, "highest_load_kn"), "kN")
_UNITS |= {PRESSURE: "N/mm2", GAUGE: "mm", "temperature_c": "℃"}


class RowFinder:
    def __init__(self, block: Block, intake: Intake, is_ledger: bool) -> None:
        self._block, self._intake, self._is_ledger = block, intake, is_ledger
        self._stated_units = cache(self._units_stated_for)
        filled = {one: entry for one, entry in block.shared.items() if entry.cell != ""}
        self._shared = self._with_units(filled)

    def plain_table(self, kind: str, known: Sequence[Column]) -> Table:
        """A table that already is a list of one kind."""
        keys = {field: KEYS[kind].get(field.role, field.role) for field in self._block.fields}
        table = self._read(known, keys)
        self._account_by_cell(table)
        self._fill(table, known, KEYS[kind])
        return table

    def sightings(self) -> tuple[list[Sighting], Table]:
        """With the anchors themselves, where the block is their ledger."""
        return self._of_table() if self._block.area else self._of_cards()

    def unit_of(self, field: Field) -> str:
        """As its header, a title or a footnote states it."""
        return self._unit(field, {})

    def _read(self, known: Sequence[Column], keys: dict[Field, str]) -> Table:
        table = read_table(self._block, self._relaxed(known), keys, self._intake.progress)
        if any("site" not in row.values for row in table.rows):
            self._ask_for_site()
        return table

    def _ask_for_site(self) -> None:
        if not (self._intake.choices.site or having([*self._shared, *self._block.fields], "site")):
            self._intake.ask(questions.SITE, self._block.sheet.name)

    def _relaxed(self, known: Sequence[Column]) -> list[Column]:
        """The site and the number need no column where something else gives them."""
        choices, roles = self._intake.choices, self._block.roles
        optional = {*choices.for_every_row, *({"site"} - roles)}
        if "number" not in roles and not {"row", "column"} <= roles:
            optional.add("number")
        is_told = choices.site or having(self._shared, "site")
        return [
            replace(one, required=False, pick_from_title=None if is_told else one.pick_from_title)
            if one.key in optional
            else one
            for one in known
        ]

    def _fill(self, table: Table, known: Sequence[Column], keys: dict[str, str]) -> None:
        """With what the labels printed with the table say, or else what the person does."""
        record = {key: Entry(value) for key, value in self._intake.choices.for_every_row.items()}
        record |= {keys.get(one.role, one.role): entry for one, entry in self._shared.items()}
        record = {one.key: record[one.key] for one in known if one.key in record}
        said = read_records([record], [replace(one, required=False) for one in known])
        table.problems += said.problems
        table.notes += said.notes
        table.account.update(said.account)
        for row in table.rows if said.rows else ():
            row.values = said.rows[0].values | row.values
        # Without what the labels say, the rows would each give one more error.
        table.rows = table.rows if said.rows else []
        refuse_shared_numbers(table, self._block, self._intake.zones)

    def _account_by_cell(self, table: Table) -> None:
        """Several tables may share a sheet's columns, so their first rows are told by the cell."""
        block, account = self._block, table.account
        assert block.area
        name, own = block.sheet.name, {field.column for field in block.fields}
        account.columns = {key: fate for key, fate in account.columns.items() if key[1] in own}
        for number, cells in block.sheet.lines[block.area.body :][:LINES_ACCOUNTED_BY_CELL]:
            for at, _cell in values.filled(cells) if (name, number) not in account.rows else ():
                if fate := account.fate(name, number, at):
                    account.cells[name, number, at] = fate

    def _of_table(self) -> tuple[list[Sighting], Table]:
        block, keys = self._block, self._keys()
        known = LEDGER_COLUMNS if self._is_ledger else (columns.SITE, columns.NUMBER)
        own = {column.key for column in known}
        made = {key: _column_for(field, key) for field, key in keys.items() if key not in own}
        table = self._read([*known, *made.values()], keys)
        for field in (field for field, key in keys.items() if key in made):
            if field.role not in IDENTITY or "number" in block.roles:
                table.account.columns[block.sheet.name, field.column] = unused()
        self._account_by_cell(table)
        self._fill(table, known, {DATE: DATE})
        units = {key: one.unit for key, one in made.items() if one.kind == "number"}
        sightings = []
        for row in table.rows:
            cells = self._with_units(cells_of(row, block, keys, units))
            sightings.append(Sighting(self._identity_of(row, cells), self._shared | cells))
            row.values = {key: value for key, value in row.values.items() if key in own}
        table.rows = table.rows if self._is_ledger else []
        if block.roles & {DATE, "part", "finding"}:
            # An anchor may have a row for each survey or part, and its details in only one.
            complete_each_other([[row] for row in table.rows])
        return sightings, table

    def _keys(self) -> dict[Field, str]:
        """A ledger's columns under their own keys, and the others under their places."""
        own = IDENTITY | LEDGER if self._is_ledger else {"site", "number"}
        keys = {}
        for field in self._block.fields:
            if field.role in own:
                keys[field] = field.role
            elif field.role == "note" and self._is_ledger and not field.period:
                keys[field] = "remarks"
            elif field.role != UNIT and not (self._is_ledger and field.role in (TEXT, GRADE)):
                keys[field] = f"column {field.column}"
        return keys

    def _identity_of(self, row: Row, cells: Cells) -> Record:
        identity, block = {}, self._block
        for key in (key for key in ("site", "number") if key in row.values):
            place = row.places.get(key) if key in block.roles else None
            source = (
                Source(block.sheet.name, row.number, place.index, place.title) if place else None
            )
            identity[key] = Entry(Verbatim(row.values[key]), source)
        return identity | ({} if "number" in block.roles else _place_in(cells))

    def _of_cards(self) -> tuple[list[Sighting], Table]:
        self._ask_for_site()
        given = self._intake.choices.for_every_row
        told = {key: Entry(given[key]) for key in ("site", "number") if key in given}
        sightings = []
        for cells in self._block.rows:
            cells = self._shared | self._with_units(cells)
            identity = told | {one.role: cells[one] for one in having(cells, "site", "number")}
            sightings.append(Sighting(identity | _place_in(cells), cells))
            for source in (entry.source for entry in cells.values() if entry.source):
                self._intake.account.cells.setdefault(source[:3], unused())
        records = (_ledger_record(row) for row in sightings if self._is_ledger)
        table = read_records(records, LEDGER_COLUMNS)
        if DATE in self._block.roles:
            complete_each_other([[row] for row in table.rows])
        if names := dict.fromkeys(name for row in table.rows for name in row.extra):
            table.notes.append(extras_note(names))
        return sightings, table

    def _with_units(self, cells: Cells) -> Cells:
        """For the numbers that the plain reader has not converted."""
        return {
            field: entry if entry.unit else entry._replace(unit=self._unit(field, cells))
            for field, entry in cells.items()
        }

    def _unit(self, field: Field, cells: Cells) -> str:
        is_force = _UNITS.get(field.role) == "kN" or field.role.endswith("_kn")
        if field.unit or not is_force:
            return field.unit if field.role in _UNITS or field.role in LEDGER else ""
        beside = [folded(cells[one].cell) for one in having(cells, UNIT)]
        units = {unit.lower() for unit in beside or self._stated_units(field)}
        # Two different ones make no unit, and are refused as such.
        return "/".join(sorted(unit for unit in units if is_unit_of(unit, "kN")))

    def _units_stated_for(self, field: Field) -> list[str]:
        block = self._block
        titles = [one.title for one in block.fields]
        start = block.area.start if block.area else len(block.titles)
        sheet = block.sheet if block.area else replace(block.sheet, lines=block.titles)
        stated = stated_units(sheet, start, start) or stated_units(block.sheet, 0, 0)
        return units_for(field.title, titles, stated)


def _column_for(field: Field, key: str) -> Column:
    if field.role not in _UNITS or field.share_of:
        return Column(key, key, key)
    is_series = field.role in (READING, "temperature_c")
    words = None if is_series else keep_force_word
    unit = _UNITS[PRESSURE if field.role == FORCE and is_pressure(field.unit) else field.role]
    return Column(key, key, key, "number", unit, gaps=is_series, read_text=words)


def _place_in(cells: Cells) -> Record:
    """Where a row has no number, the anchor is the one that stands at its place."""
    place = {f"at_{one.role}": Entry(cells[one].cell) for one in having(cells, "row", "column")}
    is_guessed = not any(one.path for one in having(cells, "number"))
    return place if is_guessed and all(values.is_figure(one.cell) for one in place.values()) else {}


def _ledger_record(row: Sighting) -> Record:
    cells = row.cells
    notes, texts = having(cells, "note")[:1], having(cells, TEXT, GRADE, "note", "cell")
    record = {"remarks" if one in notes else one.name: cells[one] for one in texts}
    record |= {one.role: cells[one] for one in having(cells, "row", "column", *LEDGER)}
    return record | {key: row.identity[key] for key in ("site", "number") if key in row.identity}
