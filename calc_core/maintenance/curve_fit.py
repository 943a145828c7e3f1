"""Reads the outcome and the lift-off force from a jack's readings. It needs no spec."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from calc_core.declaration import CalculationError
from calc_core.maintenance import curve_doubts, screening
from calc_core.maintenance.knee import USUAL_ROUNDING
from calc_core.maintenance.misreadings import Version
from calc_core.maintenance.other_cycles import doubts_of_other_cycles
from calc_core.text import Text

Outcome = Literal["lifted", "not_lifted", "slipped"]
# Two points, each (load in kN, displacement in mm).
Line = tuple[tuple[float, float], tuple[float, float]]

FEWEST_LOADS = screening.FEWEST_LOADS
# The least that the head must leave the first line by.
LEAST_LIFT_MM = 0.3
# The least ratio of the first line's stiffness to the second's.
LEAST_BEND = 2
# The stated accuracy, as a share of the force.
ACCURACY = 0.02
# A force that may be off by more than this share needs review.
WIDEST_ERROR = 0.04
_POOR_MISFIT = 3
_CLEAR_GAIN = 10
# A line with this share of the free tendon's compliance may be the tendon's own.
_AS_SOFT_AS_TENDON = 0.8
# By this multiple of the force, even the tightest strand has lifted.
_LAST_STRAND = 1.35


@dataclass(frozen=True)
class CurveReading:
    outcome: Outcome
    highest_load_kn: float
    force_kn: float | None = None
    displacement_mm: float | None = None
    first_line: Line | None = None
    second_line: Line | None = None
    # Straight, but as soft as the tendon: `highest_load_kn` is then NOT a least force.
    lifted_from_start: bool = False
    # Load steps clear of the knee on the second line; under two, they do not fix its slope.
    steps_after_liftoff: int = 0
    # Why an engineer should look at the plot.
    doubts: tuple[Text, ...] = ()
    # Those of `doubts` that leave the outcome or the force in question.
    open_doubts: tuple[Text, ...] = ()
    # The least and the most that the force may be. An engineer's lines have no range.
    force_range_kn: tuple[float, float] | None = None
    # The loading as (load, displacement) pairs, if it was joined up across a new zero.
    joined_readings: tuple[tuple[float, float], ...] = ()


def read_curve(
    loads: Sequence[float],
    displacements: Sequence[float],
    free_stiffness_kn_mm: float | None = None,
) -> CurveReading:
    """Readings come in the order taken. The stiffness A·E/L is a hint, where it is known."""
    stiffness = free_stiffness_kn_mm
    if stiffness is not None and not 0 < stiffness < math.inf:
        stiffness = None
    record = screening.Screening(loads, displacements, stiffness)
    versions = record.intact_versions()
    highest = float(record.loads.max())
    if not versions:
        # Whatever else is wrong with a record, its slip stands.
        return CurveReading("slipped", highest, doubts=tuple(record.doubts))
    best, *rivals = versions
    reading = _read_branch(best, rivals, stiffness, record.mark_mm)
    elsewhere: tuple[Text, ...] = ()
    if reading.outcome == "lifted":
        elsewhere = (
            *doubts_of_other_cycles(record.loads, record.moves, best.knee, record.mark_mm),
        )
    pairs = zip(best.loads.tolist(), best.moves.tolist(), strict=True)
    return replace(
        reading,
        highest_load_kn=highest,
        doubts=(*reading.doubts, *record.doubts, *elsewhere),
        open_doubts=(*reading.open_doubts, *record.open_doubts, *elsewhere),
        joined_readings=tuple(pairs) if best.fault == "zeroed" else (),
    )


def crossing(first_line: Line, second_line: Line) -> tuple[float, float]:
    """The (force in kN, displacement in mm) at which a steep line meets a flatter one."""
    first, second = _compliance("first_line", first_line), _compliance("second_line", second_line)
    if second <= 0 or second <= 1.05 * abs(first):
        cause = Text(
            "The second line must rise, and be flatter than the first",
            "二次勾配は右上がりで、一次勾配より緩くしてください",
        )
        raise CalculationError(("second_line", cause))
    (load, move), (other_load, other_move) = first_line[0], second_line[0]
    force = (move - other_move + second * other_load - first * load) / (second - first)
    if not 0 <= force < math.inf:
        cause = Text("The lines meet below zero load", "2本の直線の交点が荷重0未満です")
        raise CalculationError(("second_line", cause))
    return force, move + first * (force - load)


def compliance_of(line: Line) -> float:
    """In mm/kN."""
    (load, move), (other_load, other_move) = line
    return (other_move - move) / (other_load - load)


def _compliance(name: str, line: Line) -> float:
    (load, move), (other_load, other_move) = line
    if load == other_load or not all(map(math.isfinite, (load, move, other_load, other_move))):
        cause = Text("Give two points at different loads", "荷重の異なる2点を指定してください")
        raise CalculationError((name, cause))
    return compliance_of(line)


def _read_branch(
    best: Version, rivals: list[Version], stiffness: float | None, mark_mm: float
) -> CurveReading:
    knee, forces = best.knee, best.loads
    if not _is_liftoff(best, stiffness, mark_mm):
        return _straight(best, rivals, stiffness, mark_mm)
    force, move = knee.force_kn, knee.displacement_mm
    bottom, top = min(float(forces[0]), 0.9 * force), float(forces[-1])
    low, high = _force_range(best, rivals, stiffness)
    error = max(force - low, high - force)
    doubts, notes = [], []
    if knee.misfit > _POOR_MISFIT:
        doubts.append(curve_doubts.POOR_FIT)
    loose = curve_doubts.LOOSE.format(error=max(1, error, ACCURACY * force))
    is_first_line_thin = np.sum(forces < 0.95 * force) < 2
    if is_first_line_thin or error > WIDEST_ERROR * force:
        doubts.append(loose)
    elif error > ACCURACY * force or (stiffness is None and forces[-2] < force):
        notes.append(loose)
    if stiffness and knee.first_compliance * stiffness > _AS_SOFT_AS_TENDON:
        doubts.append(curve_doubts.SOFT_FIRST_LINE)
    if forces[-2] < force:
        doubts.append(curve_doubts.ONE_READING)
    return CurveReading(
        "lifted",
        top,
        force,
        move,
        first_line=((bottom, move - knee.first_compliance * (force - bottom)), (force, move)),
        second_line=((force, move), (top, move + knee.second_compliance * (top - force))),
        steps_after_liftoff=int(np.sum(forces > 1.02 * force)),
        doubts=(*notes, *doubts),
        open_doubts=tuple(doubts),
        force_range_kn=(low, high),
    )


def _force_range(
    best: Version, rivals: list[Version], stiffness: float | None
) -> tuple[float, float]:
    knees = [each.knee for each in (best, *rivals)]
    low = min(knee.force_kn - 2 * knee.spread_kn for knee in knees)
    high = max(knee.force_kn + 2 * knee.spread_kn for knee in knees)
    knee, top = best.knee, float(best.loads[-1])
    if stiffness and knee.rounding > USUAL_ROUNDING and top < _LAST_STRAND * knee.force_kn:
        # A strand that has yet to lift makes the second line too steep, and the force too low.
        lift_mm = (knee.second_compliance - knee.first_compliance) * (top - knee.force_kn)
        high = max(high, top - lift_mm * stiffness)
    return low, high


def _is_liftoff(version: Version, stiffness: float | None, mark_mm: float) -> bool:
    knee, forces = version.knee, version.loads
    first, second = max(0, knee.first_compliance), knee.second_compliance
    # A bend that leaves the record far stiffer than any tendon is the ground's or the jig's.
    stiffest = forces[-1] / 5 if stiffness is None else 8 * stiffness
    # Behind a soft rig, a short tendon bends the record less, but by its own stiffness.
    is_bent = second > LEAST_BEND * first or (second - first) * (stiffness or 0) > 0.7
    return (
        knee.gain > _CLEAR_GAIN
        and is_bent
        and second > 1 / stiffest
        and (second - first) * (forces[-1] - knee.force_kn) > LEAST_LIFT_MM + mark_mm
        and (second - first) * (knee.force_kn - forces[0]) > LEAST_LIFT_MM
    )


def _straight(
    best: Version, rivals: list[Version], stiffness: float | None, mark_mm: float
) -> CurveReading:
    forces, moves = best.loads, best.moves
    compliance, start = map(float, np.polyfit(forces, moves, 1))
    bottom, top = float(forces[0]), float(forces[-1])
    # No jig stretches by 12 mm; even a short tendon does.
    is_soft = compliance * top > 12 if stiffness is None else compliance * stiffness > 0.6
    lower = slice(len(forces) // 4, max(2, 3 * len(forces) // 4))
    straight_mm = np.polyval(np.polyfit(forces[lower], moves[lower], 1), top)
    bends = moves[-1] - straight_mm > LEAST_LIFT_MM + mark_mm / 2
    doubts = []
    if is_soft:
        doubts.append(curve_doubts.LIFTED_FROM_START.format(load=round(max(bottom, 0.05 * top), 1)))
    elif best.knee.misfit > _POOR_MISFIT:
        doubts.append(curve_doubts.POOR_FIT)
    elif bends or any(_is_liftoff(each, stiffness, mark_mm) for each in rivals):
        doubts.append(curve_doubts.BENDING)
    line = ((bottom, start + compliance * bottom), (top, start + compliance * top))
    return CurveReading(
        "not_lifted",
        top,
        first_line=line,
        lifted_from_start=is_soft,
        doubts=tuple(doubts),
        open_doubts=tuple(doubts),
    )
