"""How far a structure moves when its load exceeds the anchors' prestress (KJS 4.10)."""

from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.allowable import STATE_WORDS, StateInput
from calc_core.design.arithmetic import cos, sin, tan
from calc_core.design.inputs import INCLINATION, MOST_KN, FreeLength
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import SpecInput, axial_stiffness
from calc_core.text import Text

MOST_HEAD_SHEAR_MM = 10

EXCESS = Text("Force beyond the prestress", "プレストレス超過力")
VERTICAL = Text("Its vertical part", "超過力の鉛直分力")
STRETCH = Text("Stretch of the anchor", "アンカー変位")
MOVEMENT = Text("Horizontal displacement", "構造物の水平変位")
HEAD_SHEAR = Text("Shear displacement at the head", "頭部のせん断変位")
RESIDUAL = Text("Anchor force under the load", "残存引張力")


class StructureDisplacementInput(Record):
    spec: SpecInput
    free_length_m: FreeLength
    # A vertical anchor has no horizontal stiffness.
    inclination_deg: Annotated[float, quantity(INCLINATION, "°", ge=0, lt=90)]
    prestress_kn: Annotated[
        float, quantity(Text("Prestress", "プレストレス"), "kN", ge=0, le=MOST_KN)
    ]
    excess_horizontal_kn: Annotated[
        float,
        quantity(
            Text("Excess horizontal load per anchor", "1本当りの超過水平力"), "kN", ge=0, le=MOST_KN
        ),
    ]
    state: StateInput = "long_term"
    allowable_displacement_mm: Annotated[
        float | None, quantity(Text("Allowable displacement", "許容変位"), "mm", gt=0)
    ] = None


class StructureDisplacementResult(Result):
    excess_force_kn: Annotated[float, labelled(EXCESS, "kN")]
    excess_vertical_kn: Annotated[float, labelled(VERTICAL, "kN")]
    anchor_displacement_mm: Annotated[float, labelled(STRETCH, "mm")]
    horizontal_displacement_mm: Annotated[float, labelled(MOVEMENT, "mm")]
    head_shear_mm: Annotated[float, labelled(HEAD_SHEAR, "mm")]
    residual_force_kn: Annotated[float, labelled(RESIDUAL, "kN")]


def structure_displacement(given: StructureDisplacementInput) -> StructureDisplacementResult:
    angle, stiffness = given.inclination_deg, axial_stiffness(given.spec)
    sheet = Sheet(
        symbols.STRUCTURE,
        AE=stiffness,
        L_f=given.free_length_m,
        α=angle,
        P_e=given.prestress_kn,
        ΔP_x=given.excess_horizontal_kn,
    )
    excess = given.excess_horizontal_kn / cos(angle)
    spring = stiffness / given.free_length_m
    stretch = excess / spring
    vertical, movement, shear = excess * sin(angle), stretch / cos(angle), stretch * tan(angle)
    residual = given.prestress_kn + excess
    sheet.step(EXCESS, "ΔP_a = {ΔP_x} / cos {α}", excess, "kN", "KJS eq. 4.10.1")
    sheet.step(VERTICAL, "ΔP_y = {ΔP_a} × sin {α}", vertical, "kN", "KJS eq. 4.10.4")
    label = Text("Anchor spring", "アンカーばね")
    sheet.step(label, "k_a = {AE} / {L_f}", spring, "kN/mm", "KJS eq. 4.10.3")
    sheet.step(STRETCH, "δ_a = {ΔP_a} / {k_a}", stretch, "mm", "KJS eq. 4.10.2")
    sheet.step(MOVEMENT, "δ_x = {δ_a} / cos {α}", movement, "mm", "KJS eq. 4.10.5")
    sheet.step(HEAD_SHEAR, "δ_as = {δ_a} × tan {α}", shear, "mm", "KJS 4.10(3)")
    sheet.step(RESIDUAL, "P_er = {P_e} + {ΔP_a}", residual, "kN", "KJS eq. 4.6.5")
    sheet.check(RESIDUAL, residual, _force_limit(given, sheet), "kN", "KJS eq. 4.6.5")
    sheet.check(HEAD_SHEAR, shear, MOST_HEAD_SHEAR_MM, "mm", "KJS 4.11(6)")
    if given.allowable_displacement_mm is not None:
        sheet.check(MOVEMENT, movement, given.allowable_displacement_mm, "mm", "KJS 4.10(3)")
    if exceeds(angle, 60):
        message = Text(
            "Steeper than 60°, an anchor hardly holds a structure back.",
            "傾角が60°を超えると、構造物の水平変位が急増します。",
        )
        sheet.warn("inclination_deg", message)
    return StructureDisplacementResult(
        excess_force_kn=excess,
        excess_vertical_kn=vertical,
        anchor_displacement_mm=stretch,
        horizontal_displacement_mm=movement,
        head_shear_mm=shear,
        residual_force_kn=residual,
        **sheet.parts(),
    )


def _force_limit(given: StructureDisplacementInput, sheet: Sheet) -> float:
    """After a level 2 earthquake, the most at which the nut can still be eased (KJS 4.6(6))."""
    spec, label = given.spec, Text("Limit on the anchor force", "アンカー力の上限")
    sheet.given(T_us=spec.ultimate_kn, T_ys=spec.yield_kn)
    if given.state == "level2":
        return sheet.step(label, "P_L = 0.85 × {T_ys}", 0.85 * spec.yield_kn, "kN", "KJS 4.6(4)")
    return sheet.step(label, "P_L = 0.70 × {T_us}", 0.7 * spec.ultimate_kn, "kN", "KJS 4.6(4)")


STRUCTURE_DISPLACEMENT = Calculation(
    name="structure-displacement",
    title=Text("Displacement of an anchored structure", "プレストレス超過時の構造物変位"),
    clause="KJS 4.10",
    function=structure_displacement,
    example={
        "spec": "EHD5-4H",
        "free_length_m": 10,
        "inclination_deg": 30,
        "prestress_kn": 400,
        "excess_horizontal_kn": 60,
    },
    words=STATE_WORDS,
)
