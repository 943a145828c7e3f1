"""Which anchors an inspection has seen. What was noted from afar counts only as trouble."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, Max, OuterRef, QuerySet

from anchors_mgmt.register.models import Anchor, Site
from inspections.models import Finding, ForceTest, Inspection, Photo
from inspections.vocabulary import UNREACHABLE

_RECORDS = (Finding, ForceTest)


def is_from_afar() -> Exists:
    """For a query on findings: its inspection could not reach the anchor."""
    same_entry = {"inspection": OuterRef("inspection"), "anchor": OuterRef("anchor")}
    return Exists(Finding.objects.filter(part="", state=UNREACHABLE, **same_entry))


def seen_up_close(findings: QuerySet[Any]) -> QuerySet[Any]:
    return findings.filter(~is_from_afar())


class Coverage(NamedTuple):
    """Of the anchors in service, on one day."""

    on: date
    total: int
    # Reached that day, to inspect the head or to test the force.
    seen: int
    only_tested: int
    unreached: int
    # How many of those not inspected that day were last inspected on each day, the latest first.
    rest: list[tuple[date | None, int]]


def latest_coverage(site: Site, anchors: Sequence[Anchor]) -> Coverage | None:
    """On the last day with a submitted record."""
    records = (counted(model, site).filter(anchor__retired_on=None) for model in _RECORDS)
    days = (rows.aggregate(on=Max("inspection__inspected_on"))["on"] for rows in records)
    on = max(filter(None, days), default=None)
    return on and coverage_on(site, anchors, on)


def coverage_on(site: Site, anchors: Sequence[Anchor], on: date) -> Coverage:
    """All inspections of that day count together, since each phone writes one of its own.

    `anchors` have their assessments of that day.
    """
    findings, tests = (counted(each, site).filter(inspection__inspected_on=on) for each in _RECORDS)
    in_service = {anchor.pk for anchor in anchors}
    seen = (_anchor_ids(seen_up_close(findings)) | _anchor_ids(tests)) & in_service
    by_last_day = Counter(anchor.assessment.last_inspected_on for anchor in anchors)
    inspected = by_last_day.pop(on, 0)
    return Coverage(
        on=on,
        total=len(anchors),
        seen=len(seen),
        only_tested=len(seen) - inspected,
        unreached=len(_anchor_ids(findings) & in_service - seen),
        rest=sorted(by_last_day.items(), key=lambda item: item[0] or date.min, reverse=True),
    )


def anchors_seen(
    site: Site, anchors: Sequence[Anchor], inspections: Sequence[Inspection]
) -> list[tuple[Inspection, int]]:
    """Each inspection, with how many of these anchors it reached."""
    seen, in_service = defaultdict(set), {anchor.pk for anchor in anchors}
    for rows in (seen_up_close(counted(Finding, site)), counted(ForceTest, site)):
        pairs = rows.filter(inspection__in=inspections).values_list("inspection", "anchor")
        for inspection_id, anchor_id in pairs:
            seen[inspection_id].add(anchor_id)
    return [(inspection, len(seen[inspection.pk] & in_service)) for inspection in inspections]


def counted(model: type[Finding | ForceTest | Photo], site: Site) -> QuerySet[Any]:
    """A site's records, without those of drafts."""
    records = model.objects.filter(inspection__site=site)
    return records.exclude(inspection__status=Inspection.Status.DRAFT)


def _anchor_ids(rows: QuerySet[Any]) -> set[int]:
    return set(rows.values_list("anchor", flat=True))
