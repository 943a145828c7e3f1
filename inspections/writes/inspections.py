"""An inspection's own fields, and its way from draft to approved."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_version, stale_edit
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Site
from inspections.assessment.store import reassess
from inspections.models import Inspection
from inspections.writes.checks import service_faults
from inspections.writes.entries import Entry, recorded_entries, require_reason, save_entries
from inspections.writes.photos import remove_photo
from inspections.writes.redating import DateChange, carrying_reason_keys
from inspections.writes.slope_findings import remove_slope_finding

HEADER_FIELDS = ("inspected_on", "kind", "inspector", "weather", "temperature_c", "remarks")
_LOGGED = (*HEADER_FIELDS, "status")


def inspector_name(actor: Actor) -> str:
    """For an inspection that is opened without a form."""
    return str(actor.member or "")[:200]


def open_inspection(
    actor: Actor, site: Site, values: Mapping[str, Any], status: str = Inspection.Status.DRAFT
) -> Inspection:
    """A draft; or, for records that come from a file, an inspection that is already submitted."""
    with writing(actor, Role.INSPECTOR, at=[site]):
        actor.require_sight_of(site)
        inspection = Inspection(site=site, status=status)
        _assign(inspection, values)
        inspection.save()
        history.log(actor, inspection, None, history.snapshot(inspection, _LOGGED))
    return inspection


def update_inspection(
    actor: Actor, inspection: Inspection, values: Mapping[str, Any], reason: str = ""
) -> None:
    with writing(actor, Role.INSPECTOR, at=[inspection]):
        inspection = _current(actor, inspection)
        actor.require(Role.INSPECTOR if inspection.is_draft else Role.MANAGER)
        require_reason(inspection, reason)
        require_version(inspection, values)
        before, old_date = history.snapshot(inspection, _LOGGED), inspection.inspected_on
        inspection.version += 1
        _assign(inspection, values)
        entries = recorded_entries(inspection)
        if inspection.inspected_on == old_date:
            inspection.save()
        else:
            refuse_any(_service_faults(entries, inspection.inspected_on))
            with carrying_reason_keys(inspection, DateChange(old_date, inspection.inspected_on)):
                inspection.save()
        history.log(actor, inspection, before, history.snapshot(inspection, _LOGGED), reason)
        # On another date the anchors may have had other heads.
        save_entries(actor, entries, reason)
        reassess((entry.anchor.pk for entry in entries), [inspection.site_id])


def submit_inspection(actor: Actor, inspection: Inspection) -> None:
    with writing(actor, Role.INSPECTOR, at=[inspection]):
        inspection = _current(actor, inspection)
        if not inspection.is_draft:
            raise Refusal(_("This inspection has already been submitted."))
        entries = recorded_entries(inspection)
        if not entries and not inspection.slope_findings.exists():
            raise Refusal(_("Record at least one anchor, or the slope, first."))
        refuse_any(_service_faults(entries, inspection.inspected_on))
        _advance(actor, inspection, Inspection.Status.SUBMITTED)
        reassess((entry.anchor.pk for entry in entries), [inspection.site_id])


def fingerprint_of(inspection: Inspection) -> str:
    """Changes with all that the inspection holds: its own fields, entries, slope and photos."""
    content: list[Any] = [
        history.snapshot(inspection, HEADER_FIELDS),
        sorted((entry.anchor.pk, entry.fingerprint) for entry in recorded_entries(inspection)),
        sorted(inspection.photos.values_list("anchor", "sha256", "name", "caption", "preview")),
    ]
    for finding in inspection.slope_findings.prefetch_related("photos"):
        photos = [(photo.sha256, photo.name) for photo in finding.photos.all()]
        content.append([finding.fingerprint, photos])
    return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()[:20]


def approve_inspection(actor: Actor, inspection: Inspection, based_on: str | None = None) -> None:
    """`based_on` is the fingerprint of the inspection that the manager read."""
    with writing(actor, Role.MANAGER, at=[inspection]):
        inspection = _current(actor, inspection)
        if inspection.status != Inspection.Status.SUBMITTED:
            raise Refusal(_("Only a submitted inspection can be approved."))
        if based_on is not None and based_on != fingerprint_of(inspection):
            raise Refusal(stale_edit())
        inspection.approved_by, inspection.approved_at = actor.member, timezone.now()
        _advance(actor, inspection, Inspection.Status.APPROVED)


def discard_draft(actor: Actor, inspection: Inspection) -> None:
    """The history keeps what the draft held."""
    with writing(actor, Role.INSPECTOR, at=[inspection]):
        inspection = _current(actor, inspection)
        if not inspection.is_draft:
            raise Refusal(_("Only a draft can be discarded."))
        save_entries(
            actor, [Entry(inspection, each.anchor) for each in recorded_entries(inspection)]
        )
        for photo in inspection.photos.all():
            remove_photo(actor, photo)
        for finding in inspection.slope_findings.all():
            remove_slope_finding(actor, finding)
        history.log(actor, inspection, history.snapshot(inspection, _LOGGED), None)
        inspection.delete()


def _current(actor: Actor, inspection: Inspection) -> Inspection:
    actor.require_sight_of(inspection)
    return Inspection.objects.select_related("site").get(pk=inspection.pk)


def _service_faults(entries: Sequence[Entry], day: date) -> list[Fault]:
    return [fault for entry in entries for fault in service_faults(entry.anchor, day)]


def _assign(inspection: Inspection, values: Mapping[str, Any]) -> None:
    given = {name: values[name] for name in HEADER_FIELDS if name in values}
    faults: list[Fault] = assign(inspection, {"inspected_on": inspection.inspected_on} | given)
    refuse_any(faults + past_date_faults(inspection.inspected_on, "inspected_on"))


def _advance(actor: Actor, inspection: Inspection, status: Inspection.Status) -> None:
    history.log(actor, inspection, {"status": inspection.status}, {"status": status.value})
    inspection.status = status
    inspection.version += 1
    inspection.save()
