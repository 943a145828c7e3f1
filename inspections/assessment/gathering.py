"""Reads anchors' records into evidence, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import F, QuerySet

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from calc_core.heads import Head
from calc_core.maintenance.stage import stage_limits
from inspections.assessment.evidence import Cell, Day, Evidence, Look, Test, Work
from inspections.design.standing import failed_tests
from inspections.engineering import jack_limit_for
from inspections.models import CellDay, Closure, Finding, ForceTest, Inspection, LoadCell, WorkOrder
from inspections.vocabulary import PARTS, UNREACHABLE


@dataclass(frozen=True)
class Dossier:
    anchor: Anchor
    head: Head | None
    evidence: Evidence
    # The same with what drafts add; None if they add nothing.
    with_drafts: Evidence | None
    inputs: dict[str, Any]


def gather(anchors: Sequence[Anchor], makes: Makes) -> Iterator[Dossier]:
    ids = _among([anchor.pk for anchor in anchors])
    findings = _by_anchor(_dated(Finding.objects.all(), ids, Finding.FIELDS))
    tests = _by_anchor(_dated(ForceTest.objects.all(), ids, ForceTest.TYPED_FIELDS))
    works = _by_anchor(WorkOrder.objects.filter(anchor__in=ids, status="done").order_by("pk"))
    closures = _by_anchor(Closure.objects.filter(anchor__in=ids))
    head_changes = _by_anchor(HeadChange.objects.filter(anchor__in=ids))
    cells, failures = _cells(ids), failed_tests(ids)
    for anchor in anchors:
        pk, changes = anchor.pk, head_changes[anchor.pk]
        unreached = {row.inspection_id for row in findings[pk] if row.state == UNREACHABLE}
        seen = [row for row in findings[pk] if row.state != UNREACHABLE]
        looks = [
            (
                row,
                _look(row, makes.head_on(anchor, changes, row.on), row.inspection_id in unreached),
            )
            for row in seen
        ]
        evidence = Evidence(
            spec=makes.spec(anchor.spec),
            design_force_kn=anchor.design_force_kn,
            jack_limit_kn=_jack_limit(anchor, makes, tests[pk]),
            looks=[look for row, look in looks if _counts(row)],
            tests=[as_test(row, row.on) for row in tests[pk] if _counts(row)],
            works=[*map(_work, works[pk]), *(_new_head(each, makes) for each in changes)],
            cells=cells[pk],
            failed_stressing_on=failures[pk].on if pk in failures else None,
            installed_on=anchor.installed_on,
            interval_years=anchor.site.interval_years,
            closed={(each.reason_key, each.action): each.observed_on for each in closures[pk]},
        )
        with_drafts = None
        if not all(map(_counts, (*seen, *tests[pk]))):
            every_test = [as_test(row, row.on) for row in tests[pk]]
            with_drafts = replace(evidence, looks=[look for _, look in looks], tests=every_test)
        used = {
            "findings": filter(_counts, seen),
            "tests": filter(_counts, tests[pk]),
            "work": works[pk],
            "closures": closures[pk],
        }
        inputs = _inputs(anchor, evidence) | {key: [row.pk for row in used[key]] for key in used}
        yield Dossier(anchor, makes.head(anchor.head), evidence, with_drafts, inputs)


def _among(ids: list[int]) -> Any:
    """For `__in`. A run of ids goes as a range, since Django prepares each listed id by itself."""
    if len(ids) > 100 and max(ids) - min(ids) < 2 * len(ids):
        return Anchor.objects.filter(pk__range=(min(ids), max(ids))).values("pk")
    return ids


def _dated(records: QuerySet[Any], ids: Any, fields: Sequence[str]) -> Iterable[Any]:
    return (
        records.filter(anchor__in=ids)
        .annotate(
            on=F("inspection__inspected_on"),
            status=F("inspection__status"),
            occasion=F("inspection__kind"),
        )
        .order_by("pk")
        .values_list(
            "pk", "anchor_id", "inspection_id", "on", "status", "occasion", *fields, named=True
        )
    )


def _by_anchor(rows: Iterable[Any]) -> defaultdict[int, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.anchor_id].append(row)
    return grouped


def _cells(anchor_ids: Any) -> defaultdict[int, list[Cell]]:
    cells, days = list(LoadCell.objects.filter(anchor__in=anchor_ids)), defaultdict(list)
    trusted = CellDay.objects.filter(cell__in=cells).exclude(
        cell__ended_on__isnull=False, day__gt=F("cell__ended_on")
    )
    for cell_id, *day in trusted.order_by("day").values_list("cell", "day", *Day._fields[1:]):
        days[cell_id].append(Day(*day))
    by_anchor = defaultdict(list)
    for each in cells:
        by_anchor[each.anchor_id].append(
            Cell(each.pk, each.name, days[each.pk], each.low_kn, each.high_kn)
        )
    return by_anchor


def _counts(row: Any) -> bool:
    return row.status != Inspection.Status.DRAFT


def _look(row: Any, head: Head | None, from_afar: bool) -> Look:
    inside_shown = head is not None and not head.needs_cap_off
    in_survey = row.occasion == Inspection.Kind.SOUNDNESS
    return Look(row.on, row.part, row.state, row.hue, inside_shown, in_survey, from_afar)


def as_test(row: Any, on: Any) -> Test:
    return Test(
        on,
        row.liftoff_force_kn,
        row.outcome,
        row.kind,
        row.highest_load_kn,
        row.grip,
        row.temperature_c,
    )


def _work(order: WorkOrder) -> Work:
    assert order.done_on
    results = order.force_after_kn, order.nut_travel_mm
    return Work(order.done_on, order.action, *results, frozenset(order.answers), order_id=order.pk)


def _new_head(change: HeadChange, makes: Makes) -> Work:
    head = makes.head(change.head)
    removed = frozenset(code for code, part in PARTS.items() if not part.exists_on(head))
    return Work(
        change.changed_on, "replace_cap", answers=frozenset(change.answers), removed=removed
    )


def _jack_limit(anchor: Anchor, makes: Makes, tests: Sequence[Any]) -> float | None:
    """Only tests to the limit need it. Without the bond's sizes, the tendon's limit."""
    spec = makes.spec(anchor.spec)
    if spec is None or not any(test.kind in ("capacity", "multi_cycle") for test in tests):
        return None
    result = jack_limit_for(anchor, makes).result
    return result.limit_force_kn if result else stage_limits(spec).tendon_kn


def _inputs(anchor: Anchor, evidence: Evidence) -> dict[str, Any]:
    spec = evidence.spec
    return {
        "anchor_version": anchor.version,
        "ultimate_kn": spec and spec.ultimate_kn,
        "yield_kn": spec and spec.yield_kn,
        "design_force_kn": anchor.design_force_kn,
        "head": anchor.head,
        "interval_years": anchor.site.interval_years,
    }
