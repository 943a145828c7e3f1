"""Which anchors an inspection has seen. What was noted from afar counts only as trouble."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, Max, OuterRef, QuerySet

from anchors_mgmt.register.models import Anchor, Site
from inspections.models import Finding, ForceTest, Inspection
from inspections.vocabulary import UNREACHABLE


def is_from_afar() -> Exists:
    """For a query on findings: its inspection could not reach the anchor."""
    same_entry = {"inspection": OuterRef("inspection"), "anchor": OuterRef("anchor")}
    return Exists(Finding.objects.filter(part="", state=UNREACHABLE, **same_entry))


def seen_up_close(findings: QuerySet[Any]) -> QuerySet[Any]:
    return findings.filter(~is_from_afar())


class Coverage(NamedTuple):
    """Of the anchors in service, on the last day with a submitted record."""

    on: date
    total: int
    # Reached that day, to inspect the head or to test the force.
    seen: int
    only_tested: int
    unreached: int
    # How many of those not inspected that day were last inspected on each day, the latest first.
    rest: list[tuple[date | None, int]]


def latest_coverage(site: Site, anchors: Sequence[Anchor]) -> Coverage | None:
    """All inspections of that day count together, since each phone writes one of its own."""
    findings, tests = _counted(Finding, site), _counted(ForceTest, site)
    days = (rows.aggregate(on=Max("inspection__inspected_on"))["on"] for rows in (findings, tests))
    on = max(filter(None, days), default=None)
    if on is None:
        return None
    recorded = findings.filter(inspection__inspected_on=on)
    seen = _anchor_ids(seen_up_close(recorded))
    seen |= _anchor_ids(tests.filter(inspection__inspected_on=on))
    by_last_day = Counter(anchor.assessment.last_inspected_on for anchor in anchors)
    inspected = by_last_day.pop(on, 0)
    return Coverage(
        on=on,
        total=len(anchors),
        seen=len(seen),
        only_tested=len(seen) - inspected,
        unreached=len(_anchor_ids(recorded) - seen),
        rest=sorted(by_last_day.items(), key=lambda item: item[0] or date.min, reverse=True),
    )


def anchors_seen(site: Site, inspections: Sequence[Inspection]) -> dict[int, int]:
    """By inspection id, how many of the anchors now in service it reached."""
    seen = defaultdict(set)
    for rows in (seen_up_close(_counted(Finding, site)), _counted(ForceTest, site)):
        pairs = rows.filter(inspection__in=inspections).values_list("inspection", "anchor")
        for inspection_id, anchor_id in pairs:
            seen[inspection_id].add(anchor_id)
    return {inspection.pk: len(seen[inspection.pk]) for inspection in inspections}


def _counted(model: type[Finding | ForceTest], site: Site) -> QuerySet[Any]:
    in_service = model.objects.filter(inspection__site=site, anchor__retired_on=None)
    return in_service.exclude(inspection__status=Inspection.Status.DRAFT)


def _anchor_ids(rows: QuerySet[Any]) -> set[int]:
    return set(rows.values_list("anchor", flat=True))
