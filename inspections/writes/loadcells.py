"""Adding load-cell readings, and a cell's own settings."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.bulk import insert_columns
from anchors_mgmt.refusal import (
    Fault,
    Refusal,
    assign,
    refuse_any,
    require_version,
    require_why,
)
from anchors_mgmt.register.dates import EARLIEST, installation_faults, past_date_faults
from anchors_mgmt.register.models import MOST_FORCE_KN, Anchor
from anchors_mgmt.tables.marks import is_gap
from inspections.assessment.store import reassess
from inspections.models import CellReading, LoadCell, RawReading, RawUnit
from inspections.writes.cell_days import LEAST_SILENCE as LEAST_SILENCE
from inspections.writes.cell_days import note_latest, sum_up_days, whole_days
from inspections.writes.gauges import LEAST_ZERO_DRIFT_KN as LEAST_ZERO_DRIFT_KN
from inspections.writes.gauges import MOST_RAW, recompute, store_raw_readings, zero_drift_kn
from inspections.writes.gauges import ZERO_DRIFT_SHARE as ZERO_DRIFT_SHARE

# Loggers' clocks drift.
CLOCK_ALLOWANCE = timedelta(hours=1)
MOST_GAUGES = 12


class Reading(NamedTuple):
    anchor: Anchor
    at: datetime
    force_kn: float | None = None
    temperature_c: float | None = None
    cell: str = ""
    # In place of a force: each gauge's raw value by its name, and their unit if it is known.
    gauges: Mapping[str, float | None] | None = None
    unit: str = ""


class Added(NamedTuple):
    created: int
    unchanged: int


def add_readings(actor: Actor, readings: Sequence[Reading]) -> Added:
    """All or none. A reading that is already stored is passed over; a refusal names indexes."""
    anchors = {each.anchor for each in readings}
    with writing(actor, Role.INSPECTOR, at=anchors):
        actor.require_sight_of(*anchors)
        latest = timezone.now() + CLOCK_ALLOWANCE
        faults, by_cell = [], defaultdict(list)
        for index, reading in enumerate(readings):
            if is_zero_drift(reading):
                reading = reading._replace(force_kn=0.0)
            if reading.gauges:
                reading = _without_gaps(reading)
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
    return -zero_drift_kn(reading.anchor) <= (reading.force_kn or 0) < 0


def _fault_of(reading: Reading, index: int, latest: datetime) -> Fault | None:
    if reading.gauges is not None:
        if not _are_gauges(reading):
            message = _("Give a force, or else the raw values of 1 to %(most)s named gauges.")
            return Fault(message % {"most": MOST_GAUGES}, "force_kn", index)
    elif reading.force_kn is None or not 0 <= reading.force_kn <= MOST_FORCE_KN:
        return Fault(_("A force is a number of kN, and not negative."), "force_kn", index)
    if reading.at > latest or reading.at.year < EARLIEST.year:
        return Fault(_("This time is in the future, or before 1900."), "at", index)
    if not _is_temperature(reading.temperature_c):
        return Fault(_("This is no temperature in °C."), "temperature_c", index)
    if len(reading.cell) > 100 or "\0" in reading.cell:
        return Fault(_("A load cell's name has at most 100 characters."), "cell", index)
    return None


def _without_gaps(reading: Reading) -> Reading:
    """A logger's number for no data is a dead gauge or thermistor, whichever way it came in."""
    values = (reading.gauges or {}).items()
    gauges = {name: None if is_gap(f"{value or 0:.15g}") else value for name, value in values}
    degrees = reading.temperature_c if _is_temperature(reading.temperature_c) else None
    return reading._replace(gauges=gauges, temperature_c=degrees)


def _is_temperature(degrees: float | None) -> bool:
    return degrees is None or -90 <= degrees <= 120


def _are_gauges(reading: Reading) -> bool:
    gauges = reading.gauges or {}
    return (
        reading.force_kn is None
        and reading.unit in ("", *RawUnit.values)
        and 0 < len(gauges) <= MOST_GAUGES
        and all(0 < len(name) <= 100 and name.isprintable() for name in gauges)
        and all(abs(value or 0) < MOST_RAW for value in gauges.values())
    )


def _unstored(
    cell: LoadCell, given: Sequence[tuple[int, Reading]], faults: list[Fault]
) -> list[Reading]:
    times = [reading.at for _index, reading in given]
    span = {"at__range": (min(times), max(times))}
    stored = cell.readings.filter(**span).values_list("at", "force_kn")
    known = {at: Reading(cell.anchor, at, force_kn) for at, force_kn in stored}
    for raw in cell.raw_readings.filter(**span) if cell.gauges else ():
        force_kn = known[raw.at].force_kn if raw.at in known else None
        known[raw.at] = Reading(cell.anchor, raw.at, force_kn, gauges=raw.values, unit=raw.unit)
    new, zone = [], timezone.get_current_timezone()
    for index, reading in given:
        if reading.at not in known:
            known[reading.at] = reading
            new.append(reading)
            day = reading.at.astimezone(zone).date()
            faults += installation_faults(cell.anchor, day, "at", index)
        elif conflict := _conflict(reading, known[reading.at]):
            faults.append(Fault(conflict, "force_kn", index))
    return new


def _conflict(reading: Reading, known: Reading) -> str:
    if reading.force_kn is None or known.force_kn is None:
        is_same = (reading.gauges, reading.unit) == (known.gauges, known.unit)
        return "" if is_same else _("This cell already has another reading at this time.")
    if math.isclose(known.force_kn, reading.force_kn, abs_tol=1e-6):
        return ""
    return _("This cell already has %(force)s kN at this time.") % {"force": f"{known.force_kn:g}"}


def _store(actor: Actor, cell: LoadCell, readings: Sequence[Reading]) -> None:
    first, last = min(each.at for each in readings), max(each.at for each in readings)
    forces = [each for each in readings if each.force_kn is not None]
    insert_columns(
        CellReading,
        cell=[cell.pk] * len(forces),
        at=[each.at for each in forces],
        force_kn=[each.force_kn for each in forces],
        temperature_c=[each.temperature_c for each in forces],
    )
    raw = [
        RawReading(cell_id=cell.pk, at=at, values=gauges, unit=unit, temperature_c=temperature_c)
        for _anchor, at, _force_kn, temperature_c, _name, gauges, unit in readings
        if gauges
    ]
    if raw:
        store_raw_readings(cell, raw)
    if len(raw) < len(readings):
        sum_up_days(cell, first, last)
    note_latest(cell)
    history.log(actor, cell, None, _extent(len(readings), first, last))


def _extent(count: int, first: datetime, last: datetime) -> history.Snapshot:
    first, last = timezone.localtime(first), timezone.localtime(last)
    return {"readings": count, "first": f"{first:%Y-%m-%d %H:%M}", "last": f"{last:%Y-%m-%d %H:%M}"}


def update_cell(actor: Actor, cell: LoadCell, values: Mapping[str, Any]) -> LoadCell:
    with writing(actor, Role.MANAGER, at=[cell]):
        cell = LoadCell.objects.seen_by(actor).get(pk=cell.pk)
        require_version(cell, values)
        before = history.snapshot(cell, LoadCell.SETTINGS)
        refuse_any(
            assign(cell, {name: values[name] for name in LoadCell.SETTINGS if name in values})
        )
        refuse_any(past_date_faults(cell.ended_on, "ended_on"))
        if cell.low_kn is not None and cell.high_kn is not None and cell.low_kn >= cell.high_kn:
            raise Refusal(Fault(_("The upper threshold must be above the lower."), "high_kn"))
        cell.version += 1
        note_latest(cell)
        history.log(actor, cell, before, history.snapshot(cell, LoadCell.SETTINGS))
        reassess([cell.anchor_id])
    return cell


def remove_readings(actor: Actor, cell: LoadCell, first: date, last: date, why: str) -> int:
    """Takes back readings that are not this anchor's force. The history keeps every one."""
    with writing(actor, Role.MANAGER, at=[cell]):
        cell = LoadCell.objects.seen_by(actor).get(pk=cell.pk)
        require_why(why)
        refuse_any([*past_date_faults(first, "first"), *past_date_faults(last, "last")])
        days = whole_days(first, last)
        rows = _remove(cell, cell.readings.filter(**days), cell.raw_readings.filter(**days))
        if not rows:
            raise Refusal(_("There is no reading on these days."))
        before = _extent(len(rows), rows[0][0], rows[-1][0]) | {"values": rows}
        history.log(actor, cell, before, None, why)
        reassess([cell.anchor_id])
    return len(rows)


def remove_imported_readings(
    actor: Actor, cell: LoadCell, ids: Sequence[int], why: str, raw_ids: Sequence[int] | None = None
) -> None:
    """Those from the first id to the last. Runs inside the caller's write, which reassesses."""
    # A force that was worked out belongs to the import of its raw reading, whatever its own id.
    forces = cell.readings.filter(pk__range=ids).exclude(at__in=cell.raw_readings.values("at"))
    if rows := _remove(cell, forces, cell.raw_readings.filter(pk__range=raw_ids or (0, 0))):
        history.log(actor, cell, _extent(len(rows), rows[0][0], rows[-1][0]), None, why)


def _remove(
    cell: LoadCell, forces: QuerySet[CellReading], raw: QuerySet[RawReading]
) -> list[tuple[Any, ...]]:
    """Gives the time, the force or raw values, and the temperature of each, in order."""
    raw_rows = list(raw.values_list("at", "values", "temperature_c"))
    rows = {
        row[0]: row for row in (*forces.values_list("at", "force_kn", "temperature_c"), *raw_rows)
    }
    if rows:
        forces.delete()
        if raw_rows:
            cell.readings.filter(at__in=raw.values("at")).delete()
            raw.delete()
            recompute(cell)
        sum_up_days(cell, min(rows), max(rows))
        note_latest(cell)
    return [rows[at] for at in sorted(rows)]
