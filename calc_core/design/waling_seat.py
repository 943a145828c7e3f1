"""The contact stress between an anchor's seat and the lower waling (KJS eq. 4.5.12)."""

from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.allowable import STATE_WORDS, StateInput
from calc_core.design.arithmetic import cos, sin
from calc_core.design.inputs import INCLINATION, DesignForce, TestLoad
from calc_core.design.steel import (
    STEEL_WORDS,
    TEST_CLAUSE,
    TEST_FACTOR,
    Steel,
    at_test_load,
    strength_of,
    yield_stresses,
)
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
    test_force_kn: TestLoad = None


class WalingSeatResult(Result):
    stress_mpa: Annotated[float, labelled(STRESS, "N/mm²")]
    allowable_mpa: Annotated[float, labelled(ALLOWED, "N/mm²")]


def waling_seat(given: WalingSeatInput) -> WalingSeatResult:
    angle, force, area = given.inclination_deg, given.design_force_kn, given.contact_area_mm2
    sheet = Sheet(symbols.WALING_SEAT, T_d=force, α=angle, μ_b=given.friction, A_b=area)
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
    _check_at_test_load(given, stress, sheet)
    if not 0.4 <= given.friction <= 0.5:
        sheet.warn("friction", Text("μ_b is usually 0.40 to 0.50.", "μ_bの範囲は0.40～0.50です。"))
    if angle >= 45:
        message = Text(
            "From 45°, also check the side plates for buckling.",
            "傾角45°以上では、側板の座屈も照査してください。",
        )
        sheet.warn("inclination_deg", message)
    return WalingSeatResult(stress_mpa=stress, allowable_mpa=allowed, **sheet.parts())


def _check_at_test_load(given: WalingSeatInput, stress: float, sheet: Sheet) -> None:
    if given.test_force_kn is None:
        message = Text(
            "Give the highest test load to check the seat under it too.",
            "試験時の照査には、試験時の最大荷重を入力してください。",
        )
        sheet.warn("test_force_kn", message)
        return
    sheet.given(P_M=given.test_force_kn)
    label, tested = at_test_load(STRESS), stress * given.test_force_kn / given.design_force_kn
    sheet.step(label, "σ_bt = {σ_b} × {P_M} / {T_d}", tested, "N/mm²", TEST_CLAUSE)
    yielding, _shear = yield_stresses(given.steel, given.plate_thickness_mm)
    allowed, equation = TEST_FACTOR * 1.5 * yielding, "σ_bat = {f_sst} × 1.5 × {σ_yk}"
    sheet.step(at_test_load(ALLOWED), equation, allowed, "N/mm²", TEST_CLAUSE)
    sheet.check(label, tested, allowed, "N/mm²", TEST_CLAUSE)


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
