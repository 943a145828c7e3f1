"""The control limits on the second line of a lift-off test (KJS eq. 6.3.1–6.3.4)."""

import math
from typing import NamedTuple

from calc_core.declaration import CalculationError
from calc_core.limits import exceeds
from calc_core.sheet import OWN_RULE, Sheet
from calc_core.text import Text

FITTED_FREE_LENGTH_M = 70
USUAL_TOLERANCE = 0.2
# The first line's compliance, as a share of the second's, that the limits are taken to allow for.
USUAL_RIG_SHARE = 0.05

EXPECTED = Text("Expected displacement at P_M", "摩擦弾性変位")
LOWER = Text("Lower control limit at P_M", "下限変位")
UPPER = Text("Upper control limit at P_M", "上限変位")
UTMOST = Text("Displacement at the least friction", "最大上限変位")


class ControlLimits(NamedTuple):
    """Displacements at P_M, in mm."""

    expected_mm: float
    lower_mm: float
    upper_mm: float


def transfer(free_length_m: float, friction: float = 1) -> float:
    """κ_f, the share of the force that reaches the bond zone; κ_fu at half the friction."""
    length = free_length_m
    return min(math.exp(-0.004 * friction * length), 1 + 0.00012 * friction * length * (1 - length))


def friction_stiffness(
    rigidity: float, free_length_m: float, bond_free_length_m: float, friction: float = 1
) -> float:
    """K_f; K_fu at half the friction."""
    kappa = transfer(free_length_m, friction)
    return 2 * rigidity / (free_length_m * (1 + kappa) + kappa**2 * bond_free_length_m)


def compliance_limits(
    rigidity: float, free_length_m: float, bond_free_length_m: float, tolerance: float
) -> tuple[float, float]:
    """The control limits as the least and the most mm/kN."""
    usual, utmost = (
        1 / friction_stiffness(rigidity, free_length_m, bond_free_length_m, friction)
        for friction in (1, 0.5)
    )
    return (1 - tolerance) * usual, max((1 + tolerance) * usual, utmost)


def rig_compliance(first: float, second: float) -> float:
    """What a long pull rod or soft ground adds to the second line: it is not the tendon's."""
    return max(0, first - USUAL_RIG_SHARE * second)


def check_free_length(free_length_m: float, sheet: Sheet) -> None:
    if transfer(free_length_m) <= 0:
        cause = Text(
            "The fit for κ_f gives no positive value from about 92 m",
            "自由長が約92 m以上では、アンカー力伝達係数κ_fが正になりません",
        )
        raise CalculationError(("free_length_m", cause))
    if exceeds(free_length_m, FITTED_FREE_LENGTH_M):
        message = Text(
            "The fit for κ_f rests on free lengths up to about 70 m.",
            "アンカー力伝達係数κ_fの実測式は、自由長約70 mまでのデータに基づいています。",
        )
        sheet.warn("free_length_m", message)


def control_limits(
    sheet: Sheet,
    *,
    rigidity: float,
    free_length_m: float,
    bond_free_length_m: float,
    tolerance: float,
    rise_kn: float,
    liftoff_mm: float,
) -> ControlLimits:
    """`rigidity` is A·E and `rise_kn` is P_M − P_e0. The sheet must know their symbols."""

    def stiffness(suffix: str, friction: float, clause: str) -> float:
        sheet.step(
            Text("Force transfer coefficient", "アンカー力伝達係数"),
            f"κ_{suffix} = min(exp(−{0.004 * friction:g} × {{L_f}}), "
            f"1 + {0.00012 * friction:.5f} × {{L_f}} × (1 − {{L_f}}))",
            transfer(free_length_m, friction),
            "",
            f"{clause}-2",
        )
        return sheet.step(
            Text("Stiffness with friction", "緊張摩擦剛性"),
            f"K_{suffix} = 2 × {{A}} × {{E}} / "
            f"({{L_f}} × (1 + {{κ_{suffix}}}) + {{κ_{suffix}}}² × {{L_fA0}})",
            friction_stiffness(rigidity, free_length_m, bond_free_length_m, friction),
            "kN/mm",
            f"{clause}-1",
        )

    def limit(label: Text, equation: str, stretch_mm: float, number: int) -> float:
        return sheet.step(label, equation, liftoff_mm + stretch_mm, "mm", f"KJS eq. 6.3.{number}")

    stretch = rise_kn / stiffness("f", 1, "KJS eq. 6.3.1")
    term = "({P_M} − {P_e0}) / {K_f}"
    expected = limit(EXPECTED, "δ_t = {δ_e0} + " + term, stretch, 1)
    upper = limit(UPPER, "δ_U = {δ_e0} + (1 + {α_LF}) × " + term, (1 + tolerance) * stretch, 2)
    lower = limit(LOWER, "δ_L = {δ_e0} + (1 − {α_LF}) × " + term, (1 - tolerance) * stretch, 3)
    stretch = rise_kn / stiffness("fu", 0.5, "KJS eq. 6.3.4")
    utmost = limit(UTMOST, "δ_Umx = {δ_e0} + ({P_M} − {P_e0}) / {K_fu}", stretch, 4)
    return ControlLimits(expected, lower, max(upper, utmost))


def judge(
    sheet: Sheet, limits: ControlLimits, liftoff_mm: float, stretch_mm: float, rig_mm: float = 0
) -> bool:
    """Compares from the lift-off point, so that the gauge's zero has no say in the ratios."""
    clause = "KJS 6.3(7)"
    label = Text("Stretch of the second line up to P_M", "二次勾配によるP_Mまでの変位増分")
    sheet.step(label, "Δδ = {c_2} × ({P_M} − {P_e0})", stretch_mm, "mm", clause)
    low, high = "δ_L − δ_e0 ≤ Δδ", "Δδ ≤ max(δ_U, δ_Umx) − δ_e0"
    if rig_mm:
        label = Text("Of which the pull rod and the ground", "うちテンションロッドと地盤の変位")
        equation = f"δ_r = ({{c_1}} − {USUAL_RIG_SHARE} × {{c_2}}) × ({{P_M}} − {{P_e0}})"
        sheet.step(label, equation, rig_mm, "mm", OWN_RULE)
        high = high.replace("Δδ", "Δδ − δ_r")
    above = sheet.check(Text(low, low), limits.lower_mm - liftoff_mm, stretch_mm, "mm", clause)
    room_mm = limits.upper_mm - liftoff_mm
    below = sheet.check(Text(high, high), stretch_mm - rig_mm, room_mm, "mm", clause)
    return above and below
