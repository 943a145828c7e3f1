"""A site's status: its anchors in service summed up, and the reasons that are its own."""

from collections.abc import Sequence

from django.db.models import Count, Max, Min, Q

from inspections.assessment.evidence import SEVERITY
from inspections.assessment.gaps import Gap
from inspections.assessment.rules import RULES_VERSION
from inspections.models import Assessment, Condition, SiteStatus


def sum_up(site_ids: set[int], gaps: Sequence[Gap]) -> None:
    statuses = {site_id: SiteStatus(site_id=site_id) for site_id in site_ids} | _totals(site_ids)
    for gap in gaps:
        _add_gap(statuses[gap.anchor.site_id], gap)
    for status in statuses.values():
        status.reasons.sort(key=lambda reason: -SEVERITY[reason["condition"]])
        status.rules_version = RULES_VERSION
    # Only assessing all of a site's anchors brings an existing status up to these rules.
    SiteStatus.objects.bulk_create(
        statuses.values(),
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[
            field.name
            for field in SiteStatus._meta.fields
            if field.name not in ("site", "rules_version")
        ],
    )


def _totals(site_ids: set[int]) -> dict[int, SiteStatus]:
    totals = (
        Assessment.objects.filter(anchor__site__in=site_ids, anchor__retired_on=None)
        .values("anchor__site")
        .annotate(
            anchors=Count("pk"),
            worst=Max("severity"),
            last=Max("last_inspected_on"),
            inspection=Min("next_inspection_on"),
            grease=Min("grease_due_on"),
            outdated=Min("outdated_on"),
            **{each: Count("pk", filter=Q(condition=each)) for each in Condition.values},
        )
    )
    return {
        row["anchor__site"]: SiteStatus(
            site_id=row["anchor__site"],
            severity=row["worst"],
            last_inspected_on=row["last"],
            next_inspection_on=row["inspection"],
            grease_due_on=row["grease"],
            outdated_on=row["outdated"],
            **{name: row[name] for name in ("anchors", *Condition.values)},  # type: ignore[literal-required]
        )
        for row in totals
    }


def _add_gap(status: SiteStatus, gap: Gap) -> None:
    reason = gap.reason
    status.reasons.append(reason.as_json())
    status.severity = max(status.severity or 0, SEVERITY[reason.condition])
    status.outdated_on = min(filter(None, (status.outdated_on, gap.filled_on)), default=None)
