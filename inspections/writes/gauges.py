"""A cell's calibrations, and working its forces out of the raw readings that are kept."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.bulk import batches, insert_all, unsaved
from anchors_mgmt.refusal import (
    Fault,
    Refusal,
    assign,
    refuse_any,
    require_version,
    require_why,
)
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import MOST_FORCE_KN, Anchor
from calc_core.maintenance.gauges import STRAIN, CellForce, Raw, cell_force, is_new_origin
from inspections.assessment.store import reassess
from inspections.models import Calibration, CellFault, CellReading, LoadCell, RawReading
from inspections.writes.cell_days import note_latest, sum_up_days

# Our rule: an unloaded cell may read this far below zero, as a share of the design force.
# Further down, the sign is more likely reversed.
ZERO_DRIFT_SHARE, LEAST_ZERO_DRIFT_KN = 0.05, 10
MOST_RAW = 1e7


def zero_drift_kn(anchor: Anchor) -> float:
    return max(LEAST_ZERO_DRIFT_KN, ZERO_DRIFT_SHARE * (anchor.design_force_kn or 0))


def store_raw_readings(cell: LoadCell, readings: Sequence[RawReading]) -> None:
    """Inside the caller's write. Only readings before the newest make it work all out again."""
    readings = sorted(readings, key=lambda reading: reading.at)
    names = (name for reading in readings for name in reading.values)
    cell.gauges = list(dict.fromkeys([*cell.gauges, *names]))
    if cell.raw_readings.filter(at__gt=readings[0].at).exists():
        insert_all(readings)
        recompute(cell)
    else:
        insert_all(list(_forces(cell, readings)))
        insert_all(readings)
        sum_up_days(cell, readings[0].at, readings[-1].at)


def recompute(cell: LoadCell) -> None:
    """Every force that comes from raw readings. Inside the caller's write, which reassesses."""
    cell.reference_at = cell.origin_at = cell.failed_at = None
    if not (readings := list(cell.raw_readings.order_by("at"))):
        return
    before = [(reading.fault, reading.faulty_gauges) for reading in readings]
    cell.readings.filter(at__in=cell.raw_readings.values("at")).delete()
    insert_all(_forces(cell, readings))
    changed = defaultdict(list)
    for reading, stored in zip(readings, before, strict=True):
        if (reading.fault, reading.faulty_gauges) != stored:
            changed[reading.fault, reading.faulty_gauges].append(reading.pk)
    for (fault, gauges), ids in changed.items():
        for some in batches(ids, 5000):
            RawReading.objects.filter(pk__in=some).update(fault=fault, faulty_gauges=gauges)
    sum_up_days(cell, readings[0].at, readings[-1].at)


def _forces(cell: LoadCell, readings: Sequence[RawReading]) -> Iterator[CellReading]:
    """From `cell.reference_at` on, which it moves along. It also sets each reading's fault."""
    calibrations = list(cell.calibrations.order_by("valid_from"))
    starts, zone = [each.valid_from for each in calibrations], timezone.get_current_timezone()
    drift_kn = zero_drift_kn(cell.anchor)

    def calibration_at(at: datetime) -> Calibration | None:
        passed = bisect_right(starts, at.astimezone(zone).date())
        return calibrations[passed - 1] if passed else None

    times = [at for at in (cell.reference_at, cell.origin_at) if at]
    kept: dict[Any, RawReading] = {each.at: each for each in cell.raw_readings.filter(at__in=times)}
    reference, origin = kept.get(cell.reference_at), kept.get(cell.origin_at)
    for reading in readings:
        force = CellForce(fault=CellFault.UNCALIBRATED)
        if calibration := calibration_at(reading.at):
            earlier = calibration_at(reference.at) if reference else None
            is_comparable = earlier and (earlier.unit, earlier.zeros) == (
                calibration.unit,
                calibration.zeros,
            )
            compared = _raw(reference) if reference and is_comparable else None
            coefficients = calibration.coefficients
            first = _raw(origin) if origin and earlier == calibration else None
            force = cell_force(_raw(reading), coefficients, compared, earlier != calibration, first)
        if force.force_kn is not None and not -drift_kn <= force.force_kn <= MOST_FORCE_KN:
            force = CellForce(fault=CellFault.NO_FORCE)
        if force.is_reference:
            reference, cell.reference_at = reading, reading.at
            if is_new_origin(_raw(reading), coefficients, first):
                origin, cell.origin_at = reading, reading.at
        cell.failed_at = (cell.failed_at or reading.at) if force.fault else None
        reading.fault, reading.faulty_gauges = force.fault, ", ".join(force.faulty_gauges)
        if force.force_kn is not None:
            low_kn, high_kn = map(_stored_kn, force.range_kn) if force.range_kn else (None, None)
            yield unsaved(
                CellReading,
                cell_id=cell.pk,
                at=reading.at,
                force_kn=_stored_kn(force.force_kn),
                low_kn=low_kn,
                high_kn=high_kn,
                temperature_c=reading.temperature_c,
            )


def _raw(reading: RawReading) -> Raw:
    return Raw(reading.values, reading.unit, reading.temperature_c)


def _stored_kn(force_kn: float) -> float:
    return max(0.0, round(force_kn, 2))


def save_calibration(
    actor: Actor,
    cell: LoadCell,
    values: Mapping[str, Any],
    calibration: Calibration | None = None,
    why: str = "",
) -> Calibration:
    """Adds one, or corrects `calibration`. Changing forces that are stored needs a reason."""
    with writing(actor, Role.MANAGER, at=[cell]):
        cell = _current(actor, cell, values)
        stored = cell.calibrations.get(pk=calibration.pk) if calibration else None
        before = history.snapshot(stored, Calibration.FIELDS) if stored else None
        record = stored or Calibration(cell=cell)
        given = history.snapshot(record, Calibration.FIELDS) | dict(values)
        refuse_any(assign(record, {name: given[name] for name in Calibration.FIELDS}))
        refuse_any(_faults_of(record))
        is_over_forces = cell.last_at and timezone.localdate(cell.last_at) >= record.valid_from
        if stored or is_over_forces:
            require_why(why)
        record.save()
        history.log(actor, record, before, history.snapshot(record, Calibration.FIELDS), why)
        _apply_calibrations(cell, values.get("accepts_loss", False))
    return record


def remove_calibration(
    actor: Actor, calibration: Calibration, why: str, accepts_loss: bool = False
) -> None:
    """The one before it then applies."""
    with writing(actor, Role.MANAGER, at=[calibration.cell]):
        cell = _current(actor, calibration.cell, {})
        require_why(why)
        history.log(
            actor, calibration, history.snapshot(calibration, Calibration.FIELDS), None, why
        )
        cell.calibrations.filter(pk=calibration.pk).delete()
        _apply_calibrations(cell, accepts_loss)


def _current(actor: Actor, cell: LoadCell, values: Mapping[str, Any]) -> LoadCell:
    cell = LoadCell.objects.seen_by(actor).get(pk=cell.pk)
    require_version(cell, values)
    return cell


def _faults_of(calibration: Calibration) -> Iterator[Fault]:
    yield from past_date_faults(calibration.valid_from, "valid_from")
    others = calibration.cell.calibrations.exclude(pk=calibration.pk)
    if others.filter(valid_from=calibration.valid_from).exists():
        yield Fault(_("Another calibration starts on this day. Correct that one."), "valid_from")
    if not calibration.kn_per_unit:
        yield Fault(_("The factor cannot be 0."), "kn_per_unit")
    if calibration.kn_per_degree and calibration.zero_temperature_c is None:
        yield Fault(_("The temperature factor needs this."), "zero_temperature_c")
    zeros = [zero for zero in calibration.zeros.values() if zero is not None]
    least = -MOST_RAW if calibration.unit == STRAIN else 0
    if not zeros or not all(least < zero < MOST_RAW for zero in zeros):
        yield Fault(_("Give each gauge's reading at no load. A vibrating wire's is above 0."))


def _apply_calibrations(cell: LoadCell, accepts_loss: bool = False) -> None:
    """A slip of sign, unit or date must not make an anchor's trouble vanish with its forces."""
    known = set(cell.readings.values_list("at", flat=True))
    recompute(cell)
    lost = known.difference(cell.readings.values_list("at", flat=True))
    if lost and not accepts_loss:
        message = _(
            "%(count)s readings from %(at)s would lose their force (%(cause)s). Check the date, "
            "unit, sign and zeros."
        )
        first = cell.raw_readings.get(at=min(lost))
        at, cause = f"{timezone.localtime(first.at):%Y-%m-%d %H:%M}", first.get_fault_display()
        raise Refusal(message % {"count": len(lost), "at": at, "cause": cause})
    cell.version += 1
    note_latest(cell)
    reassess([cell.anchor_id])
