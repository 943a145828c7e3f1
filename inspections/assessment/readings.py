"""How far a stored test's raw readings bear it out, whichever way it came in."""

import hashlib
from functools import lru_cache
from typing import Any, NamedTuple

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from calc_core import CalculationError
from calc_core.limits import exceeds
from calc_core.maintenance.curve_fit import CurveReading, read_curve
from calc_core.maintenance.curve_review import free_stiffness, review_causes
from calc_core.specs import Spec
from calc_core.text import Text
from inspections.assessment.evidence import CurveCheck
from inspections.engineering import BOND_SIZES, attempt
from inspections.raw_readings import RawReadings

# Our rule: how far a recorded force may lie from the one that its readings give.
ANSWER_TOLERANCE = 0.05
# Of the highest load, from one reading to the next.
SUDDEN_DROP = 0.10

Column = tuple[float, ...]

_STUCK_GAUGE = Text(
    "One gauge moved far less than the other, and may have been stuck.",
    "一方の変位計の動きが他方より極端に小さく、固着していた可能性があります。",
)
_OUTSIDE_TABLE = Text(
    "A load lies outside the jack's calibration table.",
    "ジャッキの校正表の範囲外の荷重があります。",
)


class Sizes(NamedTuple):
    """What `review_causes` takes from the ledger."""

    spec: Spec | None
    design_force_kn: float | None
    free_length_m: float | None
    bond_length_m: float | None
    jack_limit_kn: float | None
    pullout_kn: float | None


def sizes_of(anchor: Anchor, makes: Makes) -> Sizes:
    spec, bond = makes.spec(anchor.spec), tuple(getattr(anchor, name) for name in BOND_SIZES)
    lengths = anchor.free_length_m, anchor.bond_length_m
    return Sizes(spec, anchor.design_force_kn, *lengths, *_limits(spec, bond))


@lru_cache(256)
def _limits(spec: Spec | None, bond: tuple[float | None, ...]) -> tuple[float | None, float | None]:
    """P_M and the pull-out capacity. A site's anchors share a few."""
    result = attempt("jack-limit", dict(zip(BOND_SIZES, bond, strict=True), spec=spec)).result
    if result is None:
        return None, None
    friction = result.friction_capacity_kn
    return result.limit_force_kn, min(result.bond_capacity_kn or friction, friction)


def check_curve(test: Any, sizes: Sizes) -> CurveCheck | None:
    """None for a test without readings, and for a multi-cycle test, which has no lift-off."""
    if not test.readings or test.kind == "multi_cycle":
        return None
    columns, faults = columns_of(test.readings), _gauge_faults(test.raw)
    return _check(*columns, test.outcome, test.liftoff_force_kn, sizes, faults)


def _gauge_faults(stored: dict[str, Any] | None) -> tuple[Text, ...]:
    if not stored:
        return ()
    raw = RawReadings.model_validate(stored)
    found = (_STUCK_GAUGE, raw.has_a_stuck_gauge), (_OUTSIDE_TABLE, raw.leaves_the_table)
    return tuple(cause for cause, holds in found if holds)


def columns_of(readings: list[dict[str, float]]) -> tuple[Column, Column]:
    return (
        tuple(each["load_kn"] for each in readings),
        tuple(each["displacement_mm"] for each in readings),
    )


def are_swapped(loads: Column, displacements: Column) -> bool:
    """Whether they make a jack's record the other way round. A pull-out at a low load does not."""
    load_range, movement = max(loads) - min(loads), max(displacements) - min(displacements)
    if movement <= load_range:
        return False
    return movement > 20 * load_range or _lifts(displacements, loads)


@lru_cache(256)
def _check(
    loads: Column,
    displacements: Column,
    outcome: str,
    force_kn: float | None,
    sizes: Sizes,
    faults: tuple[Text, ...],
) -> CurveCheck:
    digest = hashlib.sha256(repr((loads, displacements)).encode()).hexdigest()[:8]
    if are_swapped(loads, displacements):
        return CurveCheck(digest, ("swapped",))
    causes = review_causes(loads, displacements, **sizes._asdict())
    curve = _read(loads, displacements, free_stiffness(sizes.spec, sizes.free_length_m))
    found = {
        "curve": faults + causes,
        "dropped": causes and _lets_go(loads, displacements),
        "answer": curve and _differs(curve, outcome, force_kn),
    }
    doubts = tuple(doubt for doubt, holds in found.items() if holds)
    is_odd = bool(causes) or (curve is not None and curve.outcome == "slipped")
    return CurveCheck(digest, doubts, faults + causes, is_odd and _lifts(loads, displacements))


def _lets_go(loads: Column, displacements: Column) -> bool:
    """The head moves out as the load falls from its peak: a typo, or a strand or the bond."""
    peak = loads.index(max(loads))
    if peak + 1 == len(loads):
        return False
    has_dropped = loads[peak + 1] <= (1 - SUDDEN_DROP) * loads[peak]
    return has_dropped and displacements[peak + 1] > displacements[peak]


def _lifts(loads: Column, displacements: Column) -> bool:
    """By its shape alone."""
    curve = _read(loads, displacements, None)
    return curve is not None and curve.outcome == "lifted"


def _read(loads: Column, displacements: Column, stiffness: float | None) -> CurveReading | None:
    try:
        return read_curve(loads, displacements, stiffness)
    except CalculationError:
        return None


def _differs(curve: CurveReading, outcome: str, force_kn: float | None) -> bool:
    """A typed answer may, and so may one that an earlier release read off."""
    if curve.force_kn is None or force_kn is None:
        return curve.outcome != outcome
    return exceeds(abs(force_kn - curve.force_kn), ANSWER_TOLERANCE * curve.force_kn)
