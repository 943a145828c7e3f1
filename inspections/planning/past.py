"""A site's anchors as they stood at the end of a day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from inspections.assessment import slope
from inspections.assessment.evidence import Evidence
from inspections.assessment.gathering import gather
from inspections.assessment.rules import judge
from inspections.models import Assessment, Closure, Inspection, WorkOrder


def days_on_record(site: Site) -> list[date]:
    """The days on which an inspection or work changed what is known, the latest first."""
    counted = site.inspections.exclude(status=Inspection.Status.DRAFT)
    done = WorkOrder.objects.filter(anchor__site=site, status="done")
    days = counted.values_list("inspected_on").union(done.values_list("done_on"))
    return sorted((day for (day,) in days), reverse=True)


def evidence_on(site: Site, anchors: Sequence[Anchor], day: date) -> Iterator[Evidence]:
    closed: defaultdict[int, dict[tuple[str, str], date]] = defaultdict(dict)
    for each in Closure.objects.filter(anchor__site=site, closed_on__lte=day):
        closed[each.anchor_id][each.reason_key, each.action] = each.observed_on
    for dossier in gather(anchors, Makes(site.organisation_id)):
        yield replace(dossier.evidence.until(day), closed=closed[dossier.anchor.pk])


def anchors_on(site: Site, day: date) -> list[Anchor]:
    """Each has an unsaved assessment of that day, by today's rules and today's register."""
    standing = site.anchors.exclude(retired_on__lte=day).exclude(installed_on__gt=day)
    anchors = list(standing.order_by("sort_key", "pk"))
    known = dict(zip(anchors, evidence_on(site, anchors, day), strict=True))
    for anchor in anchors:
        anchor.assessment = _assessment(known[anchor])
    for anchor in _low_in_failing_columns(site, anchors):
        anchor.assessment = _assessment(replace(known[anchor], slope_fails=True))
    return anchors


def _low_in_failing_columns(site: Site, anchors: Sequence[Anchor]) -> Iterator[Anchor]:
    columns, makes = defaultdict(list), Makes(site.organisation_id)
    for anchor in anchors:
        columns[anchor.column].append(anchor)
    for column, members in columns.items():
        if column is None or all(each.assessment.current_stage != "I" for each in members):
            continue
        check = slope.check_column(site, column, members, makes)
        yield from check.low_anchors if check.verdict == "fails" else ()


def _assessment(evidence: Evidence) -> Assessment:
    judgement = judge(evidence)
    assessment = Assessment(condition=judgement.condition, action_codes="|".join(judgement.actions))
    if test := judgement.latest_test:
        assessment.liftoff_force_kn, assessment.tested_on = test.test.force_kn, test.on
    if force := judgement.current_force:
        assessment.current_stage = force.stage or ""
        assessment.current_force_kn = force.test.force_kn
    return assessment
