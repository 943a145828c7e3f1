"""The allowable tension of a metal expansion anchor, and its spacing rules."""

import math
from typing import Annotated

from calc_core.concrete import common, symbols
from calc_core.concrete.common import CONE_STRENGTH, refuse_unless
from calc_core.concrete.cones import Bound, Cone
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

WORKMANSHIP = 0.75
MOST_PITCH_MM = 600
LEAST_EDGE_MM, LEAST_END_MM, LEAST_COVER_MM = 40, 100, 30
RULES = "AIJ appendix 5"

ALLOWABLE_CONE = Text("Allowable tension: concrete cone", "許容引張力（コーン状破壊）")
LEAST_PITCH = Text("Least pitch", "ピッチの下限")
MOST_PITCH = Text("Greatest pitch", "ピッチの上限")
LEAST_GAUGE = Text("Least gauge", "ゲージの下限")
LEAST_EDGE = Text("Least edge distance", "へりあきの下限")
LEAST_END = Text("Least end distance", "はしあきの下限")
LEAST_COVER = Text("Least cover", "かぶり厚さの下限")


class ExpansionInput(Record):
    embedment_mm: common.Embedment
    body_diameter_mm: common.BodyDiameter
    steel_area_mm2: common.SteelArea
    steel_yield_mpa: common.SteelYield
    concrete_mpa: common.Concrete
    duration: common.Duration
    tension_n: common.AppliedTension = None
    pitch_mm: Annotated[float | None, quantity(Text("Pitch", "ピッチ"), "mm", gt=0)] = None
    gauge_mm: Annotated[float | None, quantity(Text("Gauge", "ゲージ"), "mm", gt=0)] = None
    edge_mm: Annotated[float | None, quantity(common.EDGE, "mm", gt=0)] = None
    end_mm: Annotated[float | None, quantity(Text("End distance", "はしあき寸法"), "mm", gt=0)] = (
        None
    )
    cover_mm: Annotated[float | None, quantity(Text("Cover", "かぶり厚さ"), "mm", ge=0)] = None


class ExpansionResult(Result):
    cone_area_mm2: Annotated[float, labelled(common.CONE_AREA, "mm²")]
    steel_tension_n: Annotated[float, labelled(common.ALLOWABLE_STEEL, "N")]
    cone_tension_n: Annotated[float, labelled(ALLOWABLE_CONE, "N")]
    allowable_tension_n: Annotated[float, labelled(common.ALLOWABLE_TENSION, "N")]
    min_pitch_mm: Annotated[float, labelled(LEAST_PITCH, "mm")]
    max_pitch_mm: Annotated[float, labelled(MOST_PITCH, "mm")] = MOST_PITCH_MM
    min_gauge_mm: Annotated[float, labelled(LEAST_GAUGE, "mm")]
    min_edge_mm: Annotated[float, labelled(LEAST_EDGE, "mm")] = LEAST_EDGE_MM
    min_end_mm: Annotated[float, labelled(LEAST_END, "mm")] = LEAST_END_MM
    min_cover_mm: Annotated[float, labelled(LEAST_COVER, "mm")] = LEAST_COVER_MM


def expansion(given: ExpansionInput) -> ExpansionResult:
    sheet = Sheet(
        symbols.AIJ,
        l_e=given.embedment_mm,
        D=given.body_diameter_mm,
        a=given.steel_area_mm2,
        σ_y=given.steel_yield_mpa,
        F_c=given.concrete_mpa,
    )
    for_steel, for_concrete = common.aij_factors(sheet, given.duration, "AIJ table A-1")
    area = _cone_area(given, sheet)
    steel = for_steel * given.steel_yield_mpa * given.steel_area_mm2
    sheet.step(common.ALLOWABLE_STEEL, "p_a1 = {φ_1} × {σ_y} × {a}", steel, "N", "AIJ eq. A-5.1")
    cone = sheet.step(
        ALLOWABLE_CONE,
        f"p_a2 = {{φ_2}} × {WORKMANSHIP} × {CONE_STRENGTH} × √{{F_c}} × {{A_c}}",
        for_concrete * WORKMANSHIP * CONE_STRENGTH * math.sqrt(given.concrete_mpa) * area,
        "N",
        "AIJ eq. A-5.2",
    )
    allowable = min(steel, cone)
    sheet.step(common.ALLOWABLE_TENSION, "p_a = min({p_a1}, {p_a2})", allowable, "N", RULES)
    if given.tension_n is not None:
        sheet.check(common.TENSION, given.tension_n, allowable, "N", RULES)
    pitch, gauge = _check_spacing(given, sheet)
    _warn_of_concrete(given, sheet)
    _warn_of_open_sides(given, sheet)
    return ExpansionResult(
        cone_area_mm2=area,
        steel_tension_n=steel,
        cone_tension_n=cone,
        allowable_tension_n=allowable,
        min_pitch_mm=pitch,
        min_gauge_mm=gauge,
        **sheet.parts(),
    )


def _cone_area(given: ExpansionInput, sheet: Sheet) -> float:
    """The worst anchor of a row: a neighbour on one side, the nearer of end and neighbour on the
    other, the edge before it and the next row behind."""
    along, across = _bound(given, "pitch_mm"), _bound(given, "gauge_mm")
    behind = filter(None, (along, _bound(given, "end_mm")))
    nearer = min(behind, key=lambda each: each.distance, default=None)
    bounds = (along, across, nearer, _bound(given, "edge_mm"))
    cone = Cone(given.embedment_mm, given.body_diameter_mm, bounds)
    sheet.draw(cone.drawing())
    formula = "A_c = π × {l_e} × ({l_e} + {D})"
    if cone.lost_area:
        cut = Text("Area beyond edges and neighbours", "へり・はし・隣接アンカーによる欠損面積")
        sheet.given(A_0=cone.whole_area, A_in=cone.whole_area - cone.lost_area)
        sheet.step(cut, "A_g = {A_0} − {A_in}", cone.lost_area, "mm²", OWN_RULE)
        formula += " − {A_g}"
    area = cone.whole_area - cone.lost_area
    return sheet.step(common.CONE_AREA, formula, area, "mm²", "AIJ figure A-1")


def _bound(given: ExpansionInput, name: str) -> Bound | None:
    if (length := getattr(given, name)) is None:
        return None
    is_edge = name in ("edge_mm", "end_mm")
    distance = length if is_edge else length / 2
    cause = Text("Leaves no room for the anchor's body", "アンカー本体が収まりません")
    refuse_unless(distance > given.body_diameter_mm / 2, name, cause)
    return Bound(distance, is_edge)


def _check_spacing(given: ExpansionInput, sheet: Sheet) -> tuple[float, float]:
    pitch = sheet.step(LEAST_PITCH, "p_min = 7.5 × {D}", 7.5 * given.body_diameter_mm, "mm", RULES)
    gauge = sheet.step(LEAST_GAUGE, "g_min = 5 × {D}", 5 * given.body_diameter_mm, "mm", RULES)
    for label, lesser, greater in (
        (LEAST_PITCH, pitch, given.pitch_mm),
        (MOST_PITCH, given.pitch_mm, MOST_PITCH_MM),
        (LEAST_GAUGE, gauge, given.gauge_mm),
        (LEAST_EDGE, LEAST_EDGE_MM, given.edge_mm),
        (LEAST_END, LEAST_END_MM, given.end_mm),
        (LEAST_COVER, LEAST_COVER_MM, given.cover_mm),
    ):
        if lesser is not None and greater is not None:
            sheet.check(label, lesser, greater, "mm", RULES)
    return pitch, gauge


def _warn_of_concrete(given: ExpansionInput, sheet: Sheet) -> None:
    common.warn_of_concrete(sheet, given.concrete_mpa, 18, 48)
    if exceeds(given.concrete_mpa, 30):
        message = Text(
            "The strength counts in full. Anchor Bird's note, with the same formula, counts no "
            "more than 30 N/mm²: see whether your anchor has such a limit.",
            "コンクリート強度をそのまま用いています。同じ式によるアンカーバードの資料は30 N/mm²を"
            "上限としています。使用する製品の上限を確認してください。",
        )
        sheet.warn("concrete_mpa", message)


def _warn_of_open_sides(given: ExpansionInput, sheet: Sheet) -> None:
    if given.edge_mm is None or given.pitch_mm is None:
        message = Text(
            "An edge or neighbour whose distance is not given is taken to be clear of the cone, "
            "and its spacing rule is not checked.",
            "距離が未入力のへり・隣接アンカーはコーンにかからないものとし、"
            "その配置規定は照査していません。",
        )
        sheet.warn("edge_mm" if given.edge_mm is None else "pitch_mm", message)


EXPANSION = Calculation(
    name="aij-expansion",
    title=Text("Expansion anchor (AIJ)", "金属拡張アンカーの許容引張力（建築学会）"),
    clause="AIJ eq. A-5.1, A-5.2",
    function=expansion,
    example={
        "embedment_mm": 50,
        "body_diameter_mm": 16.8,
        "steel_area_mm2": 68.4,
        "steel_yield_mpa": 235,
        "concrete_mpa": 21,
        "duration": "short",
        "tension_n": 5000,
        "pitch_mm": 130,
        "edge_mm": 45,
    },
    words=common.DURATIONS,
)
