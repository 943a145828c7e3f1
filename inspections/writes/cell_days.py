"""What is kept of a cell beside its readings: its days, and its latest state."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import fmean, median
from typing import Any

from django.utils import timezone

from anchors_mgmt.bulk import insert_all
from inspections.assessment.evidence import doubtful_ends
from inspections.models import CellDay, LoadCell

# Our rule: a cell is silent after three of its usual intervals, but no sooner than this.
LEAST_SILENCE = timedelta(days=7)


def whole_days(first: date, last: date) -> dict[str, datetime]:
    start = timezone.make_aware(datetime.combine(first, datetime.min.time()))
    return {"at__gte": start, "at__lt": start + timedelta((last - first).days + 1)}


def sum_up_days(cell: LoadCell, first: datetime, last: datetime) -> None:
    zone, by_day = timezone.get_current_timezone(), defaultdict(list)
    days = timezone.localdate(first), timezone.localdate(last)
    stored = cell.readings.filter(**whole_days(*days))
    for at, *values in stored.values_list("at", "force_kn", "low_kn", "high_kn", "temperature_c"):
        by_day[at.astimezone(zone).date()].append(values)
    cell.days.filter(day__range=days).delete()
    insert_all(_days(cell, by_day))


def _days(cell: LoadCell, by_day: Mapping[date, list[Any]]) -> Iterator[CellDay]:
    for day, readings in by_day.items():
        forces, lows, highs, temperatures = (
            [value for value in column if value is not None]
            for column in zip(*readings, strict=True)
        )
        # The rules judge a day by both its ends, so a doubtful force counts at its worst.
        yield CellDay(
            cell=cell,
            day=day,
            mean_kn=fmean(forces),
            low_kn=min(forces + lows),
            high_kn=max(forces + highs),
            temperature_c=fmean(temperatures) if temperatures else None,
            doubtful_ends=doubtful_ends(forces, lows + highs),
        )


def note_latest(cell: LoadCell) -> None:
    recent = list(
        cell.readings.order_by("-at").values_list("at", "force_kn", "low_kn", "high_kn")[:20]
    )
    latest = recent[0] if recent else (None,) * 4
    cell.last_at, cell.last_force_kn, cell.last_low_kn, cell.last_high_kn = latest
    gaps = [(later[0] - earlier[0]).total_seconds() for later, earlier in pairwise(recent)]
    silence = max(3 * timedelta(seconds=median(gaps or [0])), LEAST_SILENCE)
    if cell.silent_after_days:
        silence = timedelta(cell.silent_after_days)
    cell.silent_from = cell.last_at + silence if cell.last_at and not cell.ended_on else None
    raw = cell.raw_readings.order_by("-at").first() if cell.gauges else None
    cell.fault = raw.fault if raw and raw.at >= (cell.last_at or raw.at) else ""
    if raw and not cell.fault:
        cell.fault = min(cell.unconverted.order_by().values_list("fault", flat=True), default="")
    cell.save()
