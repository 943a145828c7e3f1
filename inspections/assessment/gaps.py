"""The places that retired anchors have left empty. These rules are our own."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.utils import timezone

from anchors_mgmt.register.models import Anchor
from calc_core.sheet import OWN_RULE
from inspections.assessment.evidence import Reason
from inspections.models import Assessment, Closure, Condition

ACTION = "renew_anchor"


class Gap(NamedTuple):
    anchor: Anchor
    # When a successor that is registered already will have been installed.
    filled_on: date | None = None

    @property
    def reason(self) -> Reason:
        anchor = self.anchor
        assert anchor.retired_on
        has_failed = had_failed(anchor.assessment)
        facts = {"anchor_id": anchor.pk, "number": anchor.number, "had_failed": has_failed}
        facts["design_force_kn"] = anchor.design_force_kn
        condition = "action" if has_failed else "monitor"
        return Reason(
            gap_key(anchor), "gap", condition, anchor.retired_on, OWN_RULE, facts, (ACTION,)
        )


def gap_key(anchor: Anchor) -> str:
    return f"gap:{anchor.retired_on}"


def had_failed(assessment: Assessment) -> bool:
    has_slipped = any(each["facts"].get("outcome") == "slipped" for each in assessment.reasons)
    return assessment.condition == Condition.URGENT or has_slipped or has_no_force(assessment)


def has_no_force(assessment: Assessment) -> bool:
    return any(
        reason["kind"] == "slack" or reason["facts"].get("awaits_force")
        for reason in assessment.reasons
    )


def open_gaps(site_ids: Iterable[int], day: date | None = None) -> list[Gap]:
    """As they stood on `day`, by default today. A retired site has none."""
    day = day or timezone.localdate()
    of_sites = Anchor.objects.filter(site__in=set(site_ids), site__retired_on=None)
    retired = list(of_sites.filter(retired_on__lte=day).select_related("site", "assessment"))
    if not retired:
        return []
    closures = Closure.objects.filter(anchor__in=of_sites, action=ACTION, closed_on__lte=day)
    closed = {
        (anchor_id, key): successor_id
        for anchor_id, key, successor_id in closures.values_list(
            "anchor", "reason_key", "successor"
        )
    }
    places = defaultdict(list)
    nearby = Anchor.objects.filter(
        site__in={anchor.site_id for anchor in retired},
        column__in={anchor.column for anchor in retired},
        row__in={anchor.row for anchor in retired},
    )
    for anchor in nearby.exclude(pk__in=set(filter(None, closed.values()))).order_by("pk"):
        places[_place(anchor)].append(anchor)
    unclosed = [anchor for anchor in retired if (anchor.pk, gap_key(anchor)) not in closed]
    gaps = _unfilled(unclosed, places, day)
    return sorted(gaps, key=lambda gap: gap.anchor.sort_key)


def _place(anchor: Anchor) -> tuple[int, int | None, int | None]:
    return anchor.site_id, anchor.row, anchor.column


def _unfilled(
    retired: Sequence[Anchor],
    places: dict[tuple[int, int | None, int | None], list[Anchor]],
    day: date,
) -> Iterator[Gap]:
    """Each anchor fills one gap. A successor that is retired in turn leaves its own."""
    for anchor in sorted(retired, key=lambda each: (each.retired_on, each.sort_key)):
        others = places[_place(anchor)]
        successors = [other for other in others if _succeeds(other, anchor)]
        successor = min(successors, key=lambda each: each.installed_on or day, default=None)
        if successor is None:
            yield Gap(anchor)
            continue
        others.remove(successor)
        if successor.installed_on and successor.installed_on > day:
            yield Gap(anchor, successor.installed_on)


def _succeeds(other: Anchor, retired: Anchor) -> bool:
    """Two faces of one site may share rows and columns, so a contemporary is no successor."""
    assert retired.retired_on
    if other.retired_on and other.retired_on <= retired.retired_on:
        return False
    if other.installed_on and retired.installed_on:
        return other.installed_on.year > retired.installed_on.year or (
            other.installed_on >= retired.retired_on
        )
    if other.installed_on:
        return other.installed_on.year >= retired.retired_on.year
    return other.pk > retired.pk
