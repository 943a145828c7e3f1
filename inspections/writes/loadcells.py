"""Adding load-cell readings, and a cell's own settings."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import fmean, median
from typing import Any, NamedTuple

from django.db.models import Count, Max, Min
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.bulk import insert_all
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.dates import EARLIEST, installation_faults, past_date_faults
from anchors_mgmt.register.models import MOST_FORCE_KN, Anchor
from inspections.assessment.store import reassess
from inspections.models import CellDay, CellReading, LoadCell

# Our rule: a cell is silent after three of its usual intervals, but no sooner than this.
LEAST_SILENCE = timedelta(days=7)
# Loggers' clocks drift.
CLOCK_ALLOWANCE = timedelta(hours=1)
# Our rule: an unloaded cell may read this far below zero, as a share of the design force.
# Further down, the sign is more likely reversed.
ZERO_DRIFT_SHARE, LEAST_ZERO_DRIFT_KN = 0.05, 10


class Reading(NamedTuple):
    anchor: Anchor
    at: datetime
    force_kn: float
    temperature_c: float | None = None
    cell: str = ""


class Added(NamedTuple):
    created: int
    unchanged: int


def add_readings(actor: Actor, readings: Sequence[Reading]) -> Added:
    """All or none. A reading that is already stored is passed over; a refusal names indexes."""
    with writing(actor, Role.INSPECTOR):
        actor.require_sight_of(*{each.anchor for each in readings})
        latest = timezone.now() + CLOCK_ALLOWANCE
        faults, by_cell = [], defaultdict(list)
        for index, reading in enumerate(readings):
            if is_zero_drift(reading):
                reading = reading._replace(force_kn=0.0)
            if fault := _fault_of(reading, index, latest):
                faults.append(fault)
            else:
                by_cell[reading.anchor, reading.cell].append((index, reading))
        new = {}
        for (anchor, name), given in by_cell.items():
            cell = LoadCell.objects.get_or_create(anchor=anchor, name=name)[0]
            new[cell] = _unstored(cell, given, faults)
        refuse_any(faults)
        for cell, rows in new.items():
            if rows:
                _store(actor, cell, rows)
        reassess(cell.anchor_id for cell, rows in new.items() if rows)
    created = sum(map(len, new.values()))
    return Added(created, len(readings) - created)


def is_zero_drift(reading: Reading) -> bool:
    """Whether it is just below zero, as a cell reads once its tendon has broken."""
    if reading.force_kn >= 0:
        return False
    share_kn = ZERO_DRIFT_SHARE * (reading.anchor.design_force_kn or 0)
    return -reading.force_kn <= max(LEAST_ZERO_DRIFT_KN, share_kn)


def _fault_of(reading: Reading, index: int, latest: datetime) -> Fault | None:
    if not 0 <= reading.force_kn <= MOST_FORCE_KN:
        return Fault(_("A force is a number of kN, and not negative."), "force_kn", index)
    if reading.at > latest or reading.at.year < EARLIEST.year:
        return Fault(_("This time is in the future, or before 1900."), "at", index)
    if reading.temperature_c is not None and not -90 <= reading.temperature_c <= 120:
        return Fault(_("This is no temperature in °C."), "temperature_c", index)
    if len(reading.cell) > 100 or "\0" in reading.cell:
        return Fault(_("A load cell's name has at most 100 characters."), "cell", index)
    return None


def _unstored(
    cell: LoadCell, given: Sequence[tuple[int, Reading]], faults: list[Fault]
) -> list[Reading]:
    times = [reading.at for _index, reading in given]
    known = dict(
        cell.readings.filter(at__range=(min(times), max(times))).values_list("at", "force_kn")
    )
    new, zone = [], timezone.get_current_timezone()
    for index, reading in given:
        if reading.at not in known:
            known[reading.at] = reading.force_kn
            new.append(reading)
            day = reading.at.astimezone(zone).date()
            faults += installation_faults(cell.anchor, day, "at", index)
        elif not math.isclose(known[reading.at], reading.force_kn, abs_tol=1e-6):
            message = _("This cell already has %(force)s kN at this time.")
            faults.append(Fault(message % {"force": f"{known[reading.at]:g}"}, "force_kn", index))
    return new


def _store(actor: Actor, cell: LoadCell, readings: Sequence[Reading]) -> None:
    insert_all(
        CellReading(cell_id=cell.pk, at=at, force_kn=force_kn, temperature_c=temperature_c)
        for _anchor, at, force_kn, temperature_c, _name in readings
    )
    first, last = min(each.at for each in readings), max(each.at for each in readings)
    _sum_up_days(cell, first, last)
    _note_latest(cell)
    history.log(actor, cell, None, _extent(len(readings), first, last))


def _extent(count: int, first: datetime, last: datetime) -> history.Snapshot:
    first, last = timezone.localtime(first), timezone.localtime(last)
    return {"readings": count, "first": f"{first:%Y-%m-%d %H:%M}", "last": f"{last:%Y-%m-%d %H:%M}"}


def _whole_days(first: date, last: date) -> dict[str, datetime]:
    start = timezone.make_aware(datetime.combine(first, datetime.min.time()))
    return {"at__gte": start, "at__lt": start + timedelta((last - first).days + 1)}


def _sum_up_days(cell: LoadCell, first: datetime, last: datetime) -> None:
    zone, by_day = timezone.get_current_timezone(), defaultdict(list)
    days = timezone.localdate(first), timezone.localdate(last)
    stored = cell.readings.filter(**_whole_days(*days))
    for at, force, temperature in stored.values_list("at", "force_kn", "temperature_c"):
        by_day[at.astimezone(zone).date()].append((force, temperature))
    cell.days.filter(day__range=days).delete()
    insert_all(_days(cell, by_day))


def _days(cell: LoadCell, by_day: Mapping[date, list[Any]]) -> Iterator[CellDay]:
    for day, readings in by_day.items():
        forces = [force for force, _temperature in readings]
        temperatures = [each for _force, each in readings if each is not None]
        yield CellDay(
            cell=cell,
            day=day,
            mean_kn=fmean(forces),
            low_kn=min(forces),
            high_kn=max(forces),
            temperature_c=fmean(temperatures) if temperatures else None,
        )


def _note_latest(cell: LoadCell) -> None:
    recent = list(cell.readings.order_by("-at").values_list("at", "force_kn")[:20])
    cell.last_at, cell.last_force_kn = recent[0] if recent else (None, None)
    gaps = [(later - earlier).total_seconds() for (later, _a), (earlier, _b) in pairwise(recent)]
    silence = max(3 * timedelta(seconds=median(gaps or [0])), LEAST_SILENCE)
    if cell.silent_after_days:
        silence = timedelta(cell.silent_after_days)
    cell.silent_from = cell.last_at + silence if cell.last_at and not cell.ended_on else None
    cell.save()


def update_cell(actor: Actor, cell: LoadCell, values: Mapping[str, Any]) -> LoadCell:
    with writing(actor, Role.MANAGER):
        cell = LoadCell.objects.seen_by(actor).get(pk=cell.pk)
        if values.get("version", cell.version) != cell.version:
            raise Refusal(stale_edit())
        before = history.snapshot(cell, LoadCell.SETTINGS)
        refuse_any(
            assign(cell, {name: values[name] for name in LoadCell.SETTINGS if name in values})
        )
        refuse_any(past_date_faults(cell.ended_on, "ended_on"))
        if cell.low_kn is not None and cell.high_kn is not None and cell.low_kn >= cell.high_kn:
            raise Refusal(Fault(_("The upper threshold must be above the lower."), "high_kn"))
        cell.version += 1
        _note_latest(cell)
        history.log(actor, cell, before, history.snapshot(cell, LoadCell.SETTINGS))
        reassess([cell.anchor_id])
    return cell


def remove_readings(actor: Actor, cell: LoadCell, first: date, last: date, why: str) -> int:
    """Takes back readings that are not this anchor's force. The history keeps every one."""
    with writing(actor, Role.MANAGER):
        cell = LoadCell.objects.seen_by(actor).get(pk=cell.pk)
        if not why.strip():
            raise Refusal(Fault(_("Give a reason."), "why"))
        refuse_any([*past_date_faults(first, "first"), *past_date_faults(last, "last")])
        wrong = cell.readings.filter(**_whole_days(first, last)).order_by("at")
        rows = list(wrong.values_list("at", "force_kn", "temperature_c"))
        if not rows:
            raise Refusal(_("There is no reading on these days."))
        before = _extent(len(rows), rows[0][0], rows[-1][0]) | {"values": rows}
        history.log(actor, cell, before, None, why)
        wrong.delete()
        _sum_up_days(cell, rows[0][0], rows[-1][0])
        _note_latest(cell)
        reassess([cell.anchor_id])
    return len(rows)


def remove_imported_readings(actor: Actor, cell: LoadCell, ids: Sequence[int], why: str) -> None:
    """Those from the first id to the last. Runs inside the caller's write, which reassesses."""
    imported = cell.readings.filter(pk__range=ids)
    span = imported.aggregate(count=Count("pk"), first=Min("at"), last=Max("at"))
    if span["count"]:
        history.log(actor, cell, _extent(**span), None, why)
        imported.delete()
        _sum_up_days(cell, span["first"], span["last"])
        _note_latest(cell)
