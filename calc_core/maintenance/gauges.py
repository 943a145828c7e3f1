"""One force from a load cell's raw gauges, of which some may have failed."""

from collections.abc import Mapping
from statistics import fmean, median, median_high, median_low
from typing import NamedTuple

HERTZ, DIGITS, STRAIN = "hertz", "digits", "strain"
UNCALIBRATED, NO_GAUGE, DEAD, ODD, NO_TEMPERATURE = (
    "uncalibrated",
    "no_gauge",
    "dead",
    "odd",
    "no_temperature",
)

# Our rules. A gauge is odd once its change differs from the others' by this share of the force.
# Half of their change is allowed on top.
ODD_SHARE = 0.1
# It is odd too if it has not moved at all while the others moved by this share.
STUCK_SHARE = 0.05
# Those two are also measured from an origin, so that a slow drift adds up. It moves along once
# the force has changed by this share, since the gauges then share it in another way.
ORIGIN_SHARE = 0.25
# And a gauge is odd if it lies this far from their median, however slowly it got there.
OFF_CENTRE_SHARE = 0.75
# The shares are of at least this force, and a lesser one says nothing of how the gauges share it.
LEAST_FORCE_KN = 100
# How far the load on a dead gauge may be from what the others suggest, where that is a guess.
UNKNOWN_SHARE = 0.2
# What the temperature may be when its sensor has failed.
COLDEST_C, HOTTEST_C = -10, 40
# Beyond these, it has failed.
LEAST_C, MOST_C = -30, 70

Values = Mapping[str, float | None]


class Coefficients(NamedTuple):
    """F = kn_per_unit × mean(R − zero) + kn_per_degree × (T − zero_temperature_c)."""

    # Of the zeros. For hertz, R and the zero are taken in digits.
    unit: str
    # By gauge; None for one that is no part of the cell.
    zeros: Values
    kn_per_unit: float
    kn_per_degree: float | None = None
    zero_temperature_c: float | None = None


class Raw(NamedTuple):
    # By gauge; None for one that gave nothing.
    values: Values
    # "" for that of the calibration.
    unit: str = ""
    temperature_c: float | None = None


class CellForce(NamedTuple):
    force_kn: float | None = None
    # The least and the most that a doubtful force may be.
    range_kn: tuple[float, float] | None = None
    fault: str = ""
    faulty_gauges: tuple[str, ...] = ()
    # Whether later readings are to be compared with this one.
    is_reference: bool = False


def cell_force(
    raw: Raw,
    coefficients: Coefficients,
    reference: Raw | None = None,
    is_accepted: bool = False,
    origin: Raw | None = None,
) -> CellForce:
    """`reference` is the last reading with every gauge sound, on the same zeros.

    With `is_accepted`, an engineer has calibrated the cell since, so no jump from it is odd.
    `origin` is an earlier sound reading under this calibration: see `is_new_origin`.
    """
    is_strain = coefficients.unit == STRAIN
    if raw.values.keys() - coefficients.zeros.keys() or (
        raw.unit and (raw.unit == STRAIN) != is_strain
    ):
        return CellForce(fault=UNCALIBRATED)
    names = [name for name, zero in coefficients.zeros.items() if zero is not None]
    forces = _gauge_forces(raw, coefficients)
    loaded = {name: force for name, force in forces.items() if raw.values[name]}
    if 2 * len(loaded) <= len(forces) and max(loaded.values(), default=0) >= LEAST_FORCE_KN:
        # An open strain channel may read exactly 0 too, and must not outvote a gauge under load.
        forces = loaded
    if not forces:
        return CellForce(fault=NO_GAUGE, faulty_gauges=tuple(names))
    before = _gauge_forces(reference, coefficients) if reference else {}
    if origin and _odd_gauges(forces, at_first := _gauge_forces(origin, coefficients)):
        before = at_first
    force = _combined(names, forces, before, {} if is_accepted else before)
    return _corrected(force, coefficients, raw.temperature_c)


def is_new_origin(sound: Raw, coefficients: Coefficients, origin: Raw | None) -> bool:
    if origin is None:
        return True
    now, then = (median(_gauge_forces(each, coefficients).values()) for each in (sound, origin))
    return abs(now - then) > ORIGIN_SHARE * max(abs(then), LEAST_FORCE_KN)


def _gauge_forces(raw: Raw, coefficients: Coefficients) -> dict[str, float]:
    """The force that each live gauge would give by itself. A wire that is silent reads 0."""
    unit, forces = coefficients.unit, {}
    for name, zero in coefficients.zeros.items():
        value = raw.values.get(name)
        if zero is not None and value is not None and (unit == STRAIN or value > 0):
            change = _linear(value, raw.unit or unit) - _linear(zero, unit)
            forces[name] = coefficients.kn_per_unit * change
    return forces


def _linear(value: float, unit: str) -> float:
    """A wire's strain goes with its digits: Geokon, Model 4900 manual, 4.1."""
    return value**2 / 1000 if unit == HERTZ else value


def _combined(
    names: list[str], forces: dict[str, float], before: dict[str, float], base: dict[str, float]
) -> CellForce:
    odd = _odd_gauges(forces, base)
    faulty = tuple(name for name in names if (name in odd if odd else name not in forces))
    force_kn, ends = _estimate(len(names), forces, before)
    if not faulty:
        # A gauge that has not moved keeps the reference where it is, until it shows as stuck.
        return CellForce(force_kn, is_reference=all(forces[it] != base.get(it) for it in names))
    if 2 * len(odd) >= len(forces):
        # No majority says which to believe.
        start = fmean(base.values()) if base else 0
        ends += [force_kn, *(start + force - base.get(name, 0) for name, force in forces.items())]
    elif odd:
        sound = {name: force for name, force in forces.items() if name not in odd}
        without_kn, more_ends = _estimate(len(names), sound, before)
        ends += [force_kn, without_kn, *more_ends]
        # With nothing to compare with, the load may simply be off centre.
        force_kn = without_kn if base else force_kn
    return CellForce(
        force_kn, (min(ends), max(ends)) if ends else None, ODD if odd else DEAD, faulty
    )


def _odd_gauges(forces: dict[str, float], base: dict[str, float]) -> set[str]:
    """However wild, one is never dropped as dead: a tilting head loads one gauge too."""
    level = median(forces.values())
    scale = max(abs(level), abs(median(base.values() or [0])), LEAST_FORCE_KN)
    changes = {name: force - base.get(name, 0) for name, force in forces.items()}
    # Of two middle ones the lesser, or one of two gauges would hide half of its own jump.
    usual = min(median_low(changes.values()), median_high(changes.values()), key=abs)
    off = {name: (abs(change - usual) - abs(usual) / 2) / scale for name, change in changes.items()}
    odd = {name for name, force in forces.items() if abs(force - level) > OFF_CENTRE_SHARE * scale}
    if base:
        has_moved = abs(median(changes.values())) > STUCK_SHARE * scale
        odd |= {name for name in off if off[name] > ODD_SHARE or (has_moved and not changes[name])}
    return odd


def _estimate(
    count: int, forces: dict[str, float], before: dict[str, float]
) -> tuple[float, list[float]]:
    """The force from some of `count` gauges, and the ends of its range if it is a guess.

    They are taken to carry the share that they did when all were sound: Geokon, Model 4900
    manual, appendix D.
    """
    force_kn = fmean(forces.values())
    if len(forces) == count:
        return force_kn, []
    if before:
        whole, part = fmean(before.values()), fmean(before[name] for name in forces)
        if whole >= LEAST_FORCE_KN and whole / 2 <= part <= whole * 2:
            force_kn *= whole / part
            if 2 * len(forces) >= count:
                return force_kn, []
    doubt_kn = force_kn * UNKNOWN_SHARE * (1 - len(forces) / count)
    return force_kn, [force_kn - doubt_kn, force_kn + doubt_kn]


def _corrected(
    force: CellForce, coefficients: Coefficients, temperature_c: float | None
) -> CellForce:
    per_degree, zero_c = coefficients.kn_per_degree, coefficients.zero_temperature_c
    if not per_degree or zero_c is None or force.force_kn is None:
        return force
    if temperature_c is None or not LEAST_C <= temperature_c <= MOST_C:
        possible = [zero_c, COLDEST_C, HOTTEST_C]
        force = force._replace(fault=force.fault or NO_TEMPERATURE)
    else:
        possible = [temperature_c]
    shifts, force_kn = [per_degree * (degrees - zero_c) for degrees in possible], force.force_kn
    assert force_kn is not None
    ends = [end + shift for end in force.range_kn or [force_kn] for shift in shifts]
    range_kn = (min(ends), max(ends)) if ends[1:] else None
    return force._replace(force_kn=force_kn + shifts[0], range_kn=range_kn)
