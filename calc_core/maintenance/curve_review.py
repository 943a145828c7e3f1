"""Whether a lift-off curve can be trusted, or awaits an engineer. These rules are our own."""

from collections.abc import Sequence

from calc_core.declaration import CalculationError
from calc_core.limits import exceeds, falls_short
from calc_core.maintenance import control_limits as control
from calc_core.maintenance.curve_fit import CurveReading, compliance_of, read_curve
from calc_core.maintenance.jack_limit import PULLOUT_SAFETY_FACTOR
from calc_core.maintenance.stage import overload_stage, stage_limits
from calc_core.specs import ELASTIC_MODULUS, Spec
from calc_core.text import Text

# In kN/mm²: prestressing steel runs from bars to strand.
_STEEL_STRENGTHS = (1.0, 1.9)
# τ_by of grout of 24 N/mm² (KJS eq. 4.1.4).
_USUAL_BOND_STRENGTH_MPA = 4.41

_STAGE_UNCERTAIN = Text(
    "The force lies between {low:.0f} and {high:.0f} kN, on either side of a stage limit.",
    "リフトオフ力は{low:.0f}～{high:.0f} kNの範囲にあり、ステージの境界をまたいでいます。",
)
_OUTSIDE_LIMITS = Text(
    "The stiffness after lift-off is outside its control limits.",
    "リフトオフ後の剛性が管理限界を外れています。",
)
_NOT_JUDGED = Text(
    "The stiffness cannot be checked without the spec and a free length of under 92 m.",
    "規格と自由長（92 m未満）がないため、剛性を照査できません。",
)


def review_causes(
    loads: Sequence[float],
    displacements: Sequence[float],
    *,
    spec: Spec | None = None,
    design_force_kn: float | None = None,
    free_length_m: float | None = None,
    bond_length_m: float | None = None,
    jack_limit_kn: float | None = None,
    pullout_kn: float | None = None,
) -> tuple[Text, ...]:
    """Why an engineer must look at these readings; nothing if they can be trusted.

    `pullout_kn` is the lesser of the bond and friction capacities. It is estimated if not given.
    """
    try:
        curve = read_curve(loads, displacements, free_stiffness(spec, free_length_m))
    except CalculationError as error:
        return tuple(cause for _, cause in error.problems)
    bond_free_length = _bond_free_length(spec, bond_length_m, jack_limit_kn, pullout_kn)
    return curve_causes(curve, spec, design_force_kn, free_length_m, bond_free_length)


def curve_causes(
    curve: CurveReading,
    spec: Spec | None,
    design_force_kn: float | None,
    free_length_m: float | None,
    bond_free_length_m: float,
    tolerance: float = control.USUAL_TOLERANCE,
) -> tuple[Text, ...]:
    """The same for a curve that has been read already, by the fit or by an engineer."""
    causes = list(curve.open_doubts)
    if curve.force_range_kn and _spans_a_limit(*curve.force_range_kn, spec, design_force_kn):
        low, high = curve.force_range_kn
        causes.append(_STAGE_UNCERTAIN.format(low=low, high=high))
    if curve.outcome != "lifted":
        return tuple(causes)
    if spec is None or not free_length_m or control.transfer(free_length_m) <= 0:
        causes.append(_NOT_JUDGED)
    elif not _is_within_limits(curve, spec, free_length_m, bond_free_length_m, tolerance):
        causes.append(_OUTSIDE_LIMITS)
    return tuple(causes)


def free_stiffness(spec: Spec | None, free_length_m: float | None) -> float | None:
    """A·E/L in kN/mm."""
    if spec and spec.area_mm2 and free_length_m:
        return spec.area_mm2 * ELASTIC_MODULUS / free_length_m
    return None


def _spans_a_limit(low: float, high: float, spec: Spec | None, design_kn: float | None) -> bool:
    if design_kn and falls_short(low, design_kn) != falls_short(high, design_kn):
        return True
    return spec is not None and overload_stage(spec, low) != overload_stage(spec, high)


def _is_within_limits(
    curve: CurveReading,
    spec: Spec,
    free_length_m: float,
    bond_free_length_m: float,
    tolerance: float,
) -> bool:
    if not curve.first_line or not curve.second_line:
        return True
    areas = [spec.area_mm2 or spec.ultimate_kn / strength for strength in _STEEL_STRENGTHS]
    (least, _), (_, most) = (
        control.compliance_limits(
            area * ELASTIC_MODULUS, free_length_m, bond_free_length_m, tolerance
        )
        for area in areas
    )
    first, second = compliance_of(curve.first_line), compliance_of(curve.second_line)
    own = second - control.rig_compliance(first, second)
    return not falls_short(second, least) and not exceeds(own, most)


def _bond_free_length(
    spec: Spec | None,
    bond_length_m: float | None,
    limit_kn: float | None,
    pullout_kn: float | None,
) -> float:
    """L_fA0 of KJS eq. 4.11.4, as nearly as the known sizes give it."""
    if spec is None:
        return 0
    tendon_kn = stage_limits(spec).tendon_kn
    if bond_length_m and limit_kn and pullout_kn:
        return limit_kn * bond_length_m / pullout_kn
    if bond_length_m and limit_kn and falls_short(limit_kn, tendon_kn):
        return bond_length_m / PULLOUT_SAFETY_FACTOR
    return tendon_kn / (_USUAL_BOND_STRENGTH_MPA * spec.perimeter_mm) if spec.perimeter_mm else 1
