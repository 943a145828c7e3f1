"""The anchor force that keeps a wall or abutment from sliding, tipping and sinking (KJS 4.2.2)."""

import math
from typing import Annotated, Any

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.design import symbols
from calc_core.design.arithmetic import cos, sin, tan
from calc_core.design.inputs import INCLINATION
from calc_core.design.slope_force import RESTRAINT
from calc_core.design.uplift import UPLIFT, UPLIFT_FORCE, Base, UpliftInput, show_uplift
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

SLIDING = Text("Sliding", "滑動")
OVERTURNING = Text("Overturning", "転倒モーメント")
ECCENTRICITY = Text("Eccentricity", "偏心比")
BEARING = Text("Bearing", "支持力")
NO_UPLIFT = Text("No uplift at the anchor", "アンカー点の浮上りゼロ")


def _restraint_for(mode: Text) -> Text:
    return Text(f"Restraint: {mode.en.lower()}", f"必要抑止力（{mode.ja}）")


def _given(en: str, ja: str, unit: str = "", **limits: float) -> Any:
    return quantity(Text(en, ja), unit, **({"le": 1e9} | limits))


class StabilityInput(Record):
    """Per metre of wall. Moments and the anchor's place are taken from the toe of the base."""

    base_width_m: Annotated[float, _given("Base width", "基礎幅", "m", gt=0)]
    friction: Annotated[float, _given("Friction under the base", "底面の摩擦係数", ge=0)]
    vertical_kn_m: Annotated[float, _given("Vertical load", "鉛直力", "kN/m", gt=0)]
    horizontal_kn_m: Annotated[float, _given("Horizontal load", "水平力", "kN/m", ge=0)]
    resisting_moment_knm_m: Annotated[
        float, _given("Resisting moment about the toe", "抵抗モーメント", "kN·m/m", ge=0)
    ]
    driving_moment_knm_m: Annotated[
        float, _given("Driving moment about the toe", "起動モーメント", "kN·m/m", ge=0)
    ]
    anchor_x_m: Annotated[float, _given("Head behind the toe", "定着点のx座標", "m", ge=-1e3)]
    anchor_y_m: Annotated[float, _given("Head above the base", "定着点のy座標", "m", ge=0)]
    inclination_deg: Annotated[float, quantity(INCLINATION, "°", ge=0, le=90)]
    sliding_factor: Annotated[float, _given("Safety factor on sliding", "滑動の計画安全率", gt=0)]
    overturning_factor: Annotated[
        float, _given("Safety factor on overturning", "転倒の計画安全率", gt=0)
    ]
    eccentricity_ratio: Annotated[
        float, _given("Allowable eccentricity e / B", "許容偏心比 e / B", ge=0, le=0.5)
    ]
    bearing_kpa: Annotated[float, _given("Allowable bearing", "許容支持力", "kN/m²", gt=0)]
    uplift: Annotated[UpliftInput | None, labelled(Text("Uplift", "浮上りの検討"))] = None

    @property
    def lever_m(self) -> float:
        angle = self.inclination_deg
        return self.anchor_x_m * sin(angle) + self.anchor_y_m * cos(angle)

    @property
    def net_moment(self) -> float:
        return self.resisting_moment_knm_m - self.driving_moment_knm_m


class StabilityResult(Result):
    """A restraint is 0 where none is needed, and None where no force at this place is enough."""

    for_sliding_kn_m: Annotated[float | None, labelled(_restraint_for(SLIDING), "kN/m")]
    for_overturning_kn_m: Annotated[float | None, labelled(_restraint_for(OVERTURNING), "kN/m")]
    for_eccentricity_kn_m: Annotated[float | None, labelled(_restraint_for(ECCENTRICITY), "kN/m")]
    for_bearing_kn_m: Annotated[float | None, labelled(_restraint_for(BEARING), "kN/m")]
    for_no_uplift_kn_m: Annotated[float | None, labelled(_restraint_for(NO_UPLIFT), "kN/m")]
    required_restraint_kn_m: Annotated[float | None, labelled(RESTRAINT, "kN/m")]
    uplift_mm: Annotated[float | None, labelled(UPLIFT, "mm")]
    design_force_kn: Annotated[float | None, labelled(UPLIFT_FORCE, "kN")]


def structure_stability(given: StabilityInput) -> StabilityResult:
    sheet = _sheet_for(given)
    lever = given.lever_m
    if not exceeds(lever, 0):
        cause = Text(
            "The anchor's line must pass behind the toe",
            "アンカー線は前趾より背面側を通してください",
        )
        raise CalculationError(("anchor_x_m", cause))
    label = Text("Lever about the toe", "前趾まわりのアーム長")
    sheet.step(label, "a_0 = {x} × sin {α} + {y} × cos {α}", lever, "m", "KJS eq. 4.2.9")
    needs = [mode(given, sheet) for mode in (_sliding, _overturning, _eccentricity, _bearing)]
    crossing, no_uplift = _against_uplift(given, sheet)
    known = {f"{{P_r{n}}}": need for n, need in enumerate(needs, 1) if need is not None}
    force = max(known.values())
    sheet.step(RESTRAINT, f"P_r = max({', '.join(known)})", force, "kN/m", "KJS eq. 4.2.14")
    base = _check_with(force, given, sheet)
    uplift = design_force = None
    if base and given.uplift and crossing is not None:
        uplift, design_force = show_uplift(given.uplift, base, force, crossing, sheet)
    return StabilityResult(
        for_sliding_kn_m=needs[0],
        for_overturning_kn_m=needs[1],
        for_eccentricity_kn_m=needs[2],
        for_bearing_kn_m=needs[3],
        for_no_uplift_kn_m=no_uplift,
        required_restraint_kn_m=force if base else None,
        uplift_mm=uplift,
        design_force_kn=design_force,
        **sheet.parts(),
    )


def _sheet_for(given: StabilityInput) -> Sheet:
    return Sheet(
        symbols.STABILITY,
        B=given.base_width_m,
        μ=given.friction,
        V_0=given.vertical_kn_m,
        H_0=given.horizontal_kn_m,
        M_r0=given.resisting_moment_knm_m,
        M_d0=given.driving_moment_knm_m,
        x=given.anchor_x_m,
        y=given.anchor_y_m,
        α=given.inclination_deg,
        F_s1=given.sliding_factor,
        F_s2=given.overturning_factor,
        E_cp=given.eccentricity_ratio,
        q_a=given.bearing_kpa,
    )


def _restraint(
    mode: Text, equation: str, fraction: tuple[float, float], clause: str, sheet: Sheet
) -> float | None:
    """`fraction` is what the structure lacks, and what each kN/m of anchor force adds to it."""
    lack, gain = fraction
    symbol, formula = equation.split(" = ", 1)
    if not exceeds(lack, 0):
        shown = f"max(0, {formula})" if exceeds(gain, 0) else "0"
        return sheet.step(_restraint_for(mode), f"{symbol} = {shown}", 0, "kN/m", clause)
    if exceeds(gain, 0):
        return sheet.step(_restraint_for(mode), equation, lack / gain, "kN/m", clause)
    message = Text(
        f"{mode.en}: no anchor force at this place and angle is enough.",
        f"{mode.ja}：この位置と傾角では、アンカー力を増やしても満足できません。",
    )
    sheet.warn("inclination_deg", message)
    return None


def _against_uplift(given: StabilityInput, sheet: Sheet) -> tuple[float | None, float | None]:
    """Where the anchor meets the base, and the restraint that keeps that point down."""
    if given.inclination_deg == 0:
        message = Text(
            "A horizontal anchor never meets the base, so uplift is not examined.",
            "水平アンカーは底面と交わらないため、浮上りは検討していません。",
        )
        sheet.warn("inclination_deg", message)
        return None, None
    crossing = sheet.step(
        Text("Where the anchor meets the base", "底面アンカー点"),
        "x_a = {x} + {y} / tan {α}",
        given.anchor_x_m + given.anchor_y_m / tan(given.inclination_deg),
        "m",
        "KJS 4.2.2(2)",
    )
    return crossing, _restraint(
        NO_UPLIFT,
        "P_r5 = (0.5 × {V_0} × {x_a} + 1.5 × ({M_d0} − {M_r0})) / {a_0}",
        (0.5 * given.vertical_kn_m * crossing - 1.5 * given.net_moment, given.lever_m),
        "KJS eq. 4.2.12",
        sheet,
    )


def _sliding(given: StabilityInput, sheet: Sheet) -> float | None:
    angle, friction = given.inclination_deg, given.friction
    lack = given.sliding_factor * given.horizontal_kn_m - friction * given.vertical_kn_m
    equation = "P_r1 = ({F_s1} × {H_0} − {μ} × {V_0}) / (cos {α} + {μ} × sin {α})"
    gain = cos(angle) + friction * sin(angle)
    return _restraint(SLIDING, equation, (lack, gain), "KJS eq. 4.2.8", sheet)


def _overturning(given: StabilityInput, sheet: Sheet) -> float | None:
    lack = given.overturning_factor * given.driving_moment_knm_m - given.resisting_moment_knm_m
    equation = "P_r2 = ({F_s2} × {M_d0} − {M_r0}) / {a_0}"
    return _restraint(OVERTURNING, equation, (lack, given.lever_m), "KJS eq. 4.2.9", sheet)


def _eccentricity(given: StabilityInput, sheet: Sheet) -> float | None:
    nearest = given.base_width_m * (0.5 - given.eccentricity_ratio)
    lack = nearest * given.vertical_kn_m - given.net_moment
    gain = given.lever_m - nearest * sin(given.inclination_deg)
    equation = (
        "P_r3 = ({M_d0} − {M_r0} + {B} × (0.5 − {E_cp}) × {V_0})"
        " / ({B} × ({E_cp} − 0.5) × sin {α} + {a_0})"
    )
    return _restraint(ECCENTRICITY, equation, (lack, gain), "KJS eq. 4.2.10", sheet)


def _bearing(given: StabilityInput, sheet: Sheet) -> float | None:
    clause, label = "KJS eq. 4.2.11", Text("Term for bearing", "支持力の計算用の係数")
    down, load, allowed = sin(given.inclination_deg), given.vertical_kn_m, given.bearing_kpa
    a1, a2, a3 = (
        sheet.step(label, equation, value, "", clause)
        for equation, value in (
            (
                "a_1 = 3 × {a_0} − 4 × {V_0} × sin {α} / {q_a}",
                3 * given.lever_m - 4 * load * down / allowed,
            ),
            ("a_2 = 4 × sin² {α} / {q_a}", 4 * down**2 / allowed),
            (
                "a_3 = 4 × {V_0}² / {q_a} + 6 × ({M_d0} − {M_r0})",
                4 * load**2 / allowed - 6 * given.net_moment,
            ),
        )
    )
    # The printed root, as a_3 / (a_1 + √…), which keeps its digits at a flat angle.
    square = a1**2 - a2 * a3
    gain = a1 + math.sqrt(square) if a1 > 0 and square >= 0 else 0
    equation = "P_r4 = ({a_1} − √({a_1}² − {a_2} × {a_3})) / {a_2}"
    if a2 == 0:
        equation = "P_r4 = {a_3} / (2 × {a_1})"
    return _restraint(BEARING, equation, (a3, gain), clause, sheet)


def _check_with(force: float, given: StabilityInput, sheet: Sheet) -> Base | None:
    """The loads on the base, if all modes hold at once: force for one can overload another."""
    angle, width, clause = given.inclination_deg, given.base_width_m, "KJS table 4.2.2"
    base = Base(
        width, given.vertical_kn_m + force * sin(angle), given.net_moment + force * given.lever_m
    )
    label = Text("Vertical load with the anchors", "全鉛直力")
    sheet.step(label, "V = {V_0} + {P_r} × sin {α}", base.load, "kN/m", clause)
    label = Text("Moment with the anchors", "全モーメント")
    sheet.step(label, "M = {M_r0} − {M_d0} + {P_r} × {a_0}", base.moment, "kN·m/m", clause)
    offset = base.eccentricity
    sheet.step(ECCENTRICITY, "E_c = 0.5 − {M} / ({B} × {V})", offset, "", "KJS eq. 4.2.5")
    sliding = given.sliding_factor * given.horizontal_kn_m
    tipping = given.overturning_factor * given.driving_moment_knm_m
    grip = given.friction * base.load + force * cos(angle)
    righting = given.resisting_moment_knm_m + force * given.lever_m
    holds = [
        sheet.check(SLIDING, sliding, grip, "kN/m", "KJS eq. 4.2.3"),
        sheet.check(OVERTURNING, tipping, righting, "kN·m/m", "KJS eq. 4.2.4"),
        sheet.check(ECCENTRICITY, abs(offset), given.eccentricity_ratio, "", "KJS eq. 4.2.5"),
    ]
    # The manual looks only at the toe; anchors can also press the heel too hard.
    to_edge = width * (0.5 - abs(offset))
    if exceeds(to_edge, 0):
        clause = "KJS eq. 4.2.6" if offset >= 0 else OWN_RULE
        pressure = sheet.step(
            Text("Greatest ground pressure", "最大地盤反力度"),
            "q = 2 × {V} / (3 × {B} × (0.5 − |{E_c}|))",
            2 * base.load / (3 * to_edge),
            "kN/m²",
            clause,
        )
        if sheet.check(BEARING, pressure, given.bearing_kpa, "kN/m²", clause) and all(holds):
            return base
    message = Text(
        "This force does not satisfy every mode at once. Move the anchor or change its angle.",
        "このアンカー力ではすべての安定条件を同時に満足できません。位置か傾角を見直してください。",
    )
    sheet.warn("required_restraint_kn_m", message)
    return None


STRUCTURE_STABILITY = Calculation(
    name="structure-stability",
    title=Text("Restraint for a wall or abutment", "一般構造物の必要抑止力"),
    clause="KJS 4.2.2",
    function=structure_stability,
    example={
        "base_width_m": 3,
        "friction": 0.6,
        "vertical_kn_m": 200,
        "horizontal_kn_m": 130,
        "resisting_moment_knm_m": 330,
        "driving_moment_knm_m": 300,
        "anchor_x_m": 0.7,
        "anchor_y_m": 2,
        "inclination_deg": 45,
        "sliding_factor": 1.5,
        "overturning_factor": 1.5,
        "eccentricity_ratio": 0.1667,
        "bearing_kpa": 300,
    },
)
