"""A jack's pressure is a load once its ram area is known."""

import re

from django.utils.translation import gettext as _

from anchors_mgmt.tables.records import Entry
from anchors_mgmt.tables.units import factor
from calc_core.maintenance.jack_gauges import load_on_ram
from inspections.exchange import questions
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.surveys import Sighting
from inspections.exchange.shapes.words import RAM_AREA, folded, is_pressure

SQUARE_CM = {"cm2": 1.0, "mm2": 0.01, "m2": 10_000.0}

_AREA = re.compile(r"([\d,]+\.?\d*) ?([cm]?m)\^?2")


def ram_area(block: Block, row: Sighting, intake: Intake) -> Entry:
    """In cm². An area without its unit could be out by a hundred times."""
    for field in having(row.cells, RAM_AREA):
        entry = row.cells[field]
        if found := _AREA.fullmatch(folded(entry.cell)):
            return entry._replace(
                cell=float(found[1].replace(",", "")) * SQUARE_CM[f"{found[2]}2"], unit=""
            )
        if field.unit in SQUARE_CM and (size := values.figure(entry.cell)):
            return entry._replace(cell=size * SQUARE_CM[field.unit], unit="")
    if not intake.choices.ram_area_cm2:
        intake.ask(questions.RAM_AREA, block.sheet.name)
    return Entry(intake.choices.ram_area_cm2 or "")


def as_load(entry: Entry, field: Field, block: Block, row: Sighting, intake: Intake) -> Entry:
    """In kN. What is no bare number is left for the reader to refuse."""
    size = values.figure(entry.cell)
    is_bare = re.fullmatch(r"[\d,.]+", folded(entry.cell))
    if not is_pressure(entry.unit) or size is None or not is_bare:
        return entry
    if not (area := ram_area(block, row, intake).cell):
        return entry._replace(unit="")  # it has been asked for, so nothing is stored
    mpa = size * (0.1 if field.unit == "bar" else factor(entry.unit, "N/mm2") or 1)
    intake.notes.append(pressure_note(field))
    return entry._replace(cell=load_on_ram(mpa, area), unit="kN")


def pressure_note(field: Field) -> str:
    return _("Each load is column %(column)s times the ram area.") % {"column": field.name}
