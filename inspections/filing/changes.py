"""What differs from last time, and what was done in between."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from anchors_mgmt.bulk import batches
from anchors_mgmt.register.models import Anchor, Site
from inspections.assessment.defects import evidence_key
from inspections.assessment.sites import counted_findings
from inspections.documents.contents import NUMBERS_IN_A_ROW
from inspections.filing.occasions import previous_day
from inspections.models import Condition, SiteClosure, SlopeFinding, WorkOrder
from inspections.planning.colourings import last_two_forces
from inspections.planning.past import anchors_on, evidence_on


class ForceChange(NamedTuple):
    number: str
    before_on: date
    before_kn: float
    now_kn: float

    @property
    def percent(self) -> float:
        return 100 * (self.now_kn - self.before_kn) / self.before_kn


class Changes(NamedTuple):
    # None for a site's first inspection.
    since: date | None
    # Each condition, with how many anchors were in it then and are now.
    counts: list[tuple[str, int, int]]
    # A condition then, another now, and the numbers of such anchors.
    conditions: list[tuple[str, str, Sequence[str]]]
    forces: list[ForceChange]
    # One work order stands for all that say the same, beside their anchors' numbers.
    repairs: list[tuple[WorkOrder, Sequence[str]]]
    # What came of the site's own actions, each with the defect that it was for, if any.
    closures: Sequence[tuple[SiteClosure, SlopeFinding | None]] = ()


def changes_since_last_time(site: Site, anchors: Sequence[Anchor], day: date) -> Changes:
    since = previous_day(site, day)
    repairs = _repairs(site, since or date.min, day)
    closures = _closures(site, since or date.min, day)
    if since is None:
        return Changes(None, [], [], [], repairs, closures)
    before = {anchor.pk: anchor.assessment.condition for anchor in anchors_on(site, since)}
    then, now = Counter(before.values()), Counter(each.assessment.condition for each in anchors)
    return Changes(
        since=since,
        counts=[(each, then[each], now[each]) for each in Condition.values],
        conditions=_changed(anchors, before),
        forces=list(_force_changes(site, anchors, day)),
        repairs=repairs,
        closures=closures,
    )


def _force_changes(site: Site, anchors: Sequence[Anchor], day: date) -> Iterator[ForceChange]:
    tested = [anchor for anchor in anchors if anchor.assessment.tested_on == day]
    for anchor, evidence in zip(tested, evidence_on(site, tested, day), strict=True):
        before, last = last_two_forces(evidence)
        if before and last and before.test.force_kn and last.test.force_kn is not None:
            yield ForceChange(anchor.number, before.on, before.test.force_kn, last.test.force_kn)


def _repairs(site: Site, since: date, day: date) -> list[tuple[WorkOrder, Sequence[str]]]:
    done = WorkOrder.objects.filter(anchor__site=site, status=WorkOrder.Status.DONE)
    done = done.filter(done_on__gt=since, done_on__lte=day).select_related("anchor")
    alike = defaultdict(list)
    for work in done.order_by("done_on", "anchor__sort_key", "pk"):
        forces = work.force_before_kn, work.force_after_kn, work.nut_travel_mm
        alike[work.done_on, work.action, work.note, forces].append(work)
    return [
        (works[0], [work.anchor.number for work in part])
        for works in alike.values()
        for part in batches(works, NUMBERS_IN_A_ROW)
    ]


def _closures(site: Site, since: date, day: date) -> list[tuple[SiteClosure, SlopeFinding | None]]:
    closures = site.closures.filter(closed_on__gt=since, closed_on__lte=day).exclude(
        action="review"
    )
    seen = counted_findings([site.pk]).filter(inspection__inspected_on__lte=day)
    defects = {evidence_key(finding): finding for finding in seen}
    return [
        (each, next(filter(None, map(defects.get, reversed(each.evidence))), None))
        for each in closures.order_by("closed_on", "pk")
    ]


def _changed(
    anchors: Sequence[Anchor], before: dict[int, str]
) -> list[tuple[str, str, Sequence[str]]]:
    """The worst first. An anchor that is sound at its first inspection is no news."""
    changed = defaultdict(list)
    for anchor in sorted(anchors, key=lambda anchor: -anchor.assessment.severity):
        was, now = before.get(anchor.pk, "unknown"), anchor.assessment.condition
        if was != now and (was, now) != ("unknown", "sound"):
            changed[was, now].append(anchor.number)
    return [
        (was, now, part)
        for (was, now), numbers in changed.items()
        for part in batches(numbers, NUMBERS_IN_A_ROW)
    ]
