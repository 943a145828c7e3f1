"""Parts a load cell's day where it was answered, so that the answer covers no later reading."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from statistics import fmean
from typing import Any

from django.utils import timezone

from inspections.assessment.evidence import Cell, Day, doubtful_ends
from inspections.assessment.records import Records
from inspections.models import CellReading

# Our rule: work has no time of day, but is over once the cell is down to this times its force.
NEAR_FORCE_AFTER = 1.05


def with_split_days(cell: Cell, records: Records, limit_kn: float, most_kn: float) -> Cell:
    """Only days over `limit_kn` matter. Readings over `most_kn` are the sensor's fault."""
    closures = [
        each
        for each in records.closures
        if each.action == "release_force" and each.reason_key.startswith(f"cell{cell.id}:")
    ]
    works = [each for each in records.works if each.read_until and each.force_after_kn]
    answered = {each.observed_on for each in closures} | {each.done_on for each in works}
    split = {}
    for on in (day.on for day in cell.days if day.on in answered and day.high_kn > limit_kn):
        readings = _readings(cell, on, most_kn)
        cuts = {each.read_until for each in closures if each.observed_on == on}
        cuts |= {_end_of(work, readings) for work in works if work.done_on == on}
        if parts := _parts(on, readings, sorted(filter(None, cuts)), most_kn):
            split[on] = parts
    return replace(cell, split_days=split) if split else cell


def _readings(cell: Cell, on: date, most_kn: float) -> list[Any]:
    start = timezone.make_aware(datetime.combine(on, time()))
    stored = CellReading.objects.filter(cell=cell.id, at__gte=start, at__lt=start + timedelta(1))
    rows = stored.order_by("at").values_list("at", "force_kn", "low_kn", "high_kn", named=True)
    return [row for row in rows if (row.low_kn or row.force_kn) <= most_kn]


def _end_of(work: Any, readings: Sequence[Any]) -> datetime | None:
    """Readings from before the work may arrive after it was recorded."""
    eased = (row.at for row in readings if row.force_kn <= NEAR_FORCE_AFTER * work.force_after_kn)
    first = next(eased, None)
    return first and max(first, work.read_until)


def _parts(
    on: date, readings: Sequence[Any], cuts: Sequence[datetime], most_kn: float
) -> dict[str, Day]:
    """Empty unless a reading follows a cut."""
    starts = [on.isoformat(), *(f"{timezone.localtime(at):%Y-%m-%dT%H%M%S}" for at in cuts)]
    by_start = defaultdict(list)
    for row in readings:
        by_start[starts[bisect_left(cuts, row.at)]].append(row)
    if by_start.keys() <= {starts[0]}:
        return {}
    return {start: _summed(on, rows, most_kn) for start, rows in by_start.items()}


def _summed(on: date, rows: Sequence[Any], most_kn: float) -> Day:
    forces = [row.force_kn if row.force_kn <= most_kn else row.low_kn for row in rows]
    ends = [end for row in rows for end in row[2:] if end is not None and end <= most_kn]
    low_kn, high_kn = min(forces + ends), max(forces + ends)
    return Day(on, fmean(forces), low_kn, high_kn, None, doubtful_ends(forces, ends))
