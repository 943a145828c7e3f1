"""Reads what is on record of anchors, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Avg, Case, F, Max, Min, QuerySet, When
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.module_loading import import_string

from anchors_mgmt.register.models import Anchor, HeadChange
from calc_core.limits import exceeds
from inspections.assessment.evidence import Cell, Day, doubtful_ends
from inspections.models import (
    CellDay,
    CellReading,
    Closure,
    Finding,
    ForceTest,
    LoadCell,
    WorkOrder,
)


class Records(NamedTuple):
    """Of one anchor. Findings and tests come from a `dated` queryset, drafts included."""

    findings: Sequence[Any]
    tests: Sequence[Any]
    works: Sequence[WorkOrder]
    closures: Sequence[Closure]
    head_changes: Sequence[HeadChange]
    cells: list[Cell]
    failed_stressing_on: date | None = None
    open_orders: Sequence[WorkOrder] = ()


def records_of(
    anchors: Sequence[Anchor], query: QuerySet[Anchor] | None = None
) -> Iterator[Records]:
    """`query` gives the same anchors, where they are too many to list by id."""
    ids: Any = _among([anchor.pk for anchor in anchors]) if query is None else query.values("pk")
    findings = _by_anchor(_rows(Finding.objects.all(), ids, ("part", "state", "hue", "note")))
    test_fields = (*ForceTest.TYPED_FIELDS, "readings", "raw")
    tests = _by_anchor(_rows(ForceTest.objects.all(), ids, test_fields))
    orders = _by_anchor(WorkOrder.objects.filter(anchor__in=ids).order_by("pk"))
    closures = _by_anchor(Closure.objects.filter(anchor__in=ids))
    changes = _by_anchor(HeadChange.objects.filter(anchor__in=ids))
    cells = with_days(list(LoadCell.objects.filter(anchor__in=ids)))
    failures = import_string(settings.KARTE_FAILED_TESTS)(ids)
    for pk in (anchor.pk for anchor in anchors):
        failed_on = failures[pk].on if pk in failures else None
        done, waiting = done_and_open(orders[pk])
        yield Records(
            findings[pk], tests[pk], done, closures[pk], changes[pk], cells[pk], failed_on, waiting
        )


def done_and_open(orders: Sequence[WorkOrder]) -> tuple[list[WorkOrder], list[WorkOrder]]:
    done = [order for order in orders if order.status == WorkOrder.Status.DONE]
    return done, [order for order in orders if order.is_open]


def dated(records: QuerySet[Any]) -> QuerySet[Any]:
    """Findings or tests, with what the rules need of their inspections."""
    return records.annotate(
        on=F("inspection__inspected_on"),
        status=F("inspection__status"),
        occasion=F("inspection__kind"),
    ).order_by("pk")


def with_days(cells: Sequence[LoadCell]) -> defaultdict[int, list[Cell]]:
    """By anchor id, each cell with its days up to the end of its use."""
    days, by_anchor = defaultdict(list), defaultdict(list)
    if cells:
        stored = CellDay.objects.filter(cell__in=cells).order_by("cell", "day")
        for row in stored.values_list("cell", "day", *Day._fields[1:]):
            days[row[0]].append(Day._make(row[1:]))
    for each in cells:
        if each.ended_on:
            days[each.pk] = [day for day in days[each.pk] if day.on <= each.ended_on]
        by_anchor[each.anchor_id].append(
            Cell(
                each.pk,
                each.name,
                days[each.pk],
                each.low_kn,
                each.high_kn,
                fault="" if each.ended_on else each.fault,
                failed_at=each.failed_at,
                newest=_newest(each),
            )
        )
    return by_anchor


def _newest(cell: LoadCell) -> tuple[date, float] | None:
    if cell.last_at is None or cell.last_force_kn is None or cell.last_high_kn is not None:
        return None
    return timezone.localdate(cell.last_at), cell.last_force_kn


def without_impossible(cell: Cell, most_kn: float) -> Cell:
    """Moves the readings over `most_kn` to its faults, and sums up their days again."""
    faults = [
        day._replace(mean_kn=day.high_kn) for day in cell.days if exceeds(day.high_kn, most_kn)
    ]
    if not faults:
        return cell
    days = {day.on: day for day in cell.days if not exceeds(day.high_kn, most_kn)}
    if mixed := [day.on for day in faults if not exceeds(day.low_kn, most_kn)]:
        # A doubtful reading counts by as much of its range as is possible.
        low = Coalesce("low_kn", "force_kn")
        force = Case(When(force_kn__lte=most_kn, then="force_kn"), default=low)
        high = Case(When(high_kn__lte=most_kn, then="high_kn"), default=force)
        possible = CellReading.objects.alias(least=low).filter(cell=cell.id, least__lte=most_kn)
        by_day = possible.filter(at__date__range=(mixed[0], mixed[-1])).values_list("at__date")
        sums = {
            "mean": Avg(force),
            "low": Min(low),
            "high": Max(high),
            "warmth": Avg("temperature_c"),
            "least_force": Min(force),
            "most_force": Max(force),
        }
        for row in by_day.annotate(**sums):
            days.setdefault(row[0], Day._make((*row[:5], doubtful_ends(row[5:], row[2:4]))))
    return replace(cell, days=[days[on] for on in sorted(days)], faults=faults)


def _among(ids: list[int]) -> Any:
    """For `__in`. A run of ids goes as a range, since Django prepares each listed id by itself."""
    if len(ids) > 100 and max(ids) - min(ids) < 2 * len(ids):
        return Anchor.objects.filter(pk__range=(min(ids), max(ids))).values("pk")
    return ids


def _rows(records: QuerySet[Any], ids: Any, fields: Sequence[str]) -> Iterable[Any]:
    columns = ("pk", "anchor_id", "inspection_id", "on", "status", "occasion", *fields)
    return dated(records.filter(anchor__in=ids)).values_list(*columns, named=True)


def _by_anchor(rows: Iterable[Any]) -> defaultdict[int, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.anchor_id].append(row)
    return grouped
