"""How far to move an anchor's head, and by what means, to reach a target force."""

from typing import Annotated, Any, Literal

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.limits import exceeds, falls_short
from calc_core.maintenance import symbols
from calc_core.maintenance.jack_limit import LIMIT_FORCE
from calc_core.maintenance.stage import DESIGN_FORCE, NUT_LIMIT, TENDON_LIMIT, stage_limits
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.specs import ELASTIC_MODULUS, SpecInput, steel_area
from calc_core.text import Text

MULTI_COUPLER_STUB_MM = 110
SINGLE_COUPLER_STUB_MM = 50

Method = Literal["none", "nut", "nut_and_shim", "release"]
ReleaseTool = Literal["multi_coupler", "single_couplers", "zero_stub"]

METHOD_NAMES: dict[str, Text] = {
    "none": Text("No adjustment", "調整不要"),
    "nut": Text("By the nut", "ナット調整"),
    "nut_and_shim": Text("By the nut and a shim", "ナット調整とシム挿入"),
    "release": Text("Release and lock off again", "アンカー力解放・再定着"),
    "multi_coupler": Text("Multi-coupler", "マルチカプラー"),
    "single_couplers": Text("Single couplers", "シングルカプラー"),
    "zero_stub": Text("Zero-stub method", "ゼロ余長除荷工法"),
}

TARGET = Text("Target force", "目標アンカー力")
TRAVEL = Text("Travel (+ tightens)", "調整長（＋は増調整）")
LIFTING = Text("Load to lift the head", "頭部の持上げに必要な荷重")
SHIM = Text("Shim", "シム厚")
LOWEST = Text("Lowest force by the nut alone", "ナット調整のみでの最小アンカー力")


class RetensionInput(Record):
    spec: SpecInput
    free_length_m: Annotated[float, quantity(Text("Free length", "自由長"), "m", gt=0)]
    current_force_kn: Annotated[
        float, quantity(Text("Present force", "現在のアンカー力"), "kN", ge=0)
    ]
    target_force_kn: Annotated[float | None, quantity(TARGET, "kN", ge=0)] = None
    nut_offset_mm: Annotated[
        float, quantity(Text("Net travel of earlier adjustments", "既往の調整長の累計"), "mm")
    ] = 0
    design_force_kn: Annotated[float | None, quantity(DESIGN_FORCE, "kN", gt=0)] = None
    tendon_stub_mm: Annotated[
        float | None, quantity(Text("Tendon stub", "テンドン余長"), "mm", ge=0)
    ] = None
    jack_limit_kn: Annotated[float | None, quantity(LIMIT_FORCE, "kN", gt=0)] = None


class RetensionResult(Result):
    target_force_kn: Annotated[float, labelled(TARGET, "kN")]
    travel_mm: Annotated[float, labelled(TRAVEL, "mm")]
    method: Annotated[Method | None, labelled(Text("Method", "調整方法"))]
    shim_mm: Annotated[float | None, labelled(SHIM, "mm")] = 0
    lowest_by_nut_kn: Annotated[float | None, labelled(LOWEST, "kN")] = None
    release_tool: Annotated[ReleaseTool | None, labelled(Text("Release tool", "解放方法"))] = None


def retension(given: RetensionInput) -> RetensionResult:
    spec = given.spec
    area = steel_area(spec)
    _refuse_impossible_offset(given)
    sheet = Sheet(
        symbols.RETENSION,
        A=area,
        E=ELASTIC_MODULUS,
        L_f=given.free_length_m,
        P_e=given.current_force_kn,
        T_us=spec.ultimate_kn,
        T_ys=spec.yield_kn,
        s=given.nut_offset_mm,
    )
    target = _target(given, sheet)
    stiffness = sheet.step(
        Text("Stiffness of the free length", "自由長の剛性"),
        "K = {A} × {E} / {L_f}",
        area * ELASTIC_MODULUS / given.free_length_m,
        "kN/mm",
        "KJS eq. 4.8.2",
    )
    travel = (target - given.current_force_kn) / stiffness
    sheet.step(TRAVEL, "ΔL = ({P_t} − {P_e}) / {K}", travel, "mm", "KJS eq. 4.8.2")
    means = _means(given, travel, stiffness, sheet)
    if travel < 0:
        sheet.warn(
            "additional_anchors",
            Text(
                "Before reducing the force, consider whether more anchors are needed (KJS 6.4(6)).",
                "アンカー力を下げる前に、アンカー増設の要否を検討してください（KJS 6.4(6)）。",
            ),
        )
    return RetensionResult(target_force_kn=target, travel_mm=travel, **means, **sheet.parts())


def _refuse_impossible_offset(given: RetensionInput) -> None:
    down = given.spec.nut_travel_down_mm
    if down is not None and exceeds(-given.nut_offset_mm, down):
        cause = Text(
            "The nut can be loosened by {down:g} mm at most", "ナットの減調整限界は{down:g} mmです"
        )
        raise CalculationError(("nut_offset_mm", cause.format(down=down)))


def _target(given: RetensionInput, sheet: Sheet) -> float:
    limits = stage_limits(given.spec)
    design, target, jack = given.design_force_kn, given.target_force_kn, given.jack_limit_kn
    if target is not None:
        sheet.given(P_t=target)
    elif design is not None and jack is not None and falls_short(jack, limits.durability_kn):
        sheet.given(T_d=design, P_M=jack)
        target = sheet.step(
            TARGET, "P_t = ({T_d} + {P_M}) / 2", (design + jack) / 2, "kN", OWN_RULE
        )
    elif design is not None:
        sheet.given(T_d=design)
        middle = (design + limits.durability_kn) / 2
        target = sheet.step(TARGET, "P_t = ({T_d} + 0.70 × {T_us}) / 2", middle, "kN", OWN_RULE)
    else:
        cause = Text("Give this or the design force", "この値か設計アンカー力を入力してください")
        raise CalculationError(("target_force_kn", cause))
    if exceeds(target, min(limits)) or (design is not None and falls_short(target, design)):
        sheet.warn(
            "target_force_kn",
            Text(
                "The target lies outside stage II (T_d to 0.70 T_us).",
                "目標アンカー力がステージII（T_d～0.70 T_us）の範囲外です。",
            ),
        )
    elif design is None and target < given.current_force_kn:
        message = Text(
            "Without the design force, it is unchecked whether the target is too low.",
            "設計アンカー力が未入力のため、目標アンカー力の下限は照査していません。",
        )
        sheet.warn("design_force_kn", message)
    sheet.check(TENDON_LIMIT, target, limits.tendon_kn, "kN", "KJS ref. eq. 1.2")
    if jack is not None:
        sheet.check(LIMIT_FORCE, target, jack, "kN", "KJS table 6.3.4")
    return target


def _means(given: RetensionInput, travel: float, stiffness: float, sheet: Sheet) -> dict[str, Any]:
    limit = stage_limits(given.spec).nut_kn
    force, jack = given.current_force_kn, given.jack_limit_kn
    # The jack must lift the head before the nut will turn.
    lifts = sheet.check(NUT_LIMIT, force, limit, "kN", "KJS 6.3(6)") and (
        jack is None or sheet.check(LIFTING, force, jack, "kN", "KJS 6.4(6), table 6.3.4")
    )
    if not lifts:
        return {"method": "release", "release_tool": "zero_stub"}
    if travel == 0:
        return {"method": "none"}
    if travel > 0:
        return _tightening(given, travel, sheet)
    return _loosening(given, -travel, stiffness, sheet)


def _tightening(given: RetensionInput, travel: float, sheet: Sheet) -> dict[str, Any]:
    if given.spec.nut_travel_up_mm is None:
        return _unknown_nut("nut_travel_up_mm", sheet)
    sheet.given(L_ua=given.spec.nut_travel_up_mm)
    room = sheet.step(
        Text("Nut travel left, upward", "残りの増調整長"),
        "L_u = max(0, {L_ua} − {s})",
        max(0, given.spec.nut_travel_up_mm - given.nut_offset_mm),
        "mm",
        "KJS eq. 4.8.4",
    )
    if not exceeds(travel, room):
        return {"method": "nut"}
    shim = sheet.step(SHIM, "t = {ΔL} − {L_u}", travel - room, "mm", "KJS 4.8(3)")
    return {"method": "nut_and_shim", "shim_mm": shim}


def _loosening(
    given: RetensionInput, distance: float, stiffness: float, sheet: Sheet
) -> dict[str, Any]:
    if given.spec.nut_travel_down_mm is None:
        return _unknown_nut("nut_travel_down_mm", sheet)
    sheet.given(L_da=given.spec.nut_travel_down_mm)
    label = Text("Nut travel left, downward", "残りの減調整長")
    room = given.spec.nut_travel_down_mm + given.nut_offset_mm
    sheet.step(label, "L_d = {L_da} + {s}", room, "mm", "KJS eq. 4.8.3")
    if sheet.check(label, distance, room, "mm", "KJS eq. 4.8.3"):
        return {"method": "nut"}
    means: dict[str, Any] = {"method": "release", "release_tool": _release_tool(given, sheet)}
    if exceeds(room, 0):
        lowest = given.current_force_kn - room * stiffness
        means["lowest_by_nut_kn"] = sheet.step(
            LOWEST, "P_min = {P_e} − {L_d} × {K}", lowest, "kN", "KJS eq. 4.8.3"
        )
    return means


def _release_tool(given: RetensionInput, sheet: Sheet) -> ReleaseTool | None:
    if given.tendon_stub_mm is None:
        sheet.warn(
            "tendon_stub_mm",
            Text(
                "Measure the tendon stub (tendon_stub_mm): it decides the release tool.",
                "解放方法はテンドン余長(tendon_stub_mm)で決まります。余長を測定してください。",
            ),
        )
        return None
    if given.tendon_stub_mm >= MULTI_COUPLER_STUB_MM:
        return "multi_coupler"
    return "single_couplers" if given.tendon_stub_mm >= SINGLE_COUPLER_STUB_MM else "zero_stub"


def _unknown_nut(key: str, sheet: Sheet) -> dict[str, Any]:
    message = Text(
        "The spec has no nut travel ({key}). Ask the maker whether the nut covers this travel.",
        "規格にナットの調整限界({key})がありません。ナットで調整できるかメーカーに確認してください。",
    )
    sheet.warn(key, message.format(key=key))
    return {"method": None, "shim_mm": None}


RETENSION = Calculation(
    name="retension",
    title=Text("Re-tensioning", "アンカー力調整"),
    clause="KJS 4.8, 6.4(6), 6.5",
    function=retension,
    words=METHOD_NAMES,
    example={
        "spec": "EHD5-4H",
        "free_length_m": 7.5,
        "current_force_kn": 330,
        "target_force_kn": 400,
    },
)
