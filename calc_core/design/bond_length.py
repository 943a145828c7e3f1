"""The length of the bond zone, by the tendon's bond and by the ground's friction (KJS 4.4)."""

import math
from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.arithmetic import round_up
from calc_core.design.inputs import BOND_LENGTH, BondDiameter, DesignForce, GroundFriction
from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.jack_limit import GROUT_CRUSHING
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import SpecInput
from calc_core.text import Text

SHORTEST_M, LONGEST_M = 3.0, 10.0

BY_BOND = Text("Length for the tendon's bond", "付着によるテンドン拘束長")
BY_FRICTION = Text("Length for the ground's friction", "摩擦によるアンカー体長")

# KJS tables 4.1.5 and 4.1.7.
_BONDS = (
    (Text("Sand-coated ECF strand, grout 24 N/mm²", "珪砂付着ECF・グラウト24 N/mm²"), 1.2),
    (Text("Sand-coated ECF strand, grout 30 N/mm²", "珪砂付着ECF・グラウト30 N/mm²"), 1.35),
    (Text("Plain strand, grout 24 N/mm²", "普通PC鋼より線・グラウト24 N/mm²"), 0.8),
    (Text("Plain strand, grout 30 N/mm²", "普通PC鋼より線・グラウト30 N/mm²"), 0.9),
    (Text("Deformed bar, grout 24 N/mm²", "異形PC鋼棒・グラウト24 N/mm²"), 1.6),
    (Text("Deformed bar, grout 30 N/mm²", "異形PC鋼棒・グラウト30 N/mm²"), 1.8),
)
_FACTORS = (
    (Text("Long term, level 1 earthquake", "長期・レベル1地震"), 2.5),
    (Text("Level 2 earthquake, upper end", "レベル2地震（上限）"), 2.0),
    (Text("Level 2 earthquake, lower end", "レベル2地震（下限）"), 1.5),
)

AllowableBond = Annotated[
    float, quantity(Text("Allowable bond stress", "許容付着応力度"), "N/mm²", table=_BONDS, gt=0)
]


class BondLengthInput(Record):
    spec: SpecInput
    design_force_kn: DesignForce
    bond_diameter_mm: BondDiameter
    ground_friction_mpa: GroundFriction
    allowable_bond_mpa: AllowableBond = 1.2
    safety_factor: Annotated[
        float, quantity(Text("Safety factor on friction", "摩擦安全係数"), table=_FACTORS, ge=1)
    ] = 2.5


class BondLengthResult(Result):
    by_bond_m: Annotated[float | None, labelled(BY_BOND, "m")]
    by_friction_m: Annotated[float, labelled(BY_FRICTION, "m")]
    bond_length_m: Annotated[float, labelled(BOND_LENGTH, "m")]


def bond_length(given: BondLengthInput) -> BondLengthResult:
    sheet = Sheet(
        symbols.BOND_LENGTH,
        T_d=given.design_force_kn,
        D_A=given.bond_diameter_mm,
        τ_g=given.ground_friction_mpa,
        τ_ba=given.allowable_bond_mpa,
        f_sg=given.safety_factor,
    )
    by_bond = _by_bond(given, sheet)
    per_metre = math.pi * given.bond_diameter_mm * given.ground_friction_mpa
    by_friction = sheet.step(
        BY_FRICTION,
        "L_A2 = {f_sg} × {T_d} / (π × {D_A} × {τ_g})",
        given.safety_factor * given.design_force_kn / per_metre,
        "m",
        "KJS eq. 4.4.2",
    )
    lengths = "{L_A2}" if by_bond is None else "{L_A1}, {L_A2}"
    length = sheet.step(
        BOND_LENGTH,
        f"L_A = ⌈max(3.0, {lengths}) / 0.5⌉ × 0.5",
        round_up(max(SHORTEST_M, by_bond or SHORTEST_M, by_friction), 0.5),
        "m",
        "KJS eq. 4.4.3",
    )
    sheet.check(Text("L_A ≤ 10 m", "アンカー体長の上限"), length, LONGEST_M, "m", "KJS 4.4(5)")
    _check_bond_type(given, by_bond, sheet)
    _warn_of_ranges(given, length, sheet)
    return BondLengthResult(
        by_bond_m=by_bond, by_friction_m=by_friction, bond_length_m=length, **sheet.parts()
    )


def _by_bond(given: BondLengthInput, sheet: Sheet) -> float | None:
    if given.spec.perimeter_mm is None:
        message = Text(
            "The spec has no perimeter (perimeter_mm), so the length leaves out the tendon's bond "
            "and may be too short.",
            "規格に見掛け周長(perimeter_mm)がないため、付着は照査しておらず、"
            "アンカー体長が不足するおそれがあります。",
        )
        sheet.warn("perimeter_mm", message)
        return None
    sheet.given(U=given.spec.perimeter_mm)
    length = given.design_force_kn / (given.spec.perimeter_mm * given.allowable_bond_mpa)
    return sheet.step(BY_BOND, "L_A1 = {T_d} / ({U} × {τ_ba})", length, "m", "KJS eq. 4.4.1")


def _check_bond_type(given: BondLengthInput, by_bond: float | None, sheet: Sheet) -> None:
    spec = given.spec
    if spec.bond_type == "plain_strand":
        label = Text("Allowable bond of plain strand", "普通PC鋼より線の許容付着応力度")
        sheet.check(label, given.allowable_bond_mpa, 0.9, "N/mm²", "KJS table 4.1.5")
    if spec.bond_type == "compression":
        if by_bond and spec.restraint_length_m:
            label = Text("Restraint length", "拘束具付着長")
            sheet.check(label, by_bond, spec.restraint_length_m, "m", "KJS eq. 4.1.3")
        sheet.warn("bond_type", GROUT_CRUSHING)


def _warn_of_ranges(given: BondLengthInput, length: float, sheet: Sheet) -> None:
    if exceeds(length, LONGEST_M):
        message = Text(
            "Friction falls off in a bond zone over 10 m. Drill a wider hole.",
            "アンカー体長が10 mを超えると摩擦強度が低下します。削孔径を大きくしてください。",
        )
        sheet.warn("bond_length_m", message)
    least = given.spec.min_bond_diameter_mm
    label = Text("Least hole for the tendon", "最小アンカー体径")
    if least and not sheet.check(label, least, given.bond_diameter_mm, "mm", "KJS table 4.4.2"):
        message = Text(
            "This tendon needs a hole of at least {least:g} mm.",
            "このテンドンには{least:g} mm以上の削孔径が必要です。",
        )
        sheet.warn("bond_diameter_mm", message.format(least=least))
    if exceeds(given.design_force_kn, 0.9 * given.spec.yield_kn):
        message = Text(
            "The design force is over 0.90 T_ys, which no limit state allows.",
            "設計アンカー力が0.90 T_ysを超えており、どの限界状態でも許容されません。",
        )
        sheet.warn("design_force_kn", message)
    if falls_short(given.safety_factor, 1.5):
        message = Text("The safety factor is under 1.5.", "摩擦安全係数が1.5未満です。")
        sheet.warn("safety_factor", message)


BOND_LENGTH_CALCULATION = Calculation(
    name="bond-length",
    title=BOND_LENGTH,
    clause="KJS 4.4",
    function=bond_length,
    example={
        "spec": "EHD5-4H",
        "design_force_kn": 383.8,
        "bond_diameter_mm": 90,
        "ground_friction_mpa": 0.6,
    },
)
