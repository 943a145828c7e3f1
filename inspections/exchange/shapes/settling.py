"""Before a block is read: each force and finding needs a date, and each doubt an answer."""

import re

from django.utils.translation import gettext as _

from anchors_mgmt.tables.notices import listed
from anchors_mgmt.tables.results import shorten
from anchors_mgmt.tables.sheets import Cell
from inspections.exchange import questions
from inspections.exchange.shapes import values
from inspections.exchange.shapes.checks import finding_fields
from inspections.exchange.shapes.curves import load_field
from inspections.exchange.shapes.dating import is_earlier
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.forces import is_force_word
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.periods import Period
from inspections.exchange.shapes.surveys import Surveys
from inspections.exchange.shapes.words import (
    DATE,
    DOUBT,
    FORCE,
    GAUGE,
    GRADE,
    LEDGER,
    READING,
    TEXT,
    folded,
)

TRIALS_AGREE_WITHIN = 0.2

_ADOPTED = re.compile(r"採用|平均|[確決]定値|\b(adopted|mean|average)\b")
_TRIAL = re.compile(r"\d ?回|\b(\d(st|nd|rd|th)|trial)\b")
_FORCE_IN_WORDS = re.compile(
    r"(リフトオフ|残存|lift.?off|residual).{0,15}\d ?(kN|tf)", re.IGNORECASE
)


def evidence_in(block: Block) -> dict[str, list[Field]]:
    """The fields that each kind of record comes from."""
    tests = [load_field(block)] if GAUGE in block.roles else having(block.fields, FORCE)
    found = {
        "findings": finding_fields(block),
        "liftoffs": tests or having(block.fields, "outcome", "readings")[:1],
        "loadcells": having(block.fields, READING),
    }
    return {kind: fields for kind, fields in found.items() if fields}


def settle(block: Block, intake: Intake) -> Surveys:
    """What is left open becomes a question."""
    _settle_undated(block, intake)
    _settle_trials(_surveys(block, intake))
    _doubt_rivals(_surveys(block, intake))
    surveys = _surveys(block, intake)
    _doubt_dates(block, surveys)
    for field in having([*block.shared, *block.fields], DOUBT):
        if intake.kind == "anchors":
            _keep_as_text(field, intake)
        else:
            intake.ask_about(field)
    _tell_of_texts(block, intake)
    is_named = block.having("number") or any(field.anchor for field in block.fields)
    if not (is_named or {"row", "column"} <= block.roles or intake.choices.anchor):
        intake.ask(questions.ANCHOR, block.sheet.name)
    return surveys


def _surveys(block: Block, intake: Intake) -> Surveys:
    fields = [field for found in evidence_in(block).values() for field in found]
    return Surveys(block, sorted(fields, key=block.fields.index), intake.choices.day)


def _settle_undated(block: Block, intake: Intake) -> None:
    datings = _surveys(block, intake).datings
    undated = {one: is_earlier(one, block) for one in datings if not datings[one].is_known}
    for field, earlier in undated.items():
        if not field.values and GAUGE not in block.roles:
            field.role = TEXT
        elif earlier and not (len(undated) == len(datings) and all(undated.values())):
            message = _("Column “%(column)s” has no date of its own, so it was kept as text.")
            intake.warnings.append(message % {"column": field.name})
            field.role, field.period, field.was_earlier = TEXT, Period(), True
        elif intake.kind == "anchors" and GAUGE not in block.roles:
            _keep_as_text(field, intake)
        elif earlier:
            field.role = TEXT if field.is_taught else DOUBT
        else:
            intake.ask(questions.DATE, block.sheet.name)


def _settle_trials(surveys: Surveys) -> None:
    """Beside 採用値 or 平均, that day's 1回目 and 2回目 go into the note."""
    forces = having(surveys.datings, FORCE)
    for adopted in (one for one in forces if _ADOPTED.search(one.words)):
        trials = [
            one
            for one in forces
            if one is not adopted
            and not one.is_taught
            and _TRIAL.search(folded(one.title))
            and _day_and_anchor(one, surveys) == _day_and_anchor(adopted, surveys)
        ]
        if all(_stands_for(adopted, trial) for trial in trials):
            for trial in trials:
                trial.role = TEXT


def _stands_for(adopted: Field, trial: Field) -> bool:
    """A trial with no adopted value, or far from it, may be the one that matters."""
    for kept, tried in zip(adopted.cells(), trial.cells(), strict=False):
        if tried in ("", kept) or values.is_filler(tried):
            continue
        kept_kn, tried_kn = values.figure(kept), values.figure(tried)
        if kept_kn is None or tried_kn is None or is_force_word(tried):
            return False
        if abs(tried_kn - kept_kn) > TRIALS_AGREE_WITHIN * kept_kn and not adopted.is_taught:
            return False
    return True


def _day_and_anchor(field: Field, surveys: Surveys) -> object:
    dating = surveys.datings[field]
    return dating.column, dating.period.start, field.anchor


def _doubt_rivals(surveys: Surveys) -> None:
    """Two columns of forces for one date cannot both be that day's."""
    first: dict[object, Field] = {}
    forces = [one for one in having(surveys.datings, FORCE) if not one.share_of]
    for field in sorted(forces, key=lambda one: not one.is_taught):
        rival = first.setdefault(_day_and_anchor(field, surveys), field)
        if rival is not field and not field.is_taught and rival.values:
            is_same = not field.values or list(field.cells()) == list(rival.cells())
            field.role = TEXT if is_same else DOUBT


def _doubt_dates(block: Block, surveys: Surveys) -> None:
    """The date of a survey with no results may be that of a column that we passed over."""
    used = {one for dating in surveys.datings.values() for one in (dating.column, dating.general)}
    for dating in surveys.datings.values():
        if dating.column and dating.is_contradicted and not dating.column.is_taught:
            dating.column.role = DOUBT
    if not surveys.datings and DATE in block.roles and block.roles & LEDGER <= {"head"}:
        # 判定 or 頭部 over A and C may be what was found on that date.
        for field in (one for one in having(block.fields, GRADE, "head") if not one.is_taught):
            field.role = DOUBT
    is_asking = DOUBT in block.roles
    for field in having(block.fields, DATE):
        if field not in used:
            is_spare = field.values and len(block.rows) != 1 and not field.is_taught
            field.role = DOUBT if is_spare and not is_asking else TEXT


def _keep_as_text(field: Field, intake: Intake) -> None:
    if field.role != GRADE:
        intake.warn_unassessed(field.name)
    field.role = TEXT


def _tell_of_texts(block: Block, intake: Intake) -> None:
    for field in having(block.fields, TEXT, "note"):
        if field.values and intake.meanings.is_said_to_be_text(field):
            message = _("Column “%(column)s” was kept as text, as you chose.")
            intake.notes.append(message % {"column": field.name})
        elif told := [shorten(cell) for cell in field.values if _holds_a_force(cell, field)]:
            message = _("Column “%(column)s” tells of forces in words, which are not assessed.")
            intake.warnings.append(f"{message % {'column': field.name}} ({listed(told)})")


def _holds_a_force(cell: Cell, field: Field) -> bool:
    """Any force in a remark. Other columns may be of capacities, so there it must be named."""
    is_named = isinstance(cell, str) and _FORCE_IN_WORDS.search(cell)
    return bool(is_named) or (field.role == "note" and values.tells_of_a_force(cell))
