"""P_M, the highest load that a jack may put on an anchor."""

import math
from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.limits import exceeds, falls_short
from calc_core.maintenance import symbols
from calc_core.maintenance.stage import TENDON_LIMIT, stage_limits
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import BOND_TYPES, SpecInput
from calc_core.text import Text, prefixed

PULLOUT_SAFETY_FACTOR = 1.25

# τ_by over f_ck^(2/3), by bond type. Table 6.3.4's 2.25 τ_ba and 1.50 τ_ba are these τ_by.
_YIELD_BOND = {
    "ecf_strand": (0.53, "KJS eq. 4.1.4"),
    "plain_strand": (0.21, "KJS eq. 4.1.6"),
    "compression": (0.28, "KJS eq. 4.1.8"),
}

LIMIT_FORCE = Text("Highest jack load", "限界緊張力")
BOND_CAPACITY = Text("Yield bond capacity", "降伏付着耐力")
FRICTION_CAPACITY = Text("Yield friction capacity", "降伏摩擦耐力")
GROUT_CRUSHING = Text(
    "Crushing of the grout ahead of the restraint body is not covered. Check it by KJS eq. 4.1.2.",
    "拘束具始点グラウトの圧縮は照査していません。KJS式(4.1.2)で別途確認してください。",
)


class JackLimitInput(Record):
    spec: SpecInput
    bond_length_m: Annotated[float, quantity(Text("Bond length", "アンカー体長"), "m", gt=0)]
    bond_diameter_mm: Annotated[float, quantity(Text("Bond diameter", "アンカー体径"), "mm", gt=0)]
    ground_friction_mpa: Annotated[
        float, quantity(Text("Ground friction", "周面摩擦抵抗"), "N/mm²", gt=0)
    ]
    grout_strength_mpa: Annotated[
        float, quantity(Text("Grout strength", "グラウト設計基準強度"), "N/mm²", gt=0)
    ] = 24


class JackLimitResult(Result):
    limit_force_kn: Annotated[float, labelled(LIMIT_FORCE, "kN")]
    tendon_limit_kn: Annotated[float, labelled(TENDON_LIMIT, "kN")]
    bond_capacity_kn: Annotated[float | None, labelled(BOND_CAPACITY, "kN")]
    friction_capacity_kn: Annotated[float, labelled(FRICTION_CAPACITY, "kN")]


def jack_limit(given: JackLimitInput) -> JackLimitResult:
    sheet = Sheet(
        symbols.JACK_LIMIT,
        T_ys=given.spec.yield_kn,
        L_A=given.bond_length_m,
        D_A=given.bond_diameter_mm,
        τ_g=given.ground_friction_mpa,
        f_ck=given.grout_strength_mpa,
    )
    tendon = stage_limits(given.spec).tendon_kn
    sheet.step(TENDON_LIMIT, "P_Mt = 0.90 × {T_ys}", tendon, "kN", "KJS ref. eq. 1.2")
    bond = _bond_capacity(given, sheet)
    friction = sheet.step(
        FRICTION_CAPACITY,
        "P_f = {L_A} × {τ_g} × π × {D_A}",
        given.bond_length_m * given.ground_friction_mpa * math.pi * given.bond_diameter_mm,
        "kN",
        "KJS ref. eq. 1.5",
    )
    pullout = friction if bond is None else min(bond, friction)
    pullout_formula = "{P_f}" if bond is None else "min({P_b}, {P_f})"
    limit = sheet.step(
        LIMIT_FORCE,
        f"P_M = min({{P_Mt}}, {pullout_formula} / {PULLOUT_SAFETY_FACTOR})",
        min(tendon, pullout / PULLOUT_SAFETY_FACTOR),
        "kN",
        "KJS ref. eq. 1.1",
    )
    _warn_of_narrow_hole(given, sheet)
    if given.spec.bond_type == "compression":
        sheet.warn("bond_type", GROUT_CRUSHING)
    return JackLimitResult(
        limit_force_kn=limit,
        tendon_limit_kn=tendon,
        bond_capacity_kn=bond,
        friction_capacity_kn=friction,
        **sheet.parts(),
    )


def _bond_capacity(given: JackLimitInput, sheet: Sheet) -> float | None:
    perimeter = given.spec.perimeter_mm
    if perimeter is None:
        sheet.warn(
            "perimeter_mm",
            Text(
                "The spec has no perimeter (perimeter_mm), so the jack limit leaves out the "
                "tendon's bond and may be too high.",
                "規格に見掛け周長(perimeter_mm)がないため、限界緊張力は付着耐力を考慮しておらず、"
                "過大なおそれがあります。",
            ),
        )
        return None
    sheet.given(U=perimeter)
    bond_type = given.spec.bond_type or "ecf_strand"
    factor, clause = _YIELD_BOND[bond_type]
    strength = sheet.step(
        prefixed(Text("Yield bond strength", "降伏付着強度"), BOND_TYPES[bond_type]),
        f"τ_by = {factor} × {{f_ck}}^(2/3)",
        factor * given.grout_strength_mpa ** (2 / 3),
        "N/mm²",
        clause,
    )
    if bond_type == "compression":
        capacity = _restraint_length(given, sheet) * strength * perimeter
        equation = "P_b = {L_Ab} × {τ_by} × {U}"
        return sheet.step(BOND_CAPACITY, equation, capacity, "kN", "KJS table 6.3.4")
    capacity = given.bond_length_m * strength * perimeter
    return sheet.step(
        BOND_CAPACITY, "P_b = {L_A} × {τ_by} × {U}", capacity, "kN", "KJS ref. eq. 1.4"
    )


def _restraint_length(given: JackLimitInput, sheet: Sheet) -> float:
    """L_Ab: a compression type bonds along its restraint body only, within the bond zone."""
    length = given.spec.restraint_length_m
    if length is None:
        message = Text(
            "The spec has no restraint length (restraint_length_m), so the jack limit counts the "
            "whole bond length and may be too high.",
            "規格に拘束具付着長(restraint_length_m)がないため、限界緊張力はアンカー体全長で計算しており、"
            "過大なおそれがあります。",
        )
        sheet.warn("restraint_length_m", message)
    elif exceeds(length, given.bond_length_m):
        message = Text(
            "The restraint body is longer than the bond zone. Only the bond length counts.",
            "拘束具付着長がアンカー体長を超えています。アンカー体長で計算しています。",
        )
        sheet.warn("restraint_length_m", message)
    bonded = min(length or given.bond_length_m, given.bond_length_m)
    sheet.given(L_Ab=bonded)
    return bonded


def _warn_of_narrow_hole(given: JackLimitInput, sheet: Sheet) -> None:
    least = given.spec.min_bond_diameter_mm
    if least is not None and falls_short(given.bond_diameter_mm, least):
        message = Text(
            "The bond diameter is under this spec's least, {least:g} mm.",
            "アンカー体径がこの規格の最小径{least:g} mmを下回っています。",
        )
        sheet.warn("bond_diameter_mm", message.format(least=least))


JACK_LIMIT = Calculation(
    name="jack-limit",
    title=Text("Highest jack load", "調査最大力（限界緊張力）"),
    clause="KJS ref. eq. 1.1–1.5, table 6.3.4",
    function=jack_limit,
    example={
        "spec": "EHD5-4H",
        "bond_length_m": 6,
        "bond_diameter_mm": 90,
        "ground_friction_mpa": 0.6,
    },
)
