"""A findings file: a row for each part in a state, or for an anchor with nothing wrong."""

from collections.abc import Iterator
from functools import lru_cache

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables import Row
from calc_core.text import fold
from inspections.exchange.naming import joined_notes, note_of
from inspections.exchange.observations import FileKind, Subject, Values, import_observations
from inspections.exchange.report import Report
from inspections.models import Finding, Inspection
from inspections.vocabulary import (
    CLEAN,
    GREASE_ACTIONS,
    PARTS,
    SIZED_STATES,
    by_any_name,
    state_names,
)
from inspections.vocabulary.wording import Reading, read_findings, subject_of
from inspections.vocabulary.wording import Subject as Heading
from inspections.writes.checks import checked_finding

_PARTS = by_any_name({code: part.name for code, part in PARTS.items()})
_STATES = {part: by_any_name(state_names(part)) for part in ("", *PARTS)}
_BAD_MARKS = frozenset({"×", "✕", "x", "△", "▲", "ng", "有", "有り", "あり", "異常あり", "不良"})


def _read(row: Row, subject: Subject) -> tuple[list[Values], list[Fault]]:
    records, faults = [], list(_hidden_trouble(row))
    for values in _findings_in(row, subject):
        finding, found = checked_finding(values, subject.head)
        records.append(snapshot(finding, Finding.FIELDS))
        faults += [fault for fault in found if fault not in faults]
    return records, faults


def _findings_in(row: Row, subject: Subject) -> Iterator[Values]:
    """An unknown part, or a cell that says nothing, goes on as typed to be refused."""
    heading, words = row.values.get("part") or "", row.values.get("finding") or ""
    about = subject_of(heading) if heading else Heading()
    readings = read_findings(words, heading, subject.head) if about else []
    # A form has a column for every part, also for those that this head lacks.
    part = PARTS.get(about.part) if about and "if_fitted" in row.values else None
    if part and not part.exists_on(subject.head):
        return
    readings = readings or [Reading(about.part if about else heading, words)]
    hue = row.values.get("hue")
    has_grease = any(reading.part in GREASE_ACTIONS for reading in readings)
    if hue is not None and not has_grease and about and about.part in GREASE_ACTIONS:
        readings, has_grease = [*readings, Reading(about.part, "")], True
    size = row.values.get("size_mm")
    has_sized = any(reading.state in SIZED_STATES for reading in readings)
    for reading in readings:
        takes_size = size is not None and (reading.state in SIZED_STATES or not has_sized)
        yield {
            "part": reading.part,
            "state": reading.state,
            "hue": None if has_grease and reading.part not in GREASE_ACTIONS else hue,
            "size_mm": size if takes_size else reading.size_mm,
            "note": "\n".join(filter(None, (reading.note, note_of(row)))),
        }


def _hidden_trouble(row: Row) -> Iterator[Fault]:
    """A column for each part would go into the note, and leave a broken cap sound."""
    for header, text in row.extra.items():
        if (words := _words_for_trouble(header)) and fold(text) in words:
            message = _(
                "“%(value)s” under “%(column)s” would not count. "
                "Give each finding its own row, with its part and its state."
            )
            yield Fault(message % {"value": text, "column": header})


@lru_cache(256)
def _words_for_trouble(header: str) -> frozenset[str]:
    """Empty unless the header names a part, as キャップ does 頭部キャップ."""
    parts = {
        part for name, part in _PARTS.items() if len(header) > 1 and name.endswith(fold(header))
    }
    states = {name for part in parts for name, state in _STATES[part].items() if state != CLEAN}
    return _BAD_MARKS | states if parts else frozenset()


def _merge(stored: Values, given: Values) -> Values | None:
    """Of two hues on one day the darker counts, and of two sizes the larger."""
    if (stored["part"], stored["state"]) != (given["part"], given["state"]):
        return None
    worse = {
        key: max((each[key] for each in (stored, given) if each[key] is not None), default=None)
        for key in ("hue", "size_mm")
    }
    return stored | worse | {"note": joined_notes(stored["note"], given["note"])}


FINDINGS = FileKind(
    date_key="inspected_on",
    default_kind=Inspection.Kind.PERIODIC.value,
    records="findings",
    header_keys=("weather", "temperature_c"),
    columns={"state": "finding"},
    read=_read,
    merge=_merge,
)


def import_findings(actor: Actor, report: Report) -> None:
    import_observations(actor, report, FINDINGS)
