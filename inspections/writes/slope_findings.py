"""What an inspection says of the slope itself, under the same guards as its anchors' entries."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.ui.filters import local
from calc_core.text import Text
from inspections.assessment.defects import clears
from inspections.assessment.store import reassess
from inspections.models import Inspection, SlopeFinding, SlopePhoto
from inspections.vocabulary import CLEAN
from inspections.vocabulary.slope import ELEMENTS, STATES
from inspections.writes.defect_numbers import is_alike, is_another, number_for
from inspections.writes.photos import Upload, read_picture


class SlopeEdit(NamedTuple):
    inspection: Inspection
    # `based_on` may be among them: the `fingerprint` that the writer started from.
    values: Mapping[str, Any]
    # None for a new one.
    finding: SlopeFinding | None = None


def save_slope_finding(
    actor: Actor,
    inspection: Inspection,
    values: Mapping[str, Any],
    finding: SlopeFinding | None = None,
    reason: str = "",
) -> SlopeFinding:
    return save_slope_findings(actor, [SlopeEdit(inspection, values, finding)], reason)[0]


def save_slope_findings(
    actor: Actor, edits: Sequence[SlopeEdit], reason: str = "", just_opened: Collection[int] = ()
) -> list[SlopeFinding]:
    """All or none. `just_opened` holds submitted inspections that the caller is still filling."""
    with writing(actor, Role.INSPECTOR, at=[edit.inspection for edit in edits]):
        actor.require_sight_of(*(edit.inspection for edit in edits))
        actor.require_sight_of(*(edit.finding for edit in edits if edit.finding))
        ids = {edit.inspection.pk for edit in edits}
        inspections = Inspection.objects.select_related("site").in_bulk(ids)
        of_sites = _findings_by_site({each.site_id for each in inspections.values()})
        saved, faults = [], []
        waiting: dict[int, deque[SlopeEdit]] = defaultdict(deque)
        for edit in edits:
            waiting[edit.inspection.pk].append(edit)
        for index, edit in enumerate(edits):
            inspection = inspections[edit.inspection.pk]
            is_locked = not (inspection.is_draft or actor.manages or inspection.pk in just_opened)
            current = edit._replace(inspection=inspection)
            waiting[inspection.pk].popleft()
            coming = _new_findings(waiting[inspection.pk], inspection)
            of_site = of_sites[inspection.site_id]
            try:
                saved.append(_save(actor, current, of_site, is_locked, reason, coming))
            except Refusal as refusal:
                faults += [replace(fault, index=index) for fault in refusal.faults]
        refuse_any(faults)
        reassess([], {each.site_id for each in inspections.values() if not each.is_draft})
    return saved


def _findings_by_site(site_ids: set[int]) -> dict[int, dict[int, SlopeFinding]]:
    found: dict[int, dict[int, SlopeFinding]] = defaultdict(dict)
    findings = SlopeFinding.objects.filter(inspection__site__in=site_ids)
    for finding in findings.select_related("inspection"):
        found[finding.inspection.site_id][finding.pk] = finding
    return found


def _save(
    actor: Actor,
    edit: SlopeEdit,
    of_site: dict[int, SlopeFinding],
    is_locked: bool,
    reason: str,
    coming: Iterable[SlopeFinding],
) -> SlopeFinding:
    stored = of_site[edit.finding.pk] if edit.finding else None
    before = history.snapshot(stored, SlopeFinding.FIELDS) if stored else None
    if stored and edit.values.get("based_on") not in (None, "", stored.fingerprint):
        raise Refusal(stale_edit())
    finding = SlopeFinding(
        pk=stored.pk if stored else None, inspection=edit.inspection, **before or {}
    )
    refuse_any(assign(finding, _given(edit)) or _faults(finding))
    others = [other for other in of_site.values() if other is not stored]
    finding.number = number_for(finding, others, coming)
    refuse_any(_clashes(finding, others))
    after = history.snapshot(finding, SlopeFinding.FIELDS)
    if after != before:
        _require_correction(actor, edit.inspection, reason)
        if is_locked:
            _refuse_amendment(finding, before, others)
        finding.save()
        history.log(actor, finding, before, after, reason)
        of_site[finding.pk] = finding
    return finding


def _one_of(names: Mapping[str, Text], field: str) -> Fault:
    choices = _(", ").join(map(local, names.values()))
    return Fault(_("Give one of: %(choices)s.") % {"choices": choices}, field)


def _faults(finding: SlopeFinding) -> Iterator[Fault]:
    if finding.state not in STATES:
        yield _one_of(STATES, "state")
    if finding.element not in ELEMENTS and (finding.element or finding.is_defect):
        yield _one_of(ELEMENTS, "element")
    elif finding.state == "blocked" and finding.element != "drainage":
        yield Fault(_("Only drainage can be blocked."), "state")
    if finding.state == "other" and not finding.note.strip():
        yield Fault(_("Say what the trouble is."), "note")
    for name in ("number", "size_mm", "length_m"):
        if finding.state == CLEAN and getattr(finding, name):
            yield Fault(_("Only a defect has a number and a size."), name)


def _new_findings(edits: Iterable[SlopeEdit], inspection: Inspection) -> Iterator[SlopeFinding]:
    for edit in edits:
        if not edit.finding:
            finding = SlopeFinding(inspection=inspection)
            if not assign(finding, _given(edit)):
                yield finding


def _given(edit: SlopeEdit) -> dict[str, Any]:
    return {name: edit.values[name] for name in SlopeFinding.FIELDS if name in edit.values}


def _clashes(finding: SlopeFinding, others: Sequence[SlopeFinding]) -> Iterator[Fault]:
    for other in (each for each in others if each.number == finding.number):
        is_same_kind = is_alike(other, finding, ("element", "state"))
        if finding.is_defect and (not is_same_kind or is_another(other, finding)):
            message = _("%(number)s is another defect (%(name)s). Leave it blank for a new one.")
            name = " ".join(filter(None, (other.name, other.size_text, other.place_text)))
            yield Fault(message % {"number": other.number, "name": name}, "number")
        elif other.inspection_id == finding.inspection_id and (
            finding.is_defect or is_alike(other, finding)
        ):
            yield Fault(_("The same finding is given twice."))


def _require_correction(actor: Actor, inspection: Inspection, reason: str) -> None:
    if inspection.is_approved and not (actor.manages and reason.strip()):
        message = _("An approved inspection is corrected only by a manager, with a reason.")
        raise Refusal(Fault(message, "reason"))


def _only_a_manager() -> Refusal:
    return Refusal(
        _("Once it is submitted, only a manager can change or take back what was recorded.")
    )


def _refuse_amendment(
    finding: SlopeFinding, before: Mapping[str, Any] | None, others: Sequence[SlopeFinding]
) -> None:
    """After submission an inspector may add trouble or remarks, but clear nothing."""
    if before is not None:
        is_same = all(getattr(finding, name) == before[name] for name in before if name != "note")
        if not is_same or before["note"] not in finding.note:
            raise _only_a_manager()
    elif any(other.is_defect and clears(finding, other) for other in others):
        raise Refusal(
            _(
                "This would clear a defect of the slope. Once an inspection is submitted, "
                "only a manager can add that. Record a new visit as a new inspection."
            )
        )


def _require_removal(actor: Actor, inspection: Inspection, reason: str) -> None:
    _require_correction(actor, inspection, reason)
    if not inspection.is_draft and not actor.manages:
        raise _only_a_manager()


def remove_slope_finding(actor: Actor, finding: SlopeFinding, reason: str = "") -> None:
    with writing(actor, Role.INSPECTOR, at=[finding]):
        actor.require_sight_of(finding)
        finding = SlopeFinding.objects.select_related("inspection__site").get(pk=finding.pk)
        _require_removal(actor, finding.inspection, reason)
        for photo in finding.photos.all():
            remove_slope_photo(actor, photo, reason)
        history.log(actor, finding, history.snapshot(finding, SlopeFinding.FIELDS), None, reason)
        finding.delete()
        reassess([], [finding.inspection.site_id])


def add_slope_photo(
    actor: Actor, finding: SlopeFinding, name: str, file: Upload, reason: str = ""
) -> SlopePhoto:
    """Sent twice, it is kept once."""
    actor.require(Role.INSPECTOR)
    with read_picture(name, file).stored() as picture, writing(actor, Role.INSPECTOR, at=[finding]):
        actor.require_sight_of(finding)
        if kept := finding.photos.filter(sha256=picture.sha256).first():
            return kept
        _require_correction(actor, Inspection.objects.get(pk=finding.inspection_id), reason)
        photo = SlopePhoto(finding=finding, name=name)
        picture.store_in(photo)
        history.log(actor, photo, None, {"name": name, "original": photo.original.name}, reason)
    return photo


def remove_slope_photo(actor: Actor, photo: SlopePhoto, reason: str = "") -> None:
    """The file stays on disk, under the name that the history gives."""
    with writing(actor, Role.INSPECTOR, at=[photo]):
        actor.require_sight_of(photo)
        photo = SlopePhoto.objects.get(pk=photo.pk)
        _require_removal(actor, photo.finding.inspection, reason)
        history.log(
            actor, photo, {"name": photo.name, "original": photo.original.name}, None, reason
        )
        photo.delete()
