"""The inspections that a phone's visit writes to."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor, Site
from inspections.field.items import VisitHeader
from inspections.field.models import Visit
from inspections.field.writes.disagreements import look_for_disagreement
from inspections.models import Inspection
from inspections.planning.survey import survey_under_way
from inspections.writes.inspections import (
    inspector_name,
    open_inspection,
    submit_inspection,
    update_inspection,
)


def visit_of(actor: Actor, header: VisitHeader) -> Visit:
    site = Site.objects.seen_by(actor).filter(pk=header.site).first()
    if site is None:
        raise Refusal(_("You no longer have access to this site."))
    visit, _is_new = Visit.objects.get_or_create(
        member=actor.member, client_id=header.id, defaults={"site": site}
    )
    if visit.site_id != site.pk:
        raise PermissionDenied
    return visit


def drafts_of(visit: Visit) -> list[Inspection]:
    return list(visit.inspections.filter(status=Inspection.Status.DRAFT).order_by("pk"))


def open_draft(actor: Actor, visit: Visit) -> Inspection:
    values = visit.details | {"inspector": inspector_name(actor)}
    if inspection := _unused_survey(visit):
        update_inspection(actor, inspection, values)
        inspection.refresh_from_db()
    else:
        inspection = open_inspection(actor, visit.site, values)
    visit.inspections.add(inspection)
    visit.inspections_opened += 1
    visit.save()
    return inspection


def _unused_survey(visit: Visit) -> Inspection | None:
    """The first phone on a planned survey fills its draft, which would otherwise stay empty."""
    if visit.details["kind"] != Inspection.Kind.SOUNDNESS:
        return None
    survey = survey_under_way(visit.site)
    if survey is None:
        return None
    used = (survey.visits, survey.findings, survey.force_tests, survey.photos)
    return None if any(records.exists() for records in used) else survey


def take_details(actor: Actor, visit: Visit, header: VisitHeader) -> None:
    """Only what the phone changed is written, so a correction made on the web stays."""
    details = header.details.model_dump(mode="json")
    changed = {key: value for key, value in details.items() if visit.details.get(key, "") != value}
    if details == visit.details:
        return
    visit.details = details
    visit.save()
    for draft in drafts_of(visit):
        update_inspection(actor, draft, changed)
        if "inspected_on" in changed:
            recorded = visit.receipts.filter(inspection=draft).values("anchor")
            for anchor in Anchor.objects.filter(pk__in=recorded):
                for day in (draft.inspected_on, header.details.inspected_on):
                    look_for_disagreement(actor, anchor, day)


def submit_visit(actor: Actor, visit: Visit) -> None:
    if not visit.inspections.exists():
        raise Refusal(
            _("The server holds no draft of this inspection. It may have been discarded.")
        )
    for draft in drafts_of(visit):
        if draft.findings.exists() or draft.force_tests.exists() or draft.slope_findings.exists():
            submit_inspection(actor, draft)
