"""A test sheet's readings: a pressure and a ram area for a load, and gauges for a displacement."""

import re
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Column, Row, Table, match_key
from anchors_mgmt.tables.records import Entry, read_records
from calc_core.maintenance.jack_gauges import load_on_ram, stuck_gauge, travel_of
from inspections.exchange import questions
from inspections.exchange.shapes.fields import Block, Field, Record, having
from inspections.exchange.shapes.forces import COMPANIONS, is_force_word
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.pressures import pressure_note, ram_area
from inspections.exchange.shapes.surveys import Sighting, Surveys
from inspections.exchange.shapes.words import FORCE, GAUGE, LOAD, PRESSURE, TEXT

_MEAN = re.compile(r"平均|\b(mean|average|avg|ave)\b")


def load_field(block: Block) -> Field:
    """The load as written, where a sheet gives the pressure too."""
    fields = [*having(block.fields, LOAD), *having(block.fields, PRESSURE)]
    return next((one for one in fields if one.values), fields[0])


def read_curves(
    block: Block, rows: list[Sighting], surveys: Surveys, columns: list[Column], intake: Intake
) -> Table:
    load, gauges = load_field(block), _gauges(block)
    if load.role == PRESSURE and not load.unit:
        intake.ask(questions.COLUMN, load.name)
    measured = [Column("pressure", "", "", "number", "N/mm2"), Column("area", "", "", "number")]
    measured += [Column(f"gauge {at}", "", "", "number", "mm") for at in range(len(gauges))]
    records = _records(block, rows, surveys, gauges, intake)
    table = read_records(records, [*columns, *measured])
    tests = defaultdict(list)
    for row in table.rows:
        if load.role == PRESSURE and row.values.keys() >= {"pressure", "area"}:
            mpa = row.values["pressure"] * (0.1 if load.unit == "bar" else 1)
            row.values["load_kn"] = load_on_ram(mpa, row.values["area"])
        which = (match_key(row.values[key]) for key in ("site", "number"))
        tests[*which, row.values["tested_on"]].append(row)
    for readings in tests.values():
        _add_displacements(readings, gauges, table)
    table.notes += _notes(load, gauges)
    return table


def _gauges(block: Block) -> list[Field]:
    """The sheet's own mean, where it has one."""
    gauges = having(block.fields, GAUGE)
    gauges = [one for one in gauges if one.values] or gauges[:1]
    return [one for one in gauges if _MEAN.search(one.words)][-1:] or gauges


def _records(
    block: Block, rows: list[Sighting], surveys: Surveys, gauges: list[Field], intake: Intake
) -> Iterator[Record]:
    load = load_field(block)
    key = "pressure" if load.role == PRESSURE else "load_kn"
    for row in rows:
        read = {f"gauge {at}": row.cells[one] for at, one in enumerate(gauges) if one in row.cells}
        force = next((row.cells[one] for one in having(row.cells, FORCE)), None)
        if not read and "number" not in block.roles:
            # A form's spare steps.
            surveys.leave_out(row.cells.get(load, Entry("")), _("No gauge was read"))
            continue
        record = surveys.record(load, row, "tested_on", COMPANIONS)
        # The other columns are of one step, and a test's note is no place for them.
        told = {one: row.cells[one] for one in row.cells if one.role != TEXT or one.row}
        record = surveys.with_texts(record, load, row._replace(cells=told))
        if force and not is_force_word(force.cell):
            record["liftoff_force_kn"] = force
        if load.role == PRESSURE:
            record["area"] = ram_area(block, row, intake)
        read[key] = row.cells.get(load, Entry(""))
        yield record | {name: _in_mm(entry) for name, entry in read.items()}


def _in_mm(entry: Entry) -> Entry:
    """Hundredths and bars are converted once the number is read."""
    return entry._replace(unit="") if entry.unit in ("1/100mm", "bar") else entry


def _add_displacements(rows: list[Row], gauges: list[Field], table: Table) -> None:
    keys = [f"gauge {at}" for at in range(len(gauges))]
    whole = [row for row in rows if row.values.keys() >= {*keys, "load_kn"}]
    if not whole:
        return
    loads, travels = [row.values["load_kn"] for row in whole], []
    for key, field in zip(keys, gauges, strict=True):
        read = [row.values[key] * (0.01 if field.unit == "1/100mm" else 1) for row in whole]
        travels.append(travel_of(loads, read) if len(gauges) > 1 else read)
    if (stuck := stuck_gauge(travels)) is not None:
        cause = _("moved far less than the gauge beside it; keep one of the two columns as text")
        table.problems.append(table.problem(whole[-1], keys[stuck], cause))
    for row, gauged in zip(whole, zip(*travels, strict=True), strict=True):
        row.values["displacement_mm"] = round(fmean(gauged), 4)


def _notes(load: Field, gauges: list[Field]) -> Iterator[str]:
    if load.role == PRESSURE:
        yield pressure_note(load)
    if gauges[1:]:
        names = ", ".join(one.name for one in gauges)
        yield _("Each displacement is the mean of: %(columns)s") % {"columns": names}
