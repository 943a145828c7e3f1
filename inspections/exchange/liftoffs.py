"""A lift-off file: a row for each test, or for each of its jack readings."""

from functools import cache

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables import Row
from inspections.exchange.jack_readings import gather_readings, readings_in
from inspections.exchange.meaning_names import SHARES
from inspections.exchange.naming import choice_names, code_in, joined_notes, note_of
from inspections.exchange.observations import FileKind, Subject, Values, import_observations
from inspections.exchange.report import Report
from inspections.models import ForceTest, Inspection
from inspections.writes.force_tests import checked_test

_names = cache(choice_names)
_BLANK: tuple[object, ...] = (None, "", [], {})


def _read(row: Row, subject: Subject) -> tuple[Values, list[Fault]]:
    readings, unreadable = readings_in(row)
    named: Values = {
        "kind": code_in(row, "test", _names(ForceTest.Kind)),
        "outcome": code_in(row, "outcome", _names(ForceTest.Outcome)),
        "grip": code_in(row, "grip", _names(ForceTest.Grip)),
        "note": note_of(row),
    }
    for key in SHARES.keys() & row.values.keys():
        if not (whole := getattr(subject.anchor, SHARES[key], None)):
            message = _("The anchor has no force that this is a percentage of.")
            return {}, [Fault(message, key)] if subject.anchor else []
        named["liftoff_force_kn"] = round(whole * row.values[key] / 100, 1)
    test, faults = checked_test(row.values | named | readings, subject.anchor, subject.makes)
    return snapshot(test, ForceTest.FIELDS), unreadable or faults


def _merge(stored: Values, given: Values) -> Values | None:
    """Another force on the same day is another test, and the worse of the two will count."""
    if not _is_same_test(stored, given):
        return None
    filled = {key: value for key, value in given.items() if stored[key] in _BLANK}
    if stored["readings"]:
        # An engineer's reading of the curve stands when the raw file comes again.
        filled = {key: filled[key] for key in filled.keys() & {"temperature_c", "grip"}}
    return stored | filled | {"note": joined_notes(stored["note"], given["note"])}


def _is_same_test(stored: Values, given: Values) -> bool:
    if stored["readings"] and given["readings"]:
        if any(stored[key] != given[key] for key in ("kind", "readings")):
            return False
        if given["automatic"] == {
            "outcome": given["outcome"],
            "force_kn": given["liftoff_force_kn"],
        }:
            return True
    loads = {each["highest_load_kn"] for each in (stored, given)} - {None}
    results = ("kind", "outcome", "liftoff_force_kn")
    return len(loads) < 2 and all(stored[key] == given[key] for key in results)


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
    gather_readings(report)
    import_observations(actor, report, LIFTOFFS)
