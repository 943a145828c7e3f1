"""Planning a pull-out test, and the ground friction that its result shows (KJS 4.9)."""

import math
from typing import Annotated

import numpy as np

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.arithmetic import round_up
from calc_core.design.inputs import (
    DESIGN_FORCE,
    GROUND_FRICTION,
    GROUND_FRICTIONS,
    MOST_KN,
    BondDiameter,
    BondLength,
    GroundFriction,
)
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.specs import EHD_SPECS, Spec
from calc_core.text import Text

# KJS table 4.9.1: a short bond zone shows more friction than the standard 3 m.
TEST_LENGTHS_M = (1.0, 1.5, 2.0, 2.5, 3.0)
_SURCHARGES = (1.25, 1.20, 1.15, 1.10, 1.05)
_REDUCTIONS = (0.839, 0.874, 0.913, 0.955, 1.000)
_STEPS = (0.40, 0.55, 0.70, 0.80, 0.90, 1.00)
_YIELD_BOND_MPA = 4.41

TEST_FORCE = Text("Highest test force", "最大試験力")
INITIAL_LOAD = Text("Initial test force", "初期試験力")
LOAD_STEPS = Text("Load steps", "試験力ステップ")
TEST_SPEC = Text("Spec of the test anchor", "試験アンカーの規格")


class PulloutPlanInput(Record):
    ground_friction_mpa: GroundFriction
    bond_length_m: BondLength
    bond_diameter_mm: BondDiameter
    # With it, the test also reaches 1.1 T_d.
    design_force_kn: Annotated[float | None, quantity(DESIGN_FORCE, "kN", gt=0, le=MOST_KN)] = None
    allowable_bearing_kpa: Annotated[
        float | None,
        quantity(Text("Long-term allowable bearing", "長期許容支持力"), "kN/m²", gt=0),
    ] = None


_PLATE_AREA = Text("Least area of the test's bearing plate", "試験用受圧板の必要面積")


class PulloutPlanResult(Result):
    test_force_kn: Annotated[float, labelled(TEST_FORCE, "kN")]
    spec: Annotated[str | None, labelled(TEST_SPEC)]
    initial_load_kn: Annotated[float, labelled(INITIAL_LOAD, "kN")]
    load_steps_kn: Annotated[list[float], labelled(LOAD_STEPS, "kN")]
    plate_area_m2: Annotated[float | None, labelled(_PLATE_AREA, "m²")]


def pullout_plan(given: PulloutPlanInput) -> PulloutPlanResult:
    length, diameter = given.bond_length_m, given.bond_diameter_mm
    sheet = Sheet(symbols.PULLOUT, τ_g=given.ground_friction_mpa, L_0=length, D_A=diameter)
    label = Text("Surcharge for size", "試験力割増係数")
    surcharge = _size_factor(label, "β_0", _SURCHARGES, length, sheet)
    needed = sheet.step(
        Text("Friction capacity", "摩擦耐力"),
        "P_f = {β_0} × {τ_g} × {L_0} × π × {D_A}",
        surcharge * given.ground_friction_mpa * length * math.pi * diameter,
        "kN",
        "KJS eq. 4.9.1",
    )
    formula = "{P_f}"
    if given.design_force_kn is not None:
        sheet.given(T_d=given.design_force_kn)
        needed, formula = max(needed, 1.1 * given.design_force_kn), "max({P_f}, 1.1 × {T_d})"
    force = sheet.step(
        TEST_FORCE, f"T_p = ⌈{formula} / 10⌉ × 10", round_up(needed, 10), "kN", "KJS ref. eq. 4.2.3"
    )
    spec = _test_spec(force, length, diameter, sheet)
    area = None
    if given.allowable_bearing_kpa is not None:
        sheet.given(q_a=given.allowable_bearing_kpa)
        area = force / (1.5 * given.allowable_bearing_kpa)
        sheet.step(_PLATE_AREA, "A_0 = {T_p} / (1.5 × {q_a})", area, "m²", "KJS ref. eq. 4.2.2")
    return PulloutPlanResult(
        test_force_kn=force,
        spec=spec.spec if spec else None,
        initial_load_kn=force / 10,
        load_steps_kn=[round(share * force, 6) for share in _STEPS],
        plate_area_m2=area,
        **sheet.parts(),
    )


def _size_factor(
    label: Text, symbol: str, factors: tuple[float, ...], length: float, sheet: Sheet
) -> float:
    if not TEST_LENGTHS_M[0] <= length <= TEST_LENGTHS_M[-1]:
        message = Text(
            "The size factors cover 1 to 3 m. The nearest is used.",
            "寸法効果の係数は1～3 mの範囲のものです。最も近い値を用いています。",
        )
        sheet.warn("bond_length_m", message)
    clause = "KJS table 4.9.1" if length in TEST_LENGTHS_M else OWN_RULE
    factor = np.interp(length, TEST_LENGTHS_M, factors)
    return sheet.step(label, f"{symbol} = f({{L_0}})", factor, "", clause)


def _test_spec(force: float, length: float, diameter: float, sheet: Sheet) -> Spec | None:
    """The first spec that fits the hole with its packer, and outlasts the ground."""
    for spec in EHD_SPECS.values():
        assert spec.perimeter_mm and spec.pullout_diameter_mm
        tendon, bond = 0.9 * spec.yield_kn, _YIELD_BOND_MPA * length * spec.perimeter_mm
        if exceeds(spec.pullout_diameter_mm, diameter) or exceeds(force, min(tendon, bond)):
            continue
        sheet.given(T_ys=spec.yield_kn, U=spec.perimeter_mm, τ_by=_YIELD_BOND_MPA)
        for name, equation, capacity in (
            (Text("Tendon limit", "テンドン限界緊張力"), "P_Mt = 0.90 × {T_ys}", tendon),
            (Text("Bond capacity", "付着耐力"), "P_b = {τ_by} × {L_0} × {U}", bond),
        ):
            label = Text(f"{name.en} {spec.spec}", f"{name.ja} {spec.spec}")
            sheet.step(label, equation, capacity, "kN", "KJS ref. eq. 4.2.1")
            sheet.check(label, force, capacity, "kN", "KJS eq. 4.9.3")
        return spec
    message = Text(
        "No spec that fits this hole can pull so hard. Shorten the test's bond length or widen "
        "the hole.",
        "この削孔径で最大試験力に耐える規格がありません。"
        "試験アンカー体長を短くするか、削孔径を大きくしてください。",
    )
    sheet.warn("spec", message)
    return None


_DESIGN_FRICTION = Text("Friction assumed in design", "設計で用いた摩擦強度")


class PulloutResultInput(Record):
    pullout_force_kn: Annotated[
        float, quantity(Text("Pull-out force", "試験摩擦耐力"), "kN", gt=0, le=MOST_KN)
    ]
    bond_length_m: BondLength
    bond_diameter_mm: BondDiameter
    design_friction_mpa: Annotated[
        float | None, quantity(_DESIGN_FRICTION, "N/mm²", table=GROUND_FRICTIONS, gt=0)
    ] = None


class PulloutResult(Result):
    ground_friction_mpa: Annotated[float, labelled(GROUND_FRICTION, "N/mm²")]


def pullout_result(given: PulloutResultInput) -> PulloutResult:
    length, diameter = given.bond_length_m, given.bond_diameter_mm
    sheet = Sheet(symbols.PULLOUT, P_f1=given.pullout_force_kn, L_0=length, D_A=diameter)
    label = Text("Reduction for size", "引抜力低減係数")
    reduction = _size_factor(label, "β_1", _REDUCTIONS, length, sheet)
    friction = sheet.step(
        GROUND_FRICTION,
        "τ_gy = {β_1} × {P_f1} / ({L_0} × π × {D_A})",
        reduction * given.pullout_force_kn / (length * math.pi * diameter),
        "N/mm²",
        "KJS eq. 4.9.4",
    )
    assumed = given.design_friction_mpa
    if assumed and not sheet.check(
        _DESIGN_FRICTION, assumed, friction, "N/mm²", "KJS ref. eq. 4.2.5"
    ):
        message = Text(
            "The ground is weaker than assumed. Design the bond length again.",
            "摩擦強度が設計値を下回ります。アンカー体長を見直してください。",
        )
        sheet.warn("design_friction_mpa", message)
    return PulloutResult(ground_friction_mpa=friction, **sheet.parts())


PULLOUT_PLAN = Calculation(
    name="pullout-plan",
    title=Text("Pull-out test: plan", "引抜試験の計画"),
    clause="KJS 4.9, ref. eq. 4.2.1–4.2.3",
    function=pullout_plan,
    example={"ground_friction_mpa": 1, "bond_length_m": 1.5, "bond_diameter_mm": 90},
)
PULLOUT_RESULT = Calculation(
    name="pullout-result",
    title=Text("Pull-out test: result", "引抜試験の評価"),
    clause="KJS eq. 4.9.4",
    function=pullout_result,
    example={"pullout_force_kn": 510, "bond_length_m": 1.5, "bond_diameter_mm": 90},
)
