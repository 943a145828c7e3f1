"""A site's status: its anchors in service summed up, and the reasons that are its own."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django.db.models import Count, F, Max, Min, Q, QuerySet

from anchors_mgmt.register.models import Anchor, Site
from calc_core.limits import falls_short
from inspections.assessment.defects import seen_on
from inspections.assessment.evidence import SEVERITY
from inspections.assessment.gaps import Gap
from inspections.assessment.ground import STANDS_OUT
from inspections.assessment.rules import RULES_VERSION
from inspections.assessment.schedule import months_after
from inspections.assessment.site_rules import SiteEvidence, danger_of, judge_site
from inspections.models import (
    Assessment,
    Condition,
    Inspection,
    SiteClosure,
    SiteStatus,
    SlopeFinding,
)

Totals = Mapping[str, Any]

_TROUBLE = (Condition.URGENT, Condition.ACTION)
_SUMMED = (
    *("anchors", *Condition.values),
    *("last_inspected_on", "next_inspection_on", "grease_due_on", "outdated_on"),
)
# All that the rules read of an anchor.
SIGN_FIELDS = (
    *("site", "number", "row", "column", "design_force_kn", "lockoff_force_kn"),
    *("assessment__reasons", "assessment__stage", "assessment__liftoff_force_kn"),
    *("assessment__tested_on", "assessment__measured_on"),
)


def sum_up(site_ids: set[int], gaps: Sequence[Gap]) -> None:
    totals = _totals(site_ids)
    # A retired site has no reasons of its own.
    in_service = Site.objects.filter(pk__in=site_ids, retired_on=None)
    months = dict(in_service.values_list("pk", "organisation__follow_up_months"))
    evidence = _evidence(months, totals, gaps)
    statuses = [
        _status(pk, totals.get(pk, {}), evidence.get(pk, SiteEvidence())) for pk in site_ids
    ]
    followed = [each for each in statuses if months.get(each.site_id) and _is_in_trouble(each)]
    troubled = _anchors_in_trouble(followed)
    for status in followed:
        tested_on = totals.get(status.site_id, {}).get("tested_on")
        bring_forward(status, troubled[status.site_id], tested_on, months[status.site_id])
    # Only assessing all of a site's anchors brings an existing status up to these rules.
    SiteStatus.objects.bulk_create(
        statuses,
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[
            field.name
            for field in SiteStatus._meta.fields
            if field.name not in ("site", "rules_version")
        ],
    )


def _totals(site_ids: set[int]) -> dict[int, Totals]:
    share = F("liftoff_force_kn") / F("anchor__design_force_kn")
    totals = (
        Assessment.objects.filter(anchor__site__in=site_ids, anchor__retired_on=None)
        .values("anchor__site")
        .annotate(
            anchors=Count("pk"),
            worst=Max("severity"),
            last_inspected_on=Max("last_inspected_on"),
            next_inspection_on=Min("next_inspection_on"),
            grease_due_on=Min("grease_due_on"),
            outdated_on=Min("outdated_on"),
            tested_on=Max("tested_on"),
            head_trouble_on=Max("head_trouble_on"),
            least_share=Min(share),
            most_share=Max(share),
            signs=Count("pk", filter=Q(has_force_sign=True)),
            **{each: Count("pk", filter=Q(condition=each)) for each in Condition.values},
        )
    )
    return {row["anchor__site"]: row for row in totals}


def counted_findings(site_ids: Iterable[int]) -> QuerySet[SlopeFinding]:
    findings = SlopeFinding.objects.filter(inspection__site__in=site_ids)
    counted = findings.exclude(inspection__status=Inspection.Status.DRAFT)
    return counted.select_related("inspection").order_by("inspection__inspected_on", "pk")


def counted_remarks(site_ids: Iterable[int]) -> QuerySet[Inspection]:
    """The inspections that have any."""
    counted = Inspection.objects.filter(site__in=site_ids).exclude(status=Inspection.Status.DRAFT)
    return counted.exclude(remarks="").order_by("inspected_on", "pk")


def _evidence(
    site_ids: Iterable[int], totals: Mapping[int, Totals], gaps: Sequence[Gap]
) -> dict[int, SiteEvidence]:
    """A healthy site's anchors are not read."""
    sites = {
        pk: SiteEvidence(head_trouble_on=totals.get(pk, {}).get("head_trouble_on"))
        for pk in site_ids
    }
    for gap in gaps:
        sites[gap.anchor.site_id].gaps.append(gap)
    for finding in counted_findings(list(sites)):
        sites[finding.inspection.site_id].findings.append(finding)
    for inspection in counted_remarks(list(sites)):
        sites[inspection.site_id].remarked.append(inspection)
    with_signs = [pk for pk in sites if sites[pk].gaps or _may_show_signs(totals.get(pk, {}))]
    anchors = Anchor.objects.filter(site__in=with_signs, retired_on=None).order_by("sort_key", "pk")
    for anchor in anchors.select_related("assessment").only(*SIGN_FIELDS):
        sites[anchor.site_id].anchors.append(anchor)
    for closure in SiteClosure.objects.filter(site__in=list(sites)):
        sites[closure.site_id].closures.append(closure)
    return sites


def _may_show_signs(totals: Totals) -> bool:
    least, most = totals.get("least_share") or 0, totals.get("most_share") or 0
    return bool(totals.get("signs")) or not falls_short(most, STANDS_OUT * max(least, 1))


def _status(site_id: int, totals: Totals, evidence: SiteEvidence) -> SiteStatus:
    reasons, advice = judge_site(evidence)
    status = SiteStatus(
        site_id=site_id,
        rules_version=RULES_VERSION,
        reasons=[reason.as_json() for reason in reasons],
        advice=[reason.as_json() for reason in advice],
        danger=danger_of(reasons),
        slope_inspected_on=max(map(seen_on, evidence.findings), default=None),
        **{name: totals[name] for name in _SUMMED if totals},
    )
    severities = [SEVERITY[reason.condition] for reason in reasons]
    status.severity = max([*severities, totals["worst"]] if totals else severities, default=None)
    changes_on = (status.outdated_on, *(gap.filled_on for gap in evidence.gaps))
    status.outdated_on = min(filter(None, changes_on), default=None)
    return status


def _is_in_trouble(status: SiteStatus) -> bool:
    return status.worst in _TROUBLE


def _in_areas(statuses: Iterable[SiteStatus]) -> set[int]:
    reasons = (reason for status in statuses for reason in status.reasons)
    return {pk for reason in reasons for pk in reason["facts"].get("anchor_ids", ())}


def _anchors_in_trouble(statuses: Sequence[SiteStatus]) -> dict[int, list[Anchor]]:
    by_site = defaultdict(list)
    in_trouble = Q(assessment__condition__in=_TROUBLE) | Q(pk__in=_in_areas(statuses))
    anchors = Anchor.objects.filter(
        in_trouble, site__in=[status.site_id for status in statuses], retired_on=None
    )
    read = (f"assessment__{name}" for name in ("condition", "last_inspected_on", "tested_on"))
    for anchor in anchors.select_related("assessment").only("site", *read):
        by_site[anchor.site_id].append(anchor)
    return by_site


def _trouble_seen_on(status: SiteStatus, anchors: Iterable[Anchor]) -> Iterator[date | None]:
    """When each anchor and defect that is in trouble was last looked at."""
    in_areas = _in_areas([status])
    for anchor in anchors:
        said = anchor.assessment
        if said.condition in _TROUBLE or anchor.pk in in_areas:
            yield max(filter(None, (said.last_inspected_on, said.tested_on)), default=None)
    for reason in status.reasons:
        if reason["kind"] == "slope_defect" and reason["condition"] in _TROUBLE:
            is_gone = reason["contradicted"]
            yield status.slope_inspected_on if is_gone else date.fromisoformat(reason["on"])


def bring_forward(
    status: SiteStatus, anchors: Iterable[Anchor], visited_on: date | None, months: int | None
) -> None:
    """The owner's follow-up of a site in trouble. A visit to other parts does not put it off."""
    if not months or not _is_in_trouble(status):
        return
    visits = filter(None, (status.last_inspected_on, status.slope_inspected_on, visited_on))
    since = min(filter(None, _trouble_seen_on(status, anchors)), default=max(visits, default=None))
    if since:
        follow_up_on = months_after(since, months)
        if status.next_inspection_on is None or follow_up_on < status.next_inspection_on:
            status.next_inspection_on, status.is_followed_up = follow_up_on, True
