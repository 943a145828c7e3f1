"""How far a tilting base lifts its anchor, and the force that adds (KJS eq. 4.2.13–4.2.14)."""

from typing import Annotated, NamedTuple

from calc_core.declaration import quantity
from calc_core.design.inputs import FreeLength, Spacing
from calc_core.record import Record
from calc_core.sheet import Sheet
from calc_core.specs import SpecInput, axial_stiffness
from calc_core.text import Text

CLAUSE = "KJS eq. 4.2.13"
UPLIFT = Text("Uplift at the anchor", "アンカー点の浮上り変位")
UPLIFT_FORCE = Text("Design force with uplift", "浮上り考慮の設計アンカー力")
SUBGRADE = Text("Subgrade reaction", "地盤反力係数")

_FACTORS = ((Text("Without earthquake", "長期・短期"), 1.0), (Text("Earthquake", "地震時"), 2.0))


class UpliftInput(Record):
    spec: SpecInput
    free_length_m: FreeLength
    spacing_m: Spacing
    rows: Annotated[int, quantity(Text("Number of rows", "段数"), ge=1, le=100)]
    base_length_m: Annotated[float, quantity(Text("Base length", "基礎長"), "m", gt=0, le=1e4)]
    ground_modulus_mpa: Annotated[
        float,
        quantity(Text("Ground modulus, e.g. 2.8 N", "地盤変形係数（例：2.8 N）"), "MN/m²", gt=0),
    ]
    modulus_factor: Annotated[
        float, quantity(Text("Factor on the modulus", "換算係数"), table=_FACTORS, gt=0)
    ] = 1.0


class Base(NamedTuple):
    """A base's width, and per metre its vertical load and its moment about the toe."""

    width: float
    load: float
    moment: float

    @property
    def eccentricity(self) -> float:
        return 0.5 - self.moment / (self.width * self.load)


def subgrade_reaction(modulus_mpa: float, area_m2: float) -> float:
    """k_v in MN/m³, scaled from a plate of 0.3 m."""
    return modulus_mpa / 0.3 * (area_m2**0.5 / 0.3) ** -0.75


def show_uplift(
    given: UpliftInput, base: Base, restraint: float, crossing_m: float, sheet: Sheet
) -> tuple[float, float]:
    """The uplift in mm, and T_du. The sheet already knows B, V, M, E_c, x_a and P_r."""
    stiffness = axial_stiffness(given.spec)
    sheet.given(
        L=given.base_length_m,
        E_0=given.ground_modulus_mpa,
        α_0=given.modulus_factor,
        a_p=given.spacing_m,
        N=given.rows,
        AE=stiffness,
        L_f=given.free_length_m,
    )
    at_centre, tilt = _base_movement(given, base, sheet)
    uplift = sheet.step(
        UPLIFT,
        "δ_ya = max(0, {δ_y0} + ({x_a} − {B} / 2) × {θ_0})",
        max(0, at_centre + (crossing_m - base.width / 2) * tilt),
        "mm",
        CLAUSE,
    )
    force = sheet.step(
        UPLIFT_FORCE,
        "T_du = {P_r} × {a_p} / {N} + {AE} / {L_f} × {δ_ya}",
        restraint * given.spacing_m / given.rows + stiffness / given.free_length_m * uplift,
        "kN",
        "KJS eq. 4.2.14",
    )
    return uplift, force


def _base_movement(given: UpliftInput, base: Base, sheet: Sheet) -> tuple[float, float]:
    width, load, moment = base
    # The printed terms assume that the heel has lifted; the ground cannot bear beyond it.
    contact = sheet.step(
        Text("Width in contact", "反力ゼロ点"),
        "x_0 = min({B}, 3 × {M} / {V})",
        min(width, 3 * moment / load),
        "m",
        "KJS eq. 4.2.7",
    )
    modulus = given.ground_modulus_mpa * given.modulus_factor
    spring = sheet.step(
        SUBGRADE,
        "k_v = {α_0} × {E_0} / 0.3 × (√({L} × {x_0}) / 0.3)^(−3/4)",
        subgrade_reaction(modulus, given.base_length_m * contact),
        "MN/m³",
        CLAUSE,
    )

    def term(equation: str, value: float) -> float:
        return sheet.step(
            Text("Term for uplift", "浮上りの計算用の係数"), equation, value, "", CLAUSE
        )

    b1 = term("b_1 = {x_0} / {B}", contact / width)
    b2 = term("b_2 = 1/8 − (0.5 − {b_1})² / 2", 1 / 8 - (0.5 - b1) ** 2 / 2)
    b3 = term("b_3 = 1/24 − (0.5 − {b_1})³ / 3", 1 / 24 - (0.5 - b1) ** 3 / 3)
    b4 = term(
        "b_4 = {B}² × {k_v} × ({b_1} × {b_3} − {b_2}²)", width**2 * spring * (b1 * b3 - b2**2)
    )
    at_centre = sheet.step(
        Text("Rise at the centre of the base", "基礎中央の鉛直変位"),
        "δ_y0 = (({B} × {V} / 2 − {M}) × {b_2} − {B} × {V} × {b_3}) / {b_4}",
        ((width * load / 2 - moment) * b2 - width * load * b3) / b4,
        "mm",
        CLAUSE,
    )
    tilt = sheet.step(
        Text("Tilt of the base", "基礎の回転角"),
        "θ_0 = (({V} / 2 − {M} / {B}) × {b_1} − {V} × {b_2}) / {b_4}",
        ((load / 2 - moment / width) * b1 - load * b2) / b4,
        "mm/m",
        CLAUSE,
    )
    return at_centre, tilt
