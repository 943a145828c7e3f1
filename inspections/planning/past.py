"""A site's anchors as they stood at the end of a day."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Max

from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from inspections.assessment import slope
from inspections.assessment.evidence import Evidence
from inspections.assessment.gaps import open_gaps
from inspections.assessment.gathering import gather
from inspections.assessment.rules import judge
from inspections.assessment.schedule import last_inspected_on
from inspections.assessment.signs import note_signs
from inspections.assessment.sites import bring_forward, counted_findings
from inspections.assessment.store import after_check, as_assessment, inspection_due_on
from inspections.models import Assessment, Closure, Inspection, SiteStatus, WorkOrder


def days_on_record(site: Site) -> list[date]:
    """The days on which an inspection or work changed what is known, the latest first."""
    counted = site.inspections.exclude(status=Inspection.Status.DRAFT)
    days = set(counted.values_list("inspected_on", flat=True))
    if any_stored(WorkOrder, anchor__site=site):
        done = WorkOrder.objects.filter(anchor__site=site, status="done")
        days.update(filter(None, done.values_list("done_on", flat=True).distinct()))
    return sorted(days, reverse=True)


def evidence_on(site: Site, anchors: Sequence[Anchor], day: date) -> Iterator[Evidence]:
    closed: defaultdict[int, dict[tuple[str, str], date]] = defaultdict(dict)
    for each in Closure.objects.filter(Closure.counts_on(day), anchor__site=site):
        closed[each.anchor_id][each.reason_key, each.action] = each.observed_on
    for dossier in gather(anchors, Makes(site.organisation_id)):
        yield replace(dossier.evidence.until(day), closed=closed[dossier.anchor.pk])


def anchors_on(site: Site, day: date) -> list[Anchor]:
    """Each has an unsaved assessment of that day, by today's rules and today's register."""
    standing = site.anchors.exclude(retired_on__lte=day).exclude(installed_on__gt=day)
    anchors = list(standing.order_by("sort_key", "pk"))
    known = dict(zip(anchors, evidence_on(site, anchors, day), strict=True))
    for anchor in anchors:
        # It was still in service on that day.
        anchor.assessment, anchor.retired_on = _assessed(known[anchor]), None
    gaps = [gap.anchor for gap in open_gaps([site.pk], day)]
    for check in _column_checks(site, [*anchors, *gaps]):
        for anchor in check.low_anchors:
            anchor.assessment = _assessed(after_check(known[anchor], check.verdict))
    for anchor in anchors:
        note_signs(anchor.assessment, known[anchor])
        last = anchor.assessment.last_inspected_on = last_inspected_on(known[anchor])
        anchor.assessment.next_inspection_on = inspection_due_on(anchor, last)
    return anchors


def _assessed(evidence: Evidence) -> Assessment:
    """With the target that the count of anchors to add rests on, but with no millimetres."""
    judgement = judge(evidence)
    return as_assessment(judgement, retension_target_kn=judgement.instruction.target_kn)


def status_on(
    site: Site, anchors: Sequence[Anchor], reasons: list[dict[str, Any]], day: date
) -> SiteStatus:
    """Unsaved: `anchors_on` the day of an inspection summed up, with the site's own reasons."""
    assessments = [anchor.assessment for anchor in anchors]
    slope_seen = counted_findings([site.pk]).filter(inspection__inspected_on__lte=day)
    status = SiteStatus(
        site_id=site.pk,
        anchors=len(anchors),
        reasons=reasons,
        last_inspected_on=max(
            filter(None, (each.last_inspected_on for each in assessments)), default=None
        ),
        slope_inspected_on=slope_seen.aggregate(on=Max("inspection__inspected_on"))["on"],
        next_inspection_on=min(
            filter(None, (each.next_inspection_on for each in assessments)), default=None
        ),
        **Counter(assessment.condition for assessment in assessments),
    )
    bring_forward(status, anchors, day, site.organisation.follow_up_months)
    return status


def _column_checks(site: Site, anchors: Sequence[Anchor]) -> Iterator[slope.ColumnCheck]:
    columns, makes = defaultdict(list), Makes(site.organisation_id)
    for anchor in anchors:
        columns[anchor.column].append(anchor)
    for column, members in columns.items():
        if column is not None and any(map(slope.is_low, members)):
            yield slope.check_column(site, column, members, makes)
