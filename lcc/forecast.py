"""Reads the owner's records into pairs of inspections, and fits the hazards between conditions."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange, Site
from calc_core.cost.condition_model import (
    CONDITIONS,
    ConditionModel,
    Group,
    InspectionPair,
    StatedLives,
    fit_model,
)
from calc_core.heads import Head
from inspections.assessment.evidence import Evidence
from inspections.assessment.gathering import closed_by, dossier_of
from inspections.assessment.records import Records, records_of
from inspections.assessment.rules import judge
from inspections.models import Closure, Finding, ForceTest, Inspection, WorkOrder
from inspections.vocabulary import ACTIONS, CLEAN

# Besides all work that renews a part or sets the force.
_REPAIRS = ("stop_water", "secure_site")
# They stand from the first inspection on, and say nothing of ageing.
_LEDGER_DOUBTS = ("design", "lockoff")


class Visit(NamedTuple):
    on: date
    # Its place in CONDITIONS, before any work of that day.
    condition: int
    head: Head | None


class History(NamedTuple):
    """Of anchors of one site that have the same records."""

    site_id: int
    visits: Sequence[Visit]
    repaired_on: Sequence[date] = ()
    anchors: int = 1


def fit_conditions(sites: QuerySet[Site], lives: StatedLives | None = None) -> ConditionModel:
    """`sites` are one organisation's. Retired anchors count: they are the ones that failed."""
    pairs, repairs = inspection_pairs(sites)
    return fit_model(pairs, lives or StatedLives(), repairs)


def inspection_pairs(sites: QuerySet[Site]) -> tuple[dict[Group, Counter[InspectionPair]], int]:
    """The pairs of each head grade and class, and how many others a repair broke."""
    by_id = {site.pk: site for site in sites.select_related("organisation")}
    if not by_id:
        return {}, 0
    makes = Makes(next(iter(by_id.values())).organisation_id)
    anchors = Anchor.objects.filter(site__in=sites)

    def group_of(site_id: int, head: Head | None) -> Group:
        code, greased = (head.code, head.greased) if head else ("", True)
        return Group(greased, code, by_id[site_id].corrosion_class)

    in_use = anchors.values_list("site", "head").distinct().order_by("head", "site")
    pairs: defaultdict[Group, Counter[InspectionPair]] = defaultdict(Counter)
    pairs |= {group_of(site_id, makes.head(head)): Counter() for site_id, head in in_use}
    eventful, repairs = _eventful(), 0
    histories = (
        *_clean_histories(anchors.exclude(eventful), sites, makes),
        *_judged_histories(anchors.filter(eventful), by_id, makes),
    )
    for site_id, visits, repaired_on, count in histories:
        for first, second in pairwise(visits):
            if any(first.on <= day < second.on for day in repaired_on):
                repairs += count
                continue
            years = (second.on - first.on).days / 365.25
            pair = InspectionPair(site_id, years, first.condition, second.condition, second.on.year)
            # A head that was changed on the second day was still the first one when it was seen.
            pairs[group_of(site_id, first.head)][pair] += count
    return dict(pairs), repairs


def _eventful() -> Q:
    """Whether an anchor has any record but clean looks. Only those need the rules."""
    records: list[QuerySet[Any]] = [
        Finding.objects.exclude(part="", state=CLEAN),
        *(model.objects.all() for model in (ForceTest, WorkOrder, HeadChange)),
    ]
    first, *rest = (each.order_by().values("anchor") for each in records)
    return Q(pk__in=first.union(*rest))


def _clean_histories(
    anchors: QuerySet[Anchor], sites: QuerySet[Site], makes: Makes
) -> Iterator[History]:
    counted = Inspection.objects.filter(site__in=sites).exclude(status=Inspection.Status.DRAFT)
    days = dict(counted.values_list("pk", "inspected_on"))
    seen = defaultdict(set)
    looks = Finding.objects.filter(anchor__in=anchors).values_list("anchor", "inspection")
    for anchor_id, inspection_id in looks.iterator(10_000):
        if inspection_id in days:
            seen[anchor_id].add(days[inspection_id])
    alike = Counter(
        (site_id, head, frozenset(seen[pk]))
        for pk, site_id, head in anchors.values_list("pk", "site", "head")
    )
    for (site_id, head, seen_on), count in alike.items():
        visits = [Visit(day, 0, makes.head(head)) for day in sorted(seen_on)]
        yield History(site_id, visits, anchors=count)


def _judged_histories(
    anchors: QuerySet[Anchor], sites: dict[int, Site], makes: Makes
) -> Iterator[History]:
    listed = list(anchors.defer("extra"))
    judged: dict[Any, list[tuple[date, int]]] = {}
    for anchor, records in zip(listed, records_of(listed, anchors), strict=True):
        anchor.site = sites[anchor.site_id]
        # A cell's readings are no inspection, and a failed acceptance test is no ageing.
        inspected = records._replace(cells=[], failed_stressing_on=None)
        evidence = dossier_of(anchor, inspected, makes).evidence
        # Without a force or a closure, anchors with the same looks and work are judged alike.
        is_plain = not (evidence.tests or records.closures or _has_force(evidence))
        works = (replace(work, order_id=None) for work in evidence.works)
        key = (*evidence.looks, *works) if is_plain else anchor
        if key not in judged:
            judged[key] = list(_conditions(evidence, records.closures))
        visits = [
            Visit(day, condition, makes.head_on(anchor, records.head_changes, day))
            for day, condition in judged[key]
        ]
        yield History(anchor.site_id, visits, _repaired_on(evidence, records))


def _has_force(evidence: Evidence) -> bool:
    return any(work.force_after_kn is not None for work in evidence.works)


def _conditions(evidence: Evidence, closures: Sequence[Closure]) -> Iterator[tuple[date, int]]:
    """What the rules make of each day's inspection or test, before the work that followed it."""
    reached = {look.on for look in evidence.looks if look.inspects_head}
    reached |= {test.on for test in evidence.tests}
    last = 0
    for day in sorted(reached | {look.on for look in evidence.looks}):
        known = evidence.until(day)
        known.works = [work for work in known.works if work.on < day]
        known.closed = closed_by(
            each for each in closures if each.closed_on < day or each.action == "review"
        )
        found = judge(known, forecasts=False).reasons
        reasons = (each for each in found if each.kind not in _LEDGER_DOUBTS)
        condition = max((CONDITIONS.index(each.condition) for each in reasons), default=0)
        # What was seen from afar counts only as trouble.
        if day in reached or condition > last:
            yield day, (last := condition)


def _repaired_on(evidence: Evidence, records: Records) -> list[date]:
    """Closing an action without work betters the condition as a repair does."""
    repairs = (
        work.on
        for work in evidence.works
        if ACTIONS[work.action].renews or work.resets_force or work.action in _REPAIRS
    )
    return [*repairs, *(each.closed_on for each in records.closures if each.action != "review")]
