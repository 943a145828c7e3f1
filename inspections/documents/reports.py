"""A site's report as it stands, and an anchor's karte, as PDFs."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.reports.pdf import render_pdf
from calc_core.maintenance.retension import METHOD_NAMES
from inspections.coverage import anchors_seen, counted, is_from_afar, latest_coverage
from inspections.diagnosis import diagnose
from inspections.diagnosis.orders import warnings_before_loosening
from inspections.documents.contents import NUMBERS_IN_A_ROW as NUMBERS_IN_A_ROW
from inspections.documents.contents import anchor_parts, record_parts
from inspections.documents.ordering import site_of
from inspections.documents.photos import PHOTO_PIXELS as PHOTO_PIXELS
from inspections.documents.photos import previews
from inspections.engineering import retension_for
from inspections.figures.face_map import face_map
from inspections.karte import karte_of
from inspections.models import Finding, ForceTest, Inspection, Photo
from inspections.site_summary import anchors_in_service, site_summary

COLUMNS_ON_PAPER = 26


def site_report(site: Site) -> bytes:
    """The site as it stands: all open reasons, and each anchor's latest records."""
    anchors, makes = list(anchors_in_service(site)), Makes(site.organisation_id)
    findings = _latest_of_each_anchor(counted(Finding, site).annotate(from_afar=is_from_afar()))
    tests = _latest_of_each_anchor(counted(ForceTest, site))
    photos = _latest_of_each_anchor(counted(Photo, site))
    submitted = site.inspections.exclude(status=Inspection.Status.DRAFT)
    inspections = list(submitted.order_by("-inspected_on", "-pk")[:8])
    diagnosis = diagnose(site, anchors)
    context = {
        **site_summary(site),
        **anchor_parts(anchors, makes),
        **record_parts(anchors, findings, tests, makes, timezone.localdate()),
        **_retensions(anchors, makes),
        "diagnosis": diagnosis,
        "before_loosening": warnings_before_loosening(diagnosis),
        "face": face_map(anchors, "condition", COLUMNS_ON_PAPER, diagnosis.outlines),
        "inspections": anchors_seen(site, anchors, inspections),
        "coverage": latest_coverage(site, anchors),
        "urgent_in_draft": [each.number for each in anchors if each.assessment.is_urgent_in_draft],
        "photos": photos,
    }
    return render_pdf("documents/site_report.html", context, previews(photos))


def _retensions(anchors: Iterable[Anchor], makes: Makes) -> dict[str, Any]:
    retensions = [
        (each, attempt)
        for each in anchors
        if (attempt := retension_for(each, each.assessment, makes))
    ]
    cautions = defaultdict(list)
    for anchor, attempt in retensions:
        for caution in attempt.cautions:
            cautions[caution].append(anchor.number)
    return {"retensions": retensions, "cautions": dict(cautions), "method_names": METHOD_NAMES}


def _latest_of_each_anchor(records: QuerySet[Any]) -> list[Any]:
    in_service = (
        records.filter(anchor__retired_on=None)
        .select_related("anchor", "inspection")
        .order_by("anchor__sort_key", "inspection__inspected_on", "pk")
    )
    latest: defaultdict[int, list[Any]] = defaultdict(list)
    for each in in_service.iterator():
        kept = latest[each.anchor_id]
        if kept and kept[0].inspection.inspected_on != each.inspection.inspected_on:
            kept.clear()
        kept.append(each)
    return [each for kept in latest.values() for each in kept]


def karte_pdf(anchor: Anchor) -> bytes:
    photos = list(anchor.photos.select_related("inspection", "anchor").order_by("-pk"))
    context = karte_of(anchor) | {"photos": photos, "organisation": anchor.site.organisation}
    return render_pdf("documents/karte.html", context, previews(photos))


def site_report_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    name = f"{_('Inspection report')}_{site.name}_{timezone.localdate()}.pdf"
    return Outcome(file_name=name, content=site_report(site))


def karte_job(actor: Actor, job: Job) -> Outcome:
    anchor = Anchor.objects.seen_by(actor).get(pk=job.parameters["anchor"])
    name = f"{_('Karte')}_{anchor.site.name}_{anchor.number}.pdf"
    return Outcome(file_name=name, content=karte_pdf(anchor))
