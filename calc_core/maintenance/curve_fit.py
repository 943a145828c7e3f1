"""Reads the outcome and the lift-off force from a jack's readings. It needs no spec."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from calc_core.declaration import CalculationError
from calc_core.maintenance import jack_record
from calc_core.maintenance.arrays import Values
from calc_core.maintenance.knee import Knee, fit_knee
from calc_core.text import Text

Outcome = Literal["lifted", "not_lifted", "slipped"]
# Two points, each (load in kN, displacement in mm).
Line = tuple[tuple[float, float], tuple[float, float]]

FEWEST_LOADS = 4
# The least that the head must leave the first line by.
LEAST_LIFT_MM = 0.3
# The least ratio of the first line's stiffness to the second's.
LEAST_BEND = 2
# The stated accuracy, as a share of the force.
ACCURACY = 0.02
_POOR_MISFIT = 4
_CLEAR_GAIN = 25

_LIFTED_FROM_START = Text(
    "The record is straight but as soft as the free tendon, so the head was probably lifted from "
    "the first reading and the force is under {load:g} kN. Repeat the test from a lower load.",
    "記録は直線ですが勾配が自由長の剛性と同程度です。最初の測定時点ですでにリフトオフしており、"
    "アンカー力は{load:g} kN未満のおそれがあります。より低い荷重から再試験してください。",
)
_MISTYPED = Text(
    "Left out as mistyped: reading {numbers}. Check the field notes.",
    "{numbers}番目の測定値は誤記とみなして除外しました。野帳を確認してください。",
)
_CREEP = Text(
    "The head crept under a held or falling load. Check for the start of a slip.",
    "荷重の保持中または低下中に変位が進んでいます。すべりの兆候がないか確認してください。",
)
_POOR_FIT = Text(
    "The readings do not follow two straight lines. Check the plot before using this result.",
    "測定値が2本の直線に沿っていません。結果を使う前にグラフを確認してください。",
)
_LOOSE = Text(
    "The readings fix the lines only loosely: the force may be off by about {error:.0f} kN.",
    "測定値から直線を十分に特定できないため、リフトオフ力に{error:.0f} kN程度の誤差がありえます。",
)
_BENDING = Text(
    "The record bends without a clear lift-off, so the force may be under the highest load.",
    "明瞭なリフトオフはありませんが記録が曲がっており、アンカー力が最大荷重を下回るおそれがあります。",
)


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


def read_curve(
    loads: Sequence[float],
    displacements: Sequence[float],
    free_stiffness_kn_mm: float | None = None,
) -> CurveReading:
    """Readings come in the order taken. The stiffness A·E/L is a hint, where it is known."""
    stiffness = free_stiffness_kn_mm
    if stiffness is not None and not 0 < stiffness < math.inf:
        stiffness = None
    forces, moves = _checked(loads, displacements)
    doubts = []
    if wrong := jack_record.mistyped(forces, moves):
        doubts.append(_MISTYPED.format(numbers=", ".join(str(at + 1) for at in wrong)))
        forces, moves = np.delete(forces, wrong), np.delete(moves, wrong)
    highest = float(forces.max())
    slip = jack_record.slip_share(forces, moves, stiffness)
    if slip > 1:
        return CurveReading("slipped", highest, doubts=tuple(doubts))
    if slip > 0.5:
        doubts.append(_CREEP)
    reading = _read_branch(*_branch(forces, moves), stiffness)
    every = (*reading.doubts, *doubts)
    return replace(reading, highest_load_kn=highest, doubts=every, open_doubts=every)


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


def _refused(en: str, ja: str) -> CalculationError:
    return CalculationError(("readings", Text(en, ja)))


def _too_few() -> CalculationError:
    return _refused(
        f"Give readings at {FEWEST_LOADS} or more rising loads, in the order taken",
        f"載荷過程の測定値を測定順に{FEWEST_LOADS}段階以上入力してください",
    )


def _checked(loads: Sequence[float], displacements: Sequence[float]) -> tuple[Values, Values]:
    forces, moves = np.array(loads, dtype=float), np.array(displacements, dtype=float)
    if len(forces) != len(moves) or not np.all(np.abs([forces, moves]) <= 1e6):
        raise _refused(
            "Each reading needs a load and a displacement, both within a million",
            "各測定値に荷重と変位（100万以内）が必要です",
        )
    if len(forces) < FEWEST_LOADS or forces.max() < 1e-3:
        raise _too_few()
    # A load cell's zero may read a little under 0.
    if forces.min() < -0.02 * forces.max():
        raise _refused("A load cannot be negative", "荷重に負の値は使えません")
    return forces, moves


def _branch(forces: Values, moves: Values) -> tuple[Values, Values]:
    forces, moves = jack_record.loading_branch(forces, moves)
    if len(forces) < FEWEST_LOADS:
        raise _too_few()
    half = len(moves) // 2
    if moves[half:].mean() <= moves[:half].mean():
        raise _refused(
            "The displacement does not grow with the load. Check the gauge and its sign",
            "荷重が増えても変位が増えていません。変位計と符号を確認してください",
        )
    return jack_record.without_slack(forces, moves)


def _read_branch(forces: Values, moves: Values, stiffness: float | None) -> CurveReading:
    knee = fit_knee(forces, moves, stiffness)
    if knee.misfit > 1.5 and _gives_way(forces, moves, stiffness):
        return CurveReading("slipped", forces[-1])
    if not _is_liftoff(knee, forces, stiffness):
        return _straight(knee, forces, moves, stiffness)
    force, move = knee.force_kn, knee.displacement_mm
    bottom, top = min(float(forces[0]), 0.9 * force), float(forces[-1])
    doubts = []
    if knee.misfit > _POOR_MISFIT:
        doubts.append(_POOR_FIT)
    # One reading fixes the second line only if its slope is known.
    is_thin = np.sum(forces < 0.95 * force) < 2 or (stiffness is None and forces[-2] < force)
    if is_thin or 2 * knee.spread_kn > ACCURACY * force:
        doubts.append(_LOOSE.format(error=max(1, 2 * knee.spread_kn, ACCURACY * force)))
    return CurveReading(
        "lifted",
        top,
        force,
        move,
        first_line=((bottom, move - knee.first_compliance * (force - bottom)), (force, move)),
        second_line=((force, move), (top, move + knee.second_compliance * (top - force))),
        steps_after_liftoff=int(np.sum(forces > 1.02 * force)),
        doubts=tuple(doubts),
        force_range_kn=(force - 2 * knee.spread_kn, force + 2 * knee.spread_kn),
    )


def _is_liftoff(knee: Knee, forces: Values, stiffness: float | None) -> bool:
    first, second = max(0, knee.first_compliance), knee.second_compliance
    # A bend that leaves the record far stiffer than any tendon is the ground's or the jig's.
    stiffest = forces[-1] / 5 if stiffness is None else 8 * stiffness
    return (
        knee.gain > _CLEAR_GAIN
        and second > max(LEAST_BEND * first, 1 / stiffest)
        and (second - first) * (forces[-1] - knee.force_kn) > LEAST_LIFT_MM
        and (second - first) * (knee.force_kn - forces[0]) > LEAST_LIFT_MM
    )


def _straight(knee: Knee, forces: Values, moves: Values, stiffness: float | None) -> CurveReading:
    compliance, start = map(float, np.polyfit(forces, moves, 1))
    bottom, top = float(forces[0]), float(forces[-1])
    # No jig stretches by 12 mm; even a short tendon does.
    is_soft = compliance * top > 12 if stiffness is None else compliance * stiffness > 0.6
    doubts = []
    if is_soft:
        doubts.append(_LIFTED_FROM_START.format(load=round(max(bottom, 0.05 * top), 1)))
    elif knee.misfit > _POOR_MISFIT:
        doubts.append(_POOR_FIT)
    elif knee.gain > _CLEAR_GAIN and knee.second_compliance > 1.3 * knee.first_compliance:
        doubts.append(_BENDING)
    line = ((bottom, start + compliance * bottom), (top, start + compliance * top))
    return CurveReading(
        "not_lifted", top, first_line=line, lifted_from_start=is_soft, doubts=tuple(doubts)
    )


def _gives_way(forces: Values, moves: Values, stiffness: float | None) -> bool:
    """Whether a third, far flatter line follows the second: a slow pull-out (KJS 6.3(7))."""
    for end in range(len(forces) - 1, max(FEWEST_LOADS, len(forces) - 20), -1):
        knee = fit_knee(forces[:end], moves[:end], stiffness)
        if knee.misfit > 2 or np.sum(forces[:end] > 1.05 * knee.force_kn) < 2:
            continue
        if not _is_liftoff(knee, forces[:end], stiffness):
            return False
        elastic_mm = knee.second_compliance * (forces[-1] - forces[end - 1])
        run_mm = moves[-1] - moves[end - 1]
        scatter_mm = knee.second_compliance * jack_record.SAME_LOAD * forces[-1]
        return bool(run_mm > 2 * elastic_mm + max(jack_record.CREEP_MM, scatter_mm))
    return False
