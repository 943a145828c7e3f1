"""The site's inspection report and an anchor's karte as PDFs."""

import io
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.db.models import QuerySet, prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext as _
from PIL import Image

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.bulk import batches
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.reports.pdf import Assets, render_pdf
from calc_core.maintenance.retension import METHOD_NAMES
from inspections.assessment.rules import RULES_VERSION
from inspections.coverage import anchors_seen, is_from_afar, latest_coverage
from inspections.documents.follow_up import FollowUps
from inspections.documents.ordering import site_of
from inspections.engineering import retension_for
from inspections.figures.face_map import face_map
from inspections.karte import karte_of, stage_of_test
from inspections.models import Finding, ForceTest, Inspection, Photo
from inspections.site_summary import anchors_in_service, site_summary
from inspections.vocabulary import CLEAN

COLUMNS_ON_PAPER = 26
NUMBERS_IN_A_ROW = 60
# A photo's 58 × 44 mm at 300 dpi.
PHOTO_PIXELS = (685, 520)


def site_report(site: Site) -> bytes:
    """The site as it stands: all open reasons, and each anchor's latest records."""
    anchors, makes = list(anchors_in_service(site)), Makes(site.organisation_id)
    by_id = {anchor.pk: anchor for anchor in anchors}
    latest = _latest_of_each_anchor(Finding.objects.annotate(from_afar=is_from_afar()), site)
    findings = [each for each in latest if each.state != CLEAN or each.note or each.hue]
    tests = _latest_of_each_anchor(ForceTest.objects.all(), site)
    prefetch_related_objects([by_id[pk] for pk in {test.anchor_id for test in tests}], "closures")
    photos = _latest_of_each_anchor(Photo.objects.all(), site)
    troubled = sorted(
        (anchor for anchor in anchors if anchor.assessment.reasons),
        key=lambda anchor: -anchor.assessment.severity,
    )
    retensions = [
        (each, attempt)
        for each in anchors
        if (attempt := retension_for(each, each.assessment, makes))
    ]
    cautions = defaultdict(list)
    for anchor, attempt in retensions:
        for caution in attempt.cautions:
            cautions[caution].append(anchor.number)
    submitted = site.inspections.exclude(status=Inspection.Status.DRAFT)
    inspections = list(submitted.order_by("-inspected_on", "-pk")[:8])
    seen = anchors_seen(site, inspections)
    follow_ups = FollowUps(by_id, [*findings, *tests], makes)
    context = site_summary(site) | {
        "alike": _alike(anchors),
        "face": face_map(anchors, "condition", COLUMNS_ON_PAPER),
        "specs": Counter(anchor.spec for anchor in anchors).most_common(),
        "heads": Counter(makes.head_name(anchor.head) for anchor in anchors).most_common(),
        "inspections": [(inspection, seen[inspection.pk]) for inspection in inspections],
        "coverage": latest_coverage(site, anchors),
        "troubled": troubled,
        "urgent_in_draft": [each.number for each in anchors if each.assessment.is_urgent_in_draft],
        "actions": Counter(
            code for each in anchors for code in each.assessment.actions
        ).most_common(),
        "retensions": retensions,
        "cautions": dict(cautions),
        "method_names": METHOD_NAMES,
        "findings": [(finding, follow_ups.of_finding(finding)) for finding in findings],
        "tests": [
            (test, stage_of_test(test, by_id[test.anchor_id], makes), follow_ups.of_test(test))
            for test in tests
        ],
        "photos": photos,
        "rules_version": RULES_VERSION,
    }
    return render_pdf("documents/site_report.html", context, _previews(photos))


def _alike(anchors: Iterable[Anchor]) -> list[tuple[Anchor, list[str]]]:
    """The numbers of anchors that the list would say the same of, beside the first of them."""
    groups = defaultdict(list)
    for each in anchors:
        said = each.assessment
        key = (
            -said.severity,
            each.spec,
            each.installed_text,
            said.last_inspected_on,
            said.next_inspection_on,
        )
        groups[key].append(each)
    return [
        (group[0], [each.number for each in part])
        for _key, group in sorted(groups.items(), key=lambda item: item[0][0])
        for part in batches(group, NUMBERS_IN_A_ROW)
    ]


def _latest_of_each_anchor(records: QuerySet[Any], site: Site) -> list[Any]:
    counted = (
        records.filter(anchor__site=site, anchor__retired_on=None)
        .exclude(inspection__status=Inspection.Status.DRAFT)
        .select_related("anchor", "inspection")
        .order_by("anchor__sort_key", "inspection__inspected_on", "pk")
    )
    latest: defaultdict[int, list[Any]] = defaultdict(list)
    for each in counted.iterator():
        kept = latest[each.anchor_id]
        if kept and kept[0].inspection.inspected_on != each.inspection.inspected_on:
            kept.clear()
        kept.append(each)
    return [each for kept in latest.values() for each in kept]


def _previews(photos: Iterable[Photo]) -> Assets:
    return {f"karte:photo/{photo.pk}": partial(_read_preview, photo) for photo in photos}


def _read_preview(photo: Photo) -> bytes:
    printed = io.BytesIO()
    with photo.preview.open("rb") as file, Image.open(file) as image:
        image.thumbnail(PHOTO_PIXELS)
        image.save(printed, "JPEG", quality=80)
    return printed.getvalue()


def karte_pdf(anchor: Anchor) -> bytes:
    photos = list(anchor.photos.select_related("inspection", "anchor").order_by("-pk"))
    context = karte_of(anchor) | {"photos": photos, "organisation": anchor.site.organisation}
    return render_pdf("documents/karte.html", context, _previews(photos))


def site_report_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    name = f"{_('Inspection report')}_{site.name}_{timezone.localdate()}.pdf"
    return Outcome(file_name=name, content=site_report(site))


def karte_job(actor: Actor, job: Job) -> Outcome:
    anchor = Anchor.objects.seen_by(actor).get(pk=job.parameters["anchor"])
    name = f"{_('Karte')}_{anchor.site.name}_{anchor.number}.pdf"
    return Outcome(file_name=name, content=karte_pdf(anchor))
