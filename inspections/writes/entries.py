"""The one way in which findings and force tests are written, by form or by file."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Change, Role
from anchors_mgmt.bulk import insert_all, loaded, unsaved, with_ids
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from calc_core.heads import Head
from inspections.assessment.store import reassess
from inspections.models import Finding, ForceTest, Inspection, SlopeFinding
from inspections.vocabulary import CLEAN, UNREACHABLE
from inspections.writes import amendments
from inspections.writes.amendments import measured_values
from inspections.writes.checks import (
    checked_finding,
    retirement_faults,
    second_grade_faults,
    service_faults,
)
from inspections.writes.force_tests import checked_test, new_load_faults
from inspections.writes.photo_names import follow_corrections

# Its name in release 1.
without_remarks = measured_values
_PART_AND_STATE = itemgetter("part", "state")


@dataclass
class Entry:
    """All that one inspection says of one anchor."""

    inspection: Inspection
    anchor: Anchor
    findings: list[dict[str, Any]] = field(default_factory=list)
    tests: list[dict[str, Any]] = field(default_factory=list)
    # The `fingerprint` of the entry that the writer started from, to refuse a stale edit.
    based_on: str | None = None
    # Whether its writer is there to choose between two grades of one part. Else the worse counts.
    can_ask: bool = False

    @property
    def content(self) -> dict[str, list[dict[str, Any]]]:
        return {"findings": sorted(self.findings, key=_PART_AND_STATE), "tests": self.tests}

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self.content, sort_keys=True).encode()).hexdigest()[:20]

    @property
    def is_empty(self) -> bool:
        return not self.findings and not self.tests


class HeadsOverTime:
    def __init__(self, actor: Actor, site_ids: Iterable[int]) -> None:
        self.makes = Makes(actor.organisation.pk)
        self._changes = defaultdict(list)
        for change in HeadChange.objects.filter(anchor__site__in=set(site_ids)):
            self._changes[change.anchor_id].append(change)

    def at(self, anchor: Anchor, day: Any) -> Head | None:
        """None on the day of a change, when the parts of either head may have been seen."""
        changes = self._changes[anchor.pk]
        if any(each.changed_on == day for each in changes):
            return None
        return self.makes.head_on(anchor, changes, day)


def stored_entries(pairs: Sequence[tuple[Inspection, Anchor]]) -> list[Entry]:
    entries = {(each.pk, anchor.pk): Entry(each, anchor) for each, anchor in pairs}
    scope: dict[str, Any] = {"inspection__in": {inspection.pk for inspection, _anchor in pairs}}
    if len(pairs) == 1:
        scope["anchor"] = pairs[0][1]
    for model, name in ((Finding, "findings"), (ForceTest, "tests")):
        rows = model.objects.filter(**scope).order_by("pk")
        for row in rows.values("inspection_id", "anchor_id", *model.FIELDS):
            if entry := entries.get((row.pop("inspection_id"), row.pop("anchor_id"))):
                getattr(entry, name).append(row)
    return [entries[inspection.pk, anchor.pk] for inspection, anchor in pairs]


def recorded_entries(inspection: Inspection) -> list[Entry]:
    anchors = Anchor.objects.filter(site=inspection.site_id).order_by("sort_key", "pk")
    entries = stored_entries([(inspection, anchor) for anchor in anchors])
    return [entry for entry in entries if not entry.is_empty]


def require_reason(inspection: Inspection, reason: str) -> None:
    if inspection.is_approved and not reason.strip():
        raise Refusal(Fault(_("An approved inspection changes only with a reason."), "reason"))


def save_entries(
    actor: Actor, entries: Sequence[Entry], reason: str = "", just_opened: Collection[int] = ()
) -> None:
    """Replaces each entry whole, all or none; a refusal names every fault by the entry's index.

    `just_opened` holds the ids of submitted inspections that the caller is still filling.
    """
    with writing(actor, Role.INSPECTOR, at=[entry.inspection for entry in entries]):
        entries = _as_stored_now(actor, entries)
        heads = HeadsOverTime(actor, (entry.anchor.site_id for entry in entries))
        befores = stored_entries([(entry.inspection, entry.anchor) for entry in entries])
        faults, changed = [], {}
        for index, (entry, before) in enumerate(zip(entries, befores, strict=True)):
            found = _clean(entry, before, heads)
            if not found and entry.content != before.content:
                found = list(_change_faults(actor, before, entry, reason))
                spec = heads.makes.spec(entry.anchor.spec)
                found += new_load_faults(before.tests, entry.tests, spec)
                changed[index] = before, entry
            faults += [replace(fault, index=index) for fault in found]
        refuse_any(faults)
        locked = set() if actor.manages else _submitted_ids(entries).difference(just_opened)
        amended = {i: pair for i, pair in changed.items() if pair[1].inspection.pk in locked}
        _store([pair for index, pair in changed.items() if index not in amended])
        if amended:
            _store_amendments(amended, heads.makes)
        history.log_all(_change_of(actor, *pair, reason) for pair in changed.values())
        follow_corrections(actor, [entry for before, entry in changed.values() if before.findings])
        reassess(entry.anchor.pk for _before, entry in changed.values())


def mark_clean(actor: Actor, inspection: Inspection, anchors: Sequence[Anchor]) -> None:
    """Nothing wrong, on those of the anchors that have no finding yet."""
    with writing(actor, Role.INSPECTOR, at=[inspection]):
        entries = stored_entries([(inspection, anchor) for anchor in anchors])
        blank = [entry for entry in entries if not entry.findings]
        save_entries(actor, [replace(entry, findings=[{"state": CLEAN}]) for entry in blank])


def _as_stored_now(actor: Actor, entries: Sequence[Entry]) -> list[Entry]:
    """An inspection may have been approved, or an anchor changed, since the caller read it."""
    visible = Inspection.objects.seen_by(actor).select_related("site")
    inspections = visible.in_bulk({entry.inspection.pk for entry in entries})
    parts = with_ids(Anchor.objects.all(), (entry.anchor.pk for entry in entries))
    anchors = {anchor.pk: anchor for part in parts for anchor in loaded(part, "extra")}
    current = []
    for entry in entries:
        if entry.inspection.pk not in inspections:
            actor.require_sight_of(entry.inspection)
        inspection, anchor = inspections[entry.inspection.pk], anchors[entry.anchor.pk]
        if inspection.site_id != anchor.site_id:
            raise PermissionDenied
        current.append(replace(entry, inspection=inspection, anchor=anchor))
    return current


def _clean(entry: Entry, before: Entry, heads: HeadsOverTime) -> list[Fault]:
    head = heads.at(entry.anchor, entry.inspection.inspected_on)
    findings = [checked_finding(values, head) for values in entry.findings]
    tests = [_checked_test(values, before, heads.makes) for values in entry.tests]
    entry.findings = [history.snapshot(each, Finding.FIELDS) for each, _faults in findings]
    entry.tests = [history.snapshot(each, ForceTest.FIELDS) for each, _faults in tests]
    faults = [fault for _record, found in (*findings, *tests) for fault in found]
    said = [(each["part"], each["state"]) for each in entry.findings]
    if len(set(said)) < len(said):
        faults.append(Fault(_("The same finding is given twice.")))
    if ("", UNREACHABLE) in said and ("", CLEAN) in said:
        faults.append(Fault(_("An anchor that could not be reached cannot have nothing wrong.")))
    if entry.can_ask and not faults:
        faults += second_grade_faults(before.findings, entry.findings)
    return faults


def _checked_test(
    values: dict[str, Any], before: Entry, makes: Makes
) -> tuple[ForceTest, list[Fault]]:
    """A stored test that is sent back stays as it is, even if today's checks would refuse it."""
    # A writer that knows nothing of raw readings does not lose them.
    same = (test for test in before.tests if test["readings"] == values.get("readings"))
    values = {"raw": next((test["raw"] for test in same), None)} | values
    for stored in before.tests:
        if measured_values(stored) == measured_values(values):
            test = ForceTest(**stored)
            return test, assign(test, {"note": values.get("note")})
    return checked_test(values, before.anchor, makes)


def _change_faults(actor: Actor, before: Entry, entry: Entry, reason: str) -> Iterator[Fault]:
    inspection = entry.inspection
    if entry.based_on is not None and entry.based_on != before.fingerprint:
        yield Fault(stale_edit())
    if not entry.is_empty:
        # What was stored with a date before the installation can still be corrected.
        check = service_faults if before.is_empty else retirement_faults
        yield from check(entry.anchor, inspection.inspected_on)
    if inspection.is_approved and not (actor.manages and reason.strip()):
        yield Fault(
            _("An approved inspection is corrected only by a manager, with a reason."), "reason"
        )
    elif not inspection.is_draft and not actor.manages and _takes_away(before, entry):
        yield Fault(
            _("Once it is submitted, only a manager can change or take back what was recorded.")
        )


def _takes_away(before: Entry, entry: Entry) -> bool:
    keeps_findings = amendments.keeps_findings(before.findings, entry.findings)
    return not (keeps_findings and amendments.keeps_tests(before.tests, entry.tests))


def _submitted_ids(entries: Sequence[Entry]) -> set[int]:
    """Of their inspections. One that was opened as submitted and is still empty does not count."""
    ids = {entry.inspection.pk for entry in entries if not entry.inspection.is_draft}
    findings, *others = (
        model.objects.filter(inspection__in=ids).order_by().values_list("inspection", flat=True)
        for model in (Finding, ForceTest, SlopeFinding)
    )
    return set(findings.union(*others))


def _store_amendments(amended: dict[int, tuple[Entry, Entry]], makes: Makes) -> None:
    """What an inspector adds after submission is tried on the rules, and must clear nothing."""
    anchors = {entry.anchor for _before, entry in amended.values()}
    before = amendments.open_reasons(anchors, makes)
    _store(list(amended.values()))
    after = amendments.open_reasons(anchors, makes)
    message = _(
        "This would clear trouble on anchor %(number)s. Once an inspection is submitted, "
        "only a manager can add that. Record a new visit as a new inspection."
    )
    refuse_any(
        Fault(message % {"number": entry.anchor.number}, None, index)
        for index, (_before, entry) in amended.items()
        if amendments.clears_trouble(before[entry.anchor.pk], after[entry.anchor.pk])
    )


def _store(changed: Sequence[tuple[Entry, Entry]]) -> None:
    for model, name in ((Finding, "findings"), (ForceTest, "tests")):
        rows: list[Any] = []
        emptied = defaultdict(list)
        for before, entry in changed:
            if not (getattr(before, name) or getattr(entry, name)):
                continue
            if before.content[name] == entry.content[name]:
                continue
            if getattr(before, name):
                emptied[entry.inspection.pk].append(entry.anchor.pk)
            owners = {"inspection_id": entry.inspection.pk, "anchor_id": entry.anchor.pk}
            rows += [unsaved(model, **owners, **values) for values in getattr(entry, name)]
        for inspection_id, anchor_ids in emptied.items():
            model.objects.filter(inspection=inspection_id, anchor__in=anchor_ids).delete()
        insert_all(rows)


def _change_of(actor: Actor, before: Entry, entry: Entry, reason: str) -> Change | None:
    change = history.change_of(actor, entry.inspection, before.content, entry.content, reason)
    if change:
        change.anchor_id, change.label = entry.anchor.pk, f"{change.label} {entry.anchor.number}"
    return change
