"""The steel plate under the nut, and the concrete under the plate (KJS 4.5.3–4.5.5)."""

import math
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np

from calc_core.declaration import Calculation, CalculationError, labelled, labels_of, quantity
from calc_core.design import symbols
from calc_core.design.allowable import STATE_WORDS, StateInput
from calc_core.design.inputs import DesignForce, TestLoad
from calc_core.design.steel import (
    STEEL_WORDS,
    TEST_CLAUSE,
    TEST_FACTOR,
    THICKEST_MM,
    Steel,
    at_test_load,
    strength_of,
    yield_stresses,
)
from calc_core.maintenance.jack_limit import LIMIT_FORCE
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import SpecInput
from calc_core.text import Text, prefixed

STRESS = "N/mm²"
SHEAR = Text("Shear in the plate", "支圧板のせん断応力")
BENDING = Text("Bending in the plate", "支圧板の曲げ応力")
BEARING = Text("Bearing on the concrete", "局部載荷支圧応力")
PUNCHING = Text("Punching shear", "押抜きせん断応力")
SUPPORT_WORDS = {
    "panel": Text("Bearing panel", "受圧板"),
    "frame": Text("Sprayed frame", "吹付のり枠"),
    "concrete": Text("Concrete structure", "コンクリート構造物"),
    "seat": Text("Steel seat", "台座"),
}
# The inputs that only some supports use.
_USED_BY = {
    "concrete_mpa": ("frame", "concrete"),
    "frame_width_mm": ("frame",),
    "concrete_thickness_mm": ("concrete",),
    "edge_mm": ("concrete",),
    "spacing_mm": ("concrete",),
}


def _size(en: str, ja: str) -> Any:
    return quantity(Text(en, ja), "mm", gt=0, le=1e6)


Opening = Annotated[float, _size("Opening under the plate", "箱抜径・側板内間隔")]
FrameWidth = Annotated[float | None, _size("Width of the frame's beam", "のり枠のはり幅")]
PlateThickness = Annotated[
    float | None, _size("Plate thickness, if not standard", "支圧板厚（標準以外）")
]
ConcreteStrength = Annotated[
    float, quantity(Text("Concrete strength", "コンクリートの設計基準強度"), STRESS, ge=18, le=200)
]


class BearingPlateInput(Record):
    spec: SpecInput
    design_force_kn: DesignForce
    support: Annotated[
        Literal["panel", "frame", "concrete", "seat"], labelled(Text("Support", "支持部材"))
    ] = "panel"
    opening_mm: Opening
    steel: Steel = "SS400"
    state: StateInput = "long_term"
    plate_width_mm: Annotated[
        float | None, _size("Plate width, if not standard", "支圧板幅（標準以外）")
    ] = None
    plate_thickness_mm: PlateThickness = None
    concrete_mpa: ConcreteStrength = 18
    frame_width_mm: FrameWidth = None
    concrete_thickness_mm: Annotated[
        float | None, _size("Concrete thickness", "コンクリート板厚")
    ] = None
    edge_mm: Annotated[float | None, _size("Distance to the concrete's edge", "縁辺距離")] = None
    spacing_mm: Annotated[float | None, _size("Anchor spacing", "アンカー間隔")] = None
    # Without it, the most that P_M can be: 0.90 T_ys.
    test_force_kn: TestLoad = None


class BearingPlateResult(Result):
    shear_mpa: Annotated[float, labelled(SHEAR, STRESS)]
    bending_mpa: Annotated[float, labelled(BENDING, STRESS)]
    bearing_mpa: Annotated[float | None, labelled(BEARING, STRESS)]
    punching_mpa: Annotated[float | None, labelled(PUNCHING, STRESS)]
    test_shear_mpa: Annotated[float | None, labelled(at_test_load(SHEAR), STRESS)] = None
    test_bending_mpa: Annotated[float | None, labelled(at_test_load(BENDING), STRESS)] = None


class _Plate(NamedTuple):
    width: float
    thickness: float
    hole: float
    nut: float


def bearing_plate(given: BearingPlateInput) -> BearingPlateResult:
    plate = _plate(given)
    sheet = _sheet_of(given, plate)
    shear, bending = _check_steel(given, plate, sheet)
    test_shear, test_bending = _check_at_test_load(given, plate, shear, bending, sheet)
    if not _steel_holds(given, plate):
        sheet.warn("plate_thickness_mm", _thickness_advice(given, plate))
    _warn_of_unused_inputs(given, sheet)
    bearing = punching = None
    if given.support == "frame":
        (width,) = _needed(given, "frame_width_mm")
        sheet.given(B=width)
        bearing = _check_bearing(given, plate, width, ("4.5.5", "4.5.6"), sheet)
    elif given.support == "concrete":
        depth, edge, spacing = _needed(given, "concrete_thickness_mm", "edge_mm", "spacing_mm")
        sheet.given(t_c=depth, S=edge, a_p=spacing)
        width = sheet.step(
            Text("Width that bears", "有効幅"),
            "B = min({L_PL} + {t_c}, 2 × {S}, {a_p})",
            min(plate.width + depth, 2 * edge, spacing),
            "mm",
            "KJS eq. 4.5.10",
        )
        bearing = _check_bearing(given, plate, width, ("4.5.9", "4.5.10"), sheet)
        punching = _check_punching(given, plate, depth, edge, sheet)
    return BearingPlateResult(
        shear_mpa=shear,
        bending_mpa=bending,
        bearing_mpa=bearing,
        punching_mpa=punching,
        test_shear_mpa=test_shear,
        test_bending_mpa=test_bending,
        **sheet.parts(),
    )


def _sheet_of(given: BearingPlateInput, plate: _Plate) -> Sheet:
    sheet = Sheet(
        symbols.BEARING_PLATE,
        T_d=given.design_force_kn,
        D_v=given.opening_mm,
        f_ck=given.concrete_mpa,
    )
    sheet.given(L_PL=plate.width, t_PL=plate.thickness, D_g=plate.hole, D_0=plate.nut)
    return sheet


def _needed(record: Record, *names: str, prefix: str = "") -> list[float]:
    cause = Text("Needed for this check", "この照査に必要です")
    if missing := [name for name in names if getattr(record, name) is None]:
        raise CalculationError(*((prefix + name, cause) for name in missing))
    return [getattr(record, name) for name in names]


def _plate(given: BearingPlateInput) -> _Plate:
    own = given.model_dump(include={"plate_width_mm", "plate_thickness_mm"}, exclude_none=True)
    names = ("plate_width_mm", "plate_thickness_mm", "plate_hole_mm", "nut_diameter_mm")
    plate = _Plate(*_needed(given.spec.model_copy(update=own), *names, prefix="spec."))
    if plate.width <= max(plate.hole, plate.nut):
        cause = Text("The plate must be wider than the nut", "支圧板幅はナット径より大きくします")
        raise CalculationError(("plate_width_mm", cause))
    if given.opening_mm >= plate.width:
        cause = Text(
            "The opening must be narrower than the plate", "支圧板幅より小さくしてください"
        )
        raise CalculationError(("opening_mm", cause))
    return plate


def _check_steel(given: BearingPlateInput, plate: _Plate, sheet: Sheet) -> tuple[float, float]:
    force, opening, on_seat = given.design_force_kn, given.opening_mm, given.support == "seat"
    strength = strength_of(given.steel, plate.thickness, given.state, sheet)
    # The equation prints the opening where its text says the nut, so the smaller counts.
    perimeter, formula = math.pi * min(opening, plate.nut), "π × min({D_v}, {D_0})"
    if on_seat and opening >= plate.nut:
        perimeter, formula = min(2 * plate.width, perimeter), f"min(2 × {{L_PL}}, {formula})"
    shear = 1000 * force / (perimeter * plate.thickness)
    equation = f"τ_s = 1000 × {{T_d}} / ({formula} × {{t_PL}})"
    sheet.step(SHEAR, equation, shear, STRESS, "KJS eq. 4.5.7")
    _check(SHEAR, shear, "τ_a = {f_ss} × {τ_yk}", strength.shear, "KJS eq. 4.5.7", sheet)
    factor, overhang = 2 if on_seat else 1, max(0, opening - plate.nut)
    sheet.given(α_0=factor)
    bending = sheet.step(
        BENDING,
        "σ_s = 750 × {α_0} × {T_d} × max(0, {D_v} − {D_0}) / (({L_PL} − {D_g}) × {t_PL}²)",
        750 * factor * force * overhang / ((plate.width - plate.hole) * plate.thickness**2),
        STRESS,
        "KJS eq. 4.5.8",
    )
    _check(BENDING, bending, "σ_a = {f_ss} × {σ_yk}", strength.normal, "KJS eq. 4.5.8", sheet)
    return shear, bending


def _check_at_test_load(
    given: BearingPlateInput, plate: _Plate, shear: float, bending: float, sheet: Sheet
) -> tuple[float, float]:
    """Both stresses grow in proportion to the load."""
    load = given.test_force_kn
    if load is None:
        sheet.given(T_ys=given.spec.yield_kn)
        load = 0.9 * given.spec.yield_kn
        sheet.step(LIMIT_FORCE, "P_M = 0.90 × {T_ys}", load, "kN", TEST_CLAUSE)
    sheet.given(P_M=load)
    normal_yield, shear_yield = yield_stresses(given.steel, plate.thickness)
    scale = load / given.design_force_kn
    for label, symbol, stress, yielding in (
        (at_test_load(SHEAR), "τ", shear * scale, shear_yield),
        (at_test_load(BENDING), "σ", bending * scale, normal_yield),
    ):
        equation = f"{symbol}_st = {{{symbol}_s}} × {{P_M}} / {{T_d}}"
        sheet.step(label, equation, stress, STRESS, TEST_CLAUSE)
        equation = f"{symbol}_at = {{f_sst}} × {{{symbol}_yk}}"
        _check(label, stress, equation, TEST_FACTOR * yielding, TEST_CLAUSE, sheet)
    return shear * scale, bending * scale


def _steel_holds(given: BearingPlateInput, plate: _Plate) -> bool:
    trial = _sheet_of(given, plate)
    _check_at_test_load(given, plate, *_check_steel(given, plate, trial), trial)
    return all(check.verdict == "ok" for check in trial.parts()["checks"])


def _thickness_advice(given: BearingPlateInput, plate: _Plate) -> Text:
    for thickness in range(math.floor(plate.thickness) + 1, THICKEST_MM + 1):
        if _steel_holds(given, plate._replace(thickness=thickness)):
            return Text(
                "The plate is too thin. With this opening it needs {least} mm or more.",
                "支圧板厚が不足しています。この箱抜径では{least} mm以上が必要です。",
            ).format(least=thickness)
    return Text(
        "No plate up to 75 mm thick holds. Narrow the opening, or take a wider plate.",
        "板厚75 mm以下では照査を満足しません。箱抜径を小さくするか、支圧板幅を大きくしてください。",
    )


def _warn_of_unused_inputs(given: BearingPlateInput, sheet: Sheet) -> None:
    for name, supports in _USED_BY.items():
        is_given = getattr(given, name) != BearingPlateInput.model_fields[name].default
        if is_given and given.support not in supports:
            label, _unit = labels_of(BearingPlateInput)[name]
            unused = Text("Not used with this support.", "この支持部材では照査に使用しません。")
            sheet.warn(name, prefixed(label, unused))


def _check(
    label: Text, stress: float, equation: str, allowed: float, clause: str, sheet: Sheet
) -> None:
    limit = Text(f"{label.en}, allowable", f"{label.ja}の制限値")
    sheet.check(label, stress, sheet.step(limit, equation, allowed, STRESS, clause), STRESS, clause)


def _check_bearing(
    given: BearingPlateInput, plate: _Plate, width: float, numbers: tuple[str, str], sheet: Sheet
) -> float:
    if width < plate.width:
        cause = Text("The plate overhangs the concrete", "支圧板がコンクリートからはみ出します")
        frame = given.support == "frame"
        name = (
            "frame_width_mm" if frame else "spacing_mm" if width == given.spacing_mm else "edge_mm"
        )
        raise CalculationError((name, cause))
    of_stress, of_limit = (f"KJS eq. {number}" for number in numbers)
    opening = math.pi / 4 * given.opening_mm**2
    label, equation = Text("Area under the plate", "支圧面積"), "A_b = {L_PL}² − {D_v}² × π / 4"
    area = sheet.step(label, equation, plate.width**2 - opening, "mm²", of_stress)
    stress = 1000 * given.design_force_kn / area
    sheet.step(BEARING, "σ_b = 1000 × {T_d} / {A_b}", stress, STRESS, of_stress)
    allowed = given.concrete_mpa * min(0.5, 0.25 + 0.05 * (width**2 - opening) / area)
    equation = "σ_ba = {f_ck} × min(0.5, 0.25 + 0.05 × ({B}² − {D_v}² × π / 4) / {A_b})"
    _check(BEARING, stress, equation, allowed, of_limit, sheet)
    return stress


def _check_punching(
    given: BearingPlateInput, plate: _Plate, depth: float, edge: float, sheet: Sheet
) -> float:
    spread = min(depth, edge - 0.5 * plate.width)
    stress = sheet.step(
        PUNCHING,
        "τ_cp = 1000 × {T_d} / ({t_c} × (4 × {L_PL} + π × min({t_c}, {S} − 0.5 × {L_PL})))",
        1000 * given.design_force_kn / (depth * (4 * plate.width + math.pi * spread)),
        STRESS,
        "KJS eq. 4.5.11",
    )
    allowed = float(np.interp(given.concrete_mpa, (18, 24, 30), (0.8, 0.9, 1.0)))
    _check(PUNCHING, stress, "τ_a1 = f({f_ck})", allowed, "KJS table 4.5.2", sheet)
    return stress


BEARING_PLATE = Calculation(
    name="bearing-plate",
    title=Text("Bearing plate", "支圧板"),
    clause="KJS 4.1.7, 4.5.3–4.5.5",
    function=bearing_plate,
    example={
        "spec": "EHD5-4H",
        "design_force_kn": 383.8,
        "support": "frame",
        "opening_mm": 131,
        "frame_width_mm": 500,
    },
    words=SUPPORT_WORDS | STEEL_WORDS | STATE_WORDS,
)
