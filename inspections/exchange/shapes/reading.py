"""From a block to plain tables of each kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Column, Row, Table
from anchors_mgmt.tables.account import LEFT_OUT, Fate
from anchors_mgmt.tables.records import Entry, Source, read_records
from anchors_mgmt.tables.sheets import Verbatim
from anchors_mgmt.tables.stated_units import stated_units, units_for
from inspections.exchange import columns, questions
from inspections.exchange.shapes import values
from inspections.exchange.shapes.checks import FindingsReader, finding_fields
from inspections.exchange.shapes.curves import load_field, read_curves
from inspections.exchange.shapes.dating import is_earlier
from inspections.exchange.shapes.fields import Block, Cells, Field, Record, having
from inspections.exchange.shapes.forces import keep_force_word, liftoff_records, reading_records
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.periods import Period
from inspections.exchange.shapes.plain import KEYS, plain_kind
from inspections.exchange.shapes.surveys import APPROXIMATE_KEY, Sighting, Surveys
from inspections.exchange.shapes.tables import cells_of, read_table
from inspections.exchange.shapes.words import (
    DATE,
    DOUBT,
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
    is_unit_of,
)

COLUMNS: dict[str, Sequence[Column]] = {
    "anchors": LEDGER_COLUMNS,
    "findings": (*columns.FINDING_COLUMNS, Column("if_fitted", "if_fitted", "if_fitted")),
    "liftoffs": columns.LIFTOFF_COLUMNS,
    "loadcells": columns.LOADCELL_COLUMNS,
}
_PLACE = tuple(Column(f"at_{key}", key, key, "integer") for key in ("row", "column"))
_UNITS = dict.fromkeys((FORCE, READING, LOAD, "highest_load_kn"), "kN")
_UNITS |= {PRESSURE: "N/mm2", GAUGE: "mm", "temperature_c": "℃", "hue": ""}
LINES_ACCOUNTED_BY_CELL = 200


def evidence_in(block: Block) -> dict[str, list[Field]]:
    """The fields that each kind of record comes from."""
    is_curve = GAUGE in block.roles
    tests = [load_field(block)] if is_curve else having(block.fields, FORCE)
    found = {
        "findings": finding_fields(block),
        "liftoffs": tests or having(block.fields, "outcome", "readings")[:1],
        "loadcells": having(block.fields, READING),
    }
    return {kind: fields for kind, fields in found.items() if fields}


@dataclass
class BlockReader:
    block: Block
    intake: Intake
    legend: dict[str, str]
    is_ledger: bool

    def read(self) -> None:
        asked = len(self.intake.questions)
        surveys = self._settle_dates()
        self._settle_doubts()
        if not self._has_numbers():
            self.intake.ask(questions.ANCHOR, self.block.sheet.name)
        if len(self.intake.questions) > asked:
            self._ask_for_site(self._rows_of_table() if self.block.area else [])
        elif kind := plain_kind(
            self.block, evidence_in(self.block), self.is_ledger, self.legend, self.intake
        ):
            self._read_plain(kind)
        else:
            self._read_shaped(surveys)

    def _has_numbers(self) -> bool:
        block = self.block
        is_named = block.having("number") or any(field.anchor for field in block.fields)
        return bool(is_named or {"row", "column"} <= block.roles or self.intake.choices.anchor)

    def _settle_dates(self) -> Surveys:
        block, intake = self.block, self.intake
        surveys = self._surveys()
        undated = [field for field, dating in surveys.datings.items() if not dating.is_known]
        for field in undated:
            if not field.values:
                field.role = TEXT
            elif is_earlier(field, block) and len(undated) < len(surveys.datings):
                message = _("Column “%(column)s” has no date of its own, so it was kept as text.")
                intake.warnings.append(message % {"column": field.name})
                field.role, field.period = TEXT, Period()
            elif intake.kind == "anchors":
                self._keep_as_text(field)
            elif is_earlier(field, block):
                field.role = DOUBT
            else:
                intake.ask(questions.DATE, block.sheet.name)
        surveys = self._surveys() if undated else surveys
        self._doubt_rivals(surveys)
        used = {
            one for dating in surveys.datings.values() for one in (dating.column, dating.general)
        }
        for field in having(block.fields, DATE):
            if field not in used:
                is_lost = field.values and len(block.rows) != 1 and not field.is_taught
                field.role = DOUBT if is_lost and not having(block.fields, DOUBT) else TEXT
        return surveys

    def _surveys(self) -> Surveys:
        fields = [field for found in evidence_in(self.block).values() for field in found]
        fields.sort(key=self.block.fields.index)
        return Surveys(self.block, fields, self.intake.choices.day)

    def _doubt_rivals(self, surveys: Surveys) -> None:
        """Two columns of forces for one date cannot both be that day's."""
        first: dict[object, Field] = {}
        for field in having(surveys.datings, FORCE):
            dating = surveys.datings[field]
            rival = first.setdefault((dating.column, dating.period.start, field.anchor), field)
            if rival is not field and not field.is_taught:
                is_same = field.values == rival.values or not field.values
                is_converted = field.unit != rival.unit and field.words == rival.words
                field.role = TEXT if is_same or is_converted else DOUBT

    def _settle_doubts(self) -> None:
        for field in having([*self.block.shared, *self.block.fields], DOUBT):
            if self.intake.kind == "anchors":
                self._keep_as_text(field)
            else:
                self.intake.ask_about(field)
        for field in having(self.block.fields, TEXT):
            if field.is_taught and field.values:
                message = _("Column “%(column)s” was kept as text, as you chose.")
                self.intake.notes.append(message % {"column": field.name})

    def _keep_as_text(self, field: Field) -> None:
        if field.role != GRADE:
            self.intake.warn_unassessed(field.name)
        field.role = TEXT

    def _columns(self, known: Sequence[Column]) -> list[Column]:
        """The site and the number need no column where something else gives them."""
        choices, roles = self.intake.choices, self.block.roles
        optional = {"site": "site" not in roles or choices.site}
        optional["number"] = choices.anchor or not ("number" in roles or {"row", "column"} <= roles)
        optional |= dict.fromkeys(("inspected_on", "tested_on"), choices.date)
        is_told = choices.site or having(self.block.shared, "site")
        return [
            replace(one, required=False, pick_from_title=None if is_told else one.pick_from_title)
            if optional.get(one.key)
            else one
            for one in known
        ]

    def _read_plain(self, kind: str) -> None:
        keys = {field: KEYS[kind].get(field.role, field.role) for field in self.block.fields}
        table = read_table(self.block, self._columns(COLUMNS[kind]), keys, self.intake.progress)
        self._fill(table, kind)
        self._ask_for_site(table.rows)
        self._account(table)
        self.intake.add(kind, table)
        if kind != "anchors":
            self.intake.warn_of_remarks(table)

    def _fill(self, table: Table, kind: str) -> None:
        """With what the labels printed with the table say, or else what the person does."""
        choices, known = self.intake.choices, {one.key for one in COLUMNS[kind]}
        record = {"site": Entry(choices.site), "number": Entry(choices.anchor)}
        record[KEYS[kind].get(DATE, DATE)] = Entry(choices.day or "")
        record |= {
            KEYS[kind].get(one.role, one.role): entry for one, entry in self._shared().items()
        }
        optional = [replace(one, required=False) for one in COLUMNS[kind]]
        said = read_records([{key: record[key] for key in record.keys() & known}], optional)
        table.problems += said.problems
        self.intake.account.update(said.account)
        for row in table.rows:
            for key, value in said.rows[0].values.items() if said.rows else ():
                row.values.setdefault(key, value)

    def _shared(self) -> Cells:
        return self._with_units(
            {one: entry for one, entry in self.block.shared.items() if entry.cell != ""}
        )

    def _ask_for_site(self, rows: list[Row]) -> None:
        is_told = (
            self.intake.choices.site or having(self._shared(), "site") or "site" in self.block.roles
        )
        if not is_told and (not self.block.area or any("site" not in row.values for row in rows)):
            self.intake.ask(questions.SITE, self.block.sheet.name)

    def _account(self, table: Table) -> None:
        """Several tables may share a sheet's columns, so their first rows are told by the cell."""
        block, account = self.block, table.account
        assert block.area
        name, own = block.sheet.name, {field.column for field in block.fields}
        account.columns = {key: fate for key, fate in account.columns.items() if key[1] in own}
        for number, cells in block.sheet.lines[block.area.body :][:LINES_ACCOUNTED_BY_CELL]:
            for at, _cell in values.filled(cells):
                if fate := account.fate(name, number, at):
                    account.cells[name, number, at] = fate

    def _read_shaped(self, surveys: Surveys) -> None:
        block, intake, asked = self.block, self.intake, len(self.intake.questions)
        rows = self._sightings_of_table() if block.area else self._sightings()
        if len(intake.questions) > asked:
            return
        evidence = evidence_in(block)
        found = list(FindingsReader(block, surveys, self.legend, intake).records(rows))
        tables = {"findings": self._records("findings", found)} if found else {}
        if GAUGE in block.roles:
            known = [*COLUMNS["liftoffs"], *_PLACE]
            tables["liftoffs"] = read_curves(block, rows, surveys, known, intake)
        elif "liftoffs" in evidence:
            tests = liftoff_records(evidence["liftoffs"], rows, surveys, intake)
            tables["liftoffs"] = self._records("liftoffs", tests)
        if "loadcells" in evidence:
            tables["loadcells"] = self._records("loadcells", reading_records(block, rows, surveys))
        intake.account.update(surveys.account)
        for kind, table in tables.items():
            intake.add(kind, table)
        if any(APPROXIMATE_KEY in row.extra for table in tables.values() for row in table.rows):
            intake.notes.append(
                _("A survey with only a year or a month counts from its first day, and says so.")
            )

    def _records(self, kind: str, records: Iterator[Record] | list[Record]) -> Table:
        return read_records(records, [*COLUMNS[kind], *_PLACE])

    def _keys(self) -> dict[Field, str]:
        """A ledger's columns under their own keys, and the others under their places."""
        own = IDENTITY | LEDGER if self.is_ledger else {"site", "number"}
        keys = {}
        for field in self.block.fields:
            if field.role in own:
                keys[field] = field.role
            elif field.role == "note" and self.is_ledger and not field.period:
                keys[field] = "remarks"
            elif field.role != UNIT and not (self.is_ledger and field.role in (TEXT, GRADE)):
                keys[field] = f"column {field.column}"
        return keys

    def _rows_of_table(self) -> list[Row]:
        known = [replace(columns.SITE, required=False), replace(columns.NUMBER, required=False)]
        keys = {one: one.role for one in having(self.block.fields, "site", "number")}
        keys |= {one: f"column {one.column}" for one in self.block.fields if one not in keys}
        known += [Column(key, key, key) for key in keys.values() if key.startswith("column ")]
        return read_table(self.block, known, keys, self.intake.progress).rows

    def _sightings_of_table(self) -> list[Sighting]:
        block, keys = self.block, self._keys()
        made = {
            key: _column_for(field, key) for field, key in keys.items() if key.startswith("column ")
        }
        known = LEDGER_COLUMNS if self.is_ledger else (columns.SITE, columns.NUMBER)
        table = read_table(
            block, [*self._columns(known), *made.values()], keys, self.intake.progress
        )
        self._ask_for_site(table.rows)
        for field, key in keys.items():
            if key in made:
                reason = _("Nothing is stored from it")
                table.account.columns[block.sheet.name, field.column] = Fate(LEFT_OUT, reason)
        self._account(table)
        self._fill(table, "anchors")
        units = {key: one.unit for key, one in made.items() if one.kind == "number"}
        shared, sightings = self._shared(), []
        for row in table.rows:
            cells = self._with_units(cells_of(row, block, keys, units))
            sightings.append(Sighting(self._identity_of(row, cells), shared | cells))
            row.values = {key: value for key, value in row.values.items() if key not in made}
        table.rows = table.rows if self.is_ledger else []
        self.intake.add("anchors", table)
        return sightings

    def _identity_of(self, row: Row, cells: Cells) -> Record:
        identity = {}
        for key in row.values.keys() & {"site", "number"}:
            place = row.places.get(key) if key in self.block.roles else None
            source = place and Source(self.block.sheet.name, row.number, place.index, place.title)
            identity[key] = Entry(Verbatim(row.values[key]), source)
        return identity | ({} if "number" in self.block.roles else _place_in(cells))

    def _sightings(self) -> list[Sighting]:
        self._ask_for_site([])
        choices, shared, sightings = self.intake.choices, self._shared(), []
        given = {
            key: Entry(text)
            for key, text in (("site", choices.site), ("number", choices.anchor))
            if text
        }
        for cells in self.block.rows:
            cells = shared | self._with_units(cells)
            identity = given | {one.role: cells[one] for one in having(cells, "site", "number")}
            sightings.append(Sighting(identity | _place_in(cells), cells))
            for entry in cells.values():
                if entry.source:
                    fate = Fate(LEFT_OUT, _("Nothing is stored from it"))
                    self.intake.account.cells.setdefault(entry.source[:3], fate)
        if self.is_ledger:
            records = (row.identity | _ledger_record(row.cells) for row in sightings)
            self.intake.add("anchors", self._records("anchors", records))
        return sightings

    def _with_units(self, cells: Cells) -> Cells:
        """For the numbers that the plain reader has not converted."""
        return {
            field: entry if entry.unit else entry._replace(unit=self._unit(field, cells))
            for field, entry in cells.items()
        }

    def _unit(self, field: Field, cells: Cells) -> str:
        if field.role not in _UNITS and field.role not in LEDGER:
            return ""
        if field.unit or not (_UNITS.get(field.role) == "kN" or field.role.endswith("_kn")):
            return field.unit
        stated = [values.folded(cells[one].cell) for one in having(cells, UNIT)]
        if field not in self._stated:
            start = self.block.area.start if self.block.area else len(self.block.sheet.lines)
            names = [one.title for one in self.block.fields]
            self._stated[field] = units_for(
                field.title, names, stated_units(self.block.sheet, start, start)
            )
        forces = {
            unit.lower() for unit in (*stated, *self._stated[field]) if is_unit_of(unit, "kN")
        }
        return "/".join(sorted(forces))

    def __post_init__(self) -> None:
        self._stated: dict[Field, list[str]] = {}


def _column_for(field: Field, key: str) -> Column:
    if field.role not in _UNITS:
        return Column(key, key, key)
    is_series = field.role in (READING, "temperature_c")
    words = None if is_series else keep_force_word
    return Column(key, key, key, "number", _UNITS[field.role], gaps=is_series, read_text=words)


def _place_in(cells: Cells) -> Record:
    """Where a row has no number, the anchor is the one that stands at its place."""
    place = {f"at_{one.role}": Entry(cells[one].cell) for one in having(cells, "row", "column")}
    is_guessed = not any(one.path for one in having(cells, "number"))
    return place if is_guessed and all(values.is_figure(one.cell) for one in place.values()) else {}


def _ledger_record(cells: Cells) -> Record:
    own = {one.role: cells[one] for one in having(cells, "row", "column", *LEDGER)}
    notes = having(cells, "note")[:1]
    texts = having(cells, TEXT, GRADE, "note", "cell")
    return {"remarks" if one in notes else one.name: cells[one] for one in texts} | own
