"""The contact stress between an anchor's seat and the lower waling (KJS eq. 4.5.12)."""

from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design.allowable import STATE_WORDS, StateInput
from calc_core.design.arithmetic import cos, sin
from calc_core.design.inputs import INCLINATION, DesignForce
from calc_core.design.steel import STEEL_WORDS, Steel, strength_of
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

CLAUSE = "KJS eq. 4.5.12"
STRESS = Text("Contact stress", "支圧応力")
ALLOWED = Text("Allowable contact stress", "支圧応力の制限値")


class WalingSeatInput(Record):
    design_force_kn: DesignForce
    inclination_deg: Annotated[float, quantity(INCLINATION, "°", ge=0, le=90)]
    contact_area_mm2: Annotated[
        float, quantity(Text("Contact area of one side plate", "側板1枚の接触面積"), "mm²", gt=0)
    ]
    plate_thickness_mm: Annotated[
        float, quantity(Text("Thickness of the side plate", "側板の板厚"), "mm", gt=0)
    ]
    steel: Steel = "SS400"
    friction: Annotated[
        float, quantity(Text("Friction of steel on steel", "鋼材間の摩擦係数"), ge=0, le=1)
    ] = 0.45
    state: StateInput = "long_term"


class WalingSeatResult(Result):
    stress_mpa: Annotated[float, labelled(STRESS, "N/mm²")]
    allowable_mpa: Annotated[float, labelled(ALLOWED, "N/mm²")]


def waling_seat(given: WalingSeatInput) -> WalingSeatResult:
    angle, force, area = given.inclination_deg, given.design_force_kn, given.contact_area_mm2
    sheet = Sheet(T_d=force, α=angle, μ_b=given.friction, A_b=area)
    stress = sheet.step(
        STRESS,
        "σ_b = 500 × {T_d} × max(0, sin {α} − {μ_b} × cos {α}) / {A_b}",
        500 * force * max(0, sin(angle) - given.friction * cos(angle)) / area,
        "N/mm²",
        CLAUSE,
    )
    strength = strength_of(given.steel, given.plate_thickness_mm, given.state, sheet)
    allowed = 1.5 * strength.normal
    sheet.step(ALLOWED, "σ_ba = {f_ss} × 1.5 × {σ_yk}", allowed, "N/mm²", CLAUSE)
    sheet.check(STRESS, stress, allowed, "N/mm²", CLAUSE)
    if not 0.4 <= given.friction <= 0.5:
        sheet.warn("friction", Text("μ_b is usually 0.40 to 0.50.", "μ_bの範囲は0.40～0.50です。"))
    if angle >= 45:
        message = Text(
            "From 45°, also check the side plates for buckling.",
            "傾角45°以上では、側板の座屈も照査してください。",
        )
        sheet.warn("inclination_deg", message)
    return WalingSeatResult(stress_mpa=stress, allowable_mpa=allowed, **sheet.parts())


WALING_SEAT = Calculation(
    name="waling-seat",
    title=Text("Seat on a waling", "台座と腹起しの支圧"),
    clause="KJS 4.1.7, 4.5.6",
    function=waling_seat,
    example={
        "design_force_kn": 383.8,
        "inclination_deg": 40,
        "contact_area_mm2": 480,
        "plate_thickness_mm": 16,
    },
    words=STEEL_WORDS | STATE_WORDS,
)
