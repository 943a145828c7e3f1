"""What differs from last time, and what was done in between."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from anchors_mgmt.bulk import batches
from anchors_mgmt.register.models import Anchor, Site
from inspections.documents.contents import NUMBERS_IN_A_ROW
from inspections.figures.face_map import Mark
from inspections.filing.occasions import previous_day
from inspections.models import Condition, WorkOrder
from inspections.planning.colourings import by_change
from inspections.planning.past import anchors_on


class Changes(NamedTuple):
    # None for a site's first inspection.
    since: date | None
    # Each condition, with how many anchors were in it then and are now.
    counts: list[tuple[str, int, int]]
    # A condition then, another now, and the numbers of such anchors.
    conditions: list[tuple[str, str, Sequence[str]]]
    # Each anchor tested that day which has an earlier force.
    forces: list[tuple[Anchor, Mark]]
    repairs: list[WorkOrder]


def changes_since_last_time(site: Site, anchors: Sequence[Anchor], day: date) -> Changes:
    since = previous_day(site, day)
    done = WorkOrder.objects.filter(anchor__site=site, status="done", done_on__lte=day)
    done = done.select_related("anchor").order_by("done_on", "anchor__sort_key", "pk")
    if since is None:
        return Changes(None, [], [], [], list(done))
    before = {anchor.pk: anchor.assessment.condition for anchor in anchors_on(site, since)}
    then, now = Counter(before.values()), Counter(each.assessment.condition for each in anchors)
    tested = [anchor for anchor in anchors if anchor.assessment.tested_on == day]
    mark = by_change(site, tested, day).mark
    return Changes(
        since=since,
        counts=[(each, then[each], now[each]) for each in Condition.values],
        conditions=_changed(anchors, before),
        forces=[(anchor, mark(anchor)) for anchor in tested if mark(anchor).text.endswith("%")],
        repairs=list(done.filter(done_on__gt=since)),
    )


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
