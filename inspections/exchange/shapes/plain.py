"""Whether a table already is a plain list of one kind, and needs no reshaping."""

import re
from itertools import repeat

from anchors_mgmt.tables import ApproximateDate
from inspections.exchange.importers import AUTO
from inspections.exchange.shapes import values
from inspections.exchange.shapes.dating import lacks_years
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.forces import keep_force_word
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.marks import about, is_unchosen
from inspections.exchange.shapes.remarks import finding_in
from inspections.exchange.shapes.repeats import is_repeat
from inspections.exchange.shapes.words import (
    DATE,
    FORCE,
    GAUGE,
    LOAD,
    PRESSURE,
    READING,
    is_pressure,
)
from inspections.vocabulary import CLEAN
from inspections.vocabulary.wording import read_findings

# The key that each role has among a kind's columns, where it is not the role itself.
KEYS = {
    "anchors": {"note": "remarks"},
    "findings": {DATE: "inspected_on"},
    "liftoffs": {
        DATE: "tested_on",
        FORCE: "liftoff_force_kn",
        LOAD: "load_kn",
        GAUGE: "displacement_mm",
    },
    "loadcells": {DATE: "measured_at", READING: "force_kn"},
}


def plain_kind(
    block: Block,
    evidence: dict[str, list[Field]],
    is_ledger: bool,
    legend: dict[str, str],
    intake: Intake,
) -> str | None:
    if not block.area or len(evidence) + is_ledger != 1:
        return None
    if is_ledger:
        return "anchors"
    [(kind, fields)] = evidence.items()
    roles = [field.role for field in block.fields if field.role in {*KEYS[kind], "part", "finding"}]
    is_list = DATE in roles and len(roles) == len(set(roles)) and "number" in block.roles
    if not is_list or any(field.period or field.anchor or field.share_of for field in fields):
        return None
    if kind != "loadcells" and (
        block.sheet.comments or _has_years_for_dates(block, intake) or _has_trouble_in_notes(block)
    ):
        return None
    if kind == "findings":
        return kind if not legend and _has_plain_findings(block, fields, intake) else None
    return kind if kind == "loadcells" or _has_plain_tests(block, intake) else None


def _has_years_for_dates(block: Block, intake: Intake) -> bool:
    """Under 点検日, in a list that is said to be one, a missing day is a slip of the pen."""
    [date] = having(block.fields, DATE)
    is_meant = intake.kind == AUTO or re.search("年度?$|年月$|時期|year", date.words)
    days = (values.day_of(cell) for cell in date.values if is_meant)
    return lacks_years(date) or any(isinstance(day, ApproximateDate) for day in days)


def _has_trouble_in_notes(block: Block) -> bool:
    """Beyond what the row's own finding says."""
    told = [
        next((one.cells() for one in having(block.fields, role)), None)
        for role in ("part", "finding")
    ]
    parts, findings = (list(map(str, cells)) if cells else repeat("") for cells in told)
    for note in having(block.fields, "note"):
        for remark, part, words in set(zip(note.cells(), parts, findings, strict=False)):
            known = (
                [one for one in read_findings(words, part) if one.state != CLEAN] if remark else []
            )
            if finding_in(remark, about(part).part, known):
                return True
    return False


def _has_plain_findings(block: Block, fields: list[Field], intake: Intake) -> bool:
    if any(field.role not in ("finding", "hue") for field in fields):
        return False
    cells = [cell for field in having(block.fields, "part", "finding") for cell in field.values]
    is_taught = any(intake.meanings.knows_word(str(cell)) for cell in cells)
    has_marks = any(
        test(cell)
        for test in (values.is_mark, values.is_filler, is_repeat, is_unchosen)
        for cell in cells
    )
    has_blanks = intake.kind == AUTO and any("" in field.cells() for field in fields[:1])
    return not (is_taught or has_marks or (has_blanks and "part" not in block.roles))


def _has_plain_tests(block: Block, intake: Intake) -> bool:
    if PRESSURE in block.roles or any(one.unit == "1/100mm" for one in block.fields):
        return False
    if having(block.shared, FORCE):
        return False
    [date] = having(block.fields, DATE)
    for force in having(block.fields, FORCE):
        if is_pressure(force.unit) or any(map(keep_force_word, force.values)):
            return False
        if not block.roles & {"outcome", "readings", GAUGE}:
            # A list of all the anchors, of which some were tested.
            pairs = zip(force.cells(), date.cells(), strict=False)
            return not any(kn == "" and (day == "" or intake.kind == AUTO) for kn, day in pairs)
    return True
