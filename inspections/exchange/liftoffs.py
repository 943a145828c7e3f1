"""A lift-off file: a row for each test."""

from functools import cache

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables import Row
from calc_core.heads import Head
from inspections.exchange.observations import (
    FileKind,
    Values,
    choice_names,
    code_in,
    import_observations,
    joined_notes,
    note_of,
)
from inspections.exchange.report import Report
from inspections.models import ForceTest, Inspection
from inspections.writes.checks import checked_test

_names = cache(choice_names)


def _read(row: Row, head: Head | None) -> tuple[Values, list[Fault]]:
    kind = code_in(row, "test", _names(ForceTest.Kind))
    outcome = code_in(row, "outcome", _names(ForceTest.Outcome))
    test, faults = checked_test(
        row.values | {"kind": kind, "outcome": outcome, "note": note_of(row)}
    )
    return snapshot(test, ForceTest.FIELDS), faults


def _merge(stored: Values, given: Values) -> Values | None:
    """Another force on the same day is another test, and the worse of the two will count."""
    if any(stored[key] != given[key] for key in ("kind", "outcome", "liftoff_force_kn")):
        return None
    loads = {each["highest_load_kn"] for each in (stored, given)} - {None}
    if len(loads) > 1:
        return None
    filled = {key: value for key, value in given.items() if stored[key] is None}
    return stored | filled | {"note": joined_notes(stored["note"], given["note"])}


LIFTOFFS = FileKind(
    date_key="tested_on",
    default_kind=Inspection.Kind.SOUNDNESS.value,
    records="tests",
    header_keys=(),
    columns={},
    read=_read,
    merge=_merge,
)


def import_liftoffs(actor: Actor, report: Report) -> None:
    import_observations(actor, report, LIFTOFFS)
