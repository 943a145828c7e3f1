"""A metal expansion or undercut anchor under tension and shear, by partial factors."""

import math
from typing import Annotated, Literal

from calc_core.concrete import common, symbols
from calc_core.concrete.common import CONE_STRENGTH, refuse_unless
from calc_core.concrete.cones import Bound, Cone
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.limits import falls_short
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

# Table 4.1: γ_c and γ_s on the materials, γ_b on the member.
CONCRETE_MATERIAL, CONCRETE_MEMBER = 1.3, 1.6
STEEL_MATERIAL, STEEL_MEMBER = 1.1, 1.1
DURATION_FACTOR = {"long": 0.5, "short": 1.0}
MOST_BEARING_MPA = 900

WORDS = {
    "expansion": Text("Metal expansion anchor", "金属拡張アンカー"),
    "undercut": Text("Metal undercut anchor", "金属拡底アンカー"),
    **common.DURATIONS,
}
TENSION_RATIO = Text("Ratio in tension", "軸引張力の照査値")
SHEAR_RATIO = Text("Ratio in shear", "せん断力の照査値")
COMBINED_RATIO = Text("Combined ratio", "組合せの照査値")
ALL_MET = Text("Every check is met", "すべての照査を満たす")
IMPORTANCE = Text("Importance factor γ_i", "影響度係数 γ_i")
IMPORTANCES = (
    (Text("Main anchors, hung for long", "メイン部分（長期間の吊下げ）"), 1.2),
    (Text("Backup system", "バックアップシステム"), 1.0),
)


class Fastener(Record):
    kind: Annotated[Literal["expansion", "undercut"], labelled(Text("Kind", "アンカーの種類"))]
    embedment_mm: Annotated[
        float,
        quantity(
            Text("Embedment (undercut: effective)", "埋込み長さ（拡底は有効長さ）"), "mm", gt=0
        ),
    ]
    body_diameter_mm: Annotated[
        float,
        quantity(
            Text("Body diameter (undercut: widened)", "本体の直径（拡底は拡径部）"), "mm", gt=0
        ),
    ]
    pitch_mm: Annotated[float, quantity(Text("Pitch", "アンカーピッチ"), "mm", gt=0)]
    neighbours: Annotated[
        int,
        quantity(Text("Neighbours in its row (1 or 2)", "列内で隣り合う本数（1か2）"), ge=1, le=2),
    ] = 1
    bolt_diameter_mm: Annotated[
        float | None, quantity(Text("Bolt diameter", "接合筋の呼び径"), "mm", gt=0)
    ] = None
    steel_area_mm2: common.SteelArea
    steel_yield_mpa: common.SteelYield
    importance: Annotated[float, quantity(IMPORTANCE, table=IMPORTANCES, ge=1)]


class AnchorInput(Fastener):
    concrete_mpa: common.Concrete
    tension_n: Annotated[float, quantity(common.TENSION, "N", ge=0)]
    shear_n: Annotated[float, quantity(common.SHEAR, "N", ge=0)]
    duration: common.Duration


class AnchorResult(Result):
    cone_area_mm2: Annotated[float, labelled(common.CONE_AREA, "mm²")]
    steel_tension_n: Annotated[float, labelled(common.STEEL_TENSION, "N")]
    cone_tension_n: Annotated[float, labelled(common.CONE_TENSION, "N")]
    steel_shear_n: Annotated[float, labelled(common.STEEL_SHEAR, "N")]
    bearing_shear_n: Annotated[float, labelled(common.BEARING_SHEAR, "N")]
    tension_ratio: Annotated[float, labelled(TENSION_RATIO)]
    shear_ratio: Annotated[float, labelled(SHEAR_RATIO)]
    combined_ratio: Annotated[float, labelled(COMBINED_RATIO)]
    in_scope: Annotated[bool, labelled(Text("Within the method's scope", "適用範囲内"))]
    ok: Annotated[bool, labelled(ALL_MET)]


def anchor(given: AnchorInput) -> AnchorResult:
    sheet = Sheet(
        symbols.JSCE_ANCHOR,
        l=given.embedment_mm,
        D_a=given.body_diameter_mm,
        p=given.pitch_mm,
        m=given.neighbours,
        a_s=given.steel_area_mm2,
        f_ys=given.steel_yield_mpa,
        f_ck=given.concrete_mpa,
        T_D=given.tension_n,
        V_D=given.shear_n,
        γ_i=given.importance,
        K_t=DURATION_FACTOR[given.duration],
    )
    area = _cone_area(given, sheet)
    steel_tension, cone, steel_shear, bearing = _capacities(given, area, sheet)
    tension, shear = min(steel_tension, cone), min(steel_shear, bearing)
    pull, push = given.importance * given.tension_n, given.importance * given.shear_n
    pulled, pushed = pull / tension, push / shear
    clause = "JSCE eq. 2.9.1"
    sheet.step(TENSION_RATIO, "r_T = {γ_i} × {T_D} / min({T_yd}, {T_cd})", pulled, "", clause)
    sheet.step(SHEAR_RATIO, "r_V = {γ_i} × {V_D} / min({V_yd}, {V_cd})", pushed, "", clause)
    sheet.step(COMBINED_RATIO, "r_TV = {r_T} + {r_V}", pulled + pushed, "", "JSCE eq. 2.11.10")
    sheet.check(Text("Tension", "軸引張力"), pull, tension, "N", clause)
    sheet.check(Text("Shear", "せん断力"), push, shear, "N", clause)
    together = Text("Tension with shear", "軸引張力とせん断力の組合せ")
    holds = sheet.check(together, pulled + pushed, 1, "", "JSCE eq. 2.11.10")
    in_scope = _check_scope(given, sheet)
    _warn_of_kind(given, sheet)
    return AnchorResult(
        cone_area_mm2=area,
        steel_tension_n=steel_tension,
        cone_tension_n=cone,
        steel_shear_n=steel_shear,
        bearing_shear_n=bearing,
        tension_ratio=pulled,
        shear_ratio=pushed,
        combined_ratio=pulled + pushed,
        in_scope=in_scope,
        ok=holds and in_scope,
        **sheet.parts(),
    )


def _cone_area(given: AnchorInput, sheet: Sheet) -> float:
    body, length, label = given.body_diameter_mm, given.embedment_mm, common.EFFECTIVE_EMBEDMENT
    wider = Text("Must exceed the body diameter", "アンカー本体の直径より大きくしてください")
    refuse_unless(given.pitch_mm > body, "pitch_mm", wider)
    if given.kind == "expansion":
        refuse_unless(length > body, "embedment_mm", wider)
        length = sheet.step(label, "l_e = {l} − {D_a}", length - body, "mm", "JSCE eq. 2.6.1")
    else:
        sheet.step(label, "l_e = {l}", length, "mm", "JSCE eq. 2.6.2")
    halfway = Bound(given.pitch_mm / 2)
    cone = Cone(length, body, (halfway, None, halfway if given.neighbours == 2 else None, None))
    sheet.draw(cone.drawing())
    formula, clause = "A_c = π × {l_e} × ({l_e} + {D_a})", "JSCE eq. 2.6.5"
    if cone.lost_area:
        radius = Text("Radius of the cone", "コーンの半径")
        sheet.step(radius, "r = {l_e} + {D_a} / 2", cone.radius, "mm", "JSCE figure 4.4")
        sheet.step(
            Text("Area shared with a neighbour", "重複する水平投影面積"),
            "A_g = 2 × {r}² × cos⁻¹({p} / (2 × {r})) − {p} / 2 × √(4 × {r}² − {p}²)",
            2 * cone.lost_area / given.neighbours,
            "mm²",
            "JSCE figure 4.4",
        )
        formula += " − {m} × {A_g} / 2"
        clause = "JSCE 6.1(2)" if given.neighbours == 1 else OWN_RULE
    return sheet.step(common.CONE_AREA, formula, cone.whole_area - cone.lost_area, "mm²", clause)


def _design_strengths(given: AnchorInput, sheet: Sheet) -> tuple[float, float, float]:
    return (
        sheet.step(
            Text("Design yield strength", "設計引張降伏強度"),
            f"f_ysd = {{f_ys}} / {STEEL_MATERIAL}",
            given.steel_yield_mpa / STEEL_MATERIAL,
            "N/mm²",
            "JSCE 5",
        ),
        sheet.step(
            Text("Design compressive strength", "設計圧縮強度"),
            f"f_cd = {{f_ck}} / {CONCRETE_MATERIAL}",
            given.concrete_mpa / CONCRETE_MATERIAL,
            "N/mm²",
            "JSCE 4",
        ),
        sheet.step(
            Text("Modulus of the concrete", "コンクリートのヤング係数"),
            "E_c = (2.2 + ({f_ck} − 18) / 20) × 10⁴",
            (2.2 + (given.concrete_mpa - 18) / 20) * 1e4,
            "N/mm²",
            "JSCE 4",
        ),
    )


def _capacities(given: AnchorInput, area: float, sheet: Sheet) -> tuple[float, float, float, float]:
    steel, concrete, modulus = _design_strengths(given, sheet)
    lasting, bolt = DURATION_FACTOR[given.duration], given.steel_area_mm2
    bearing = min(math.sqrt(modulus * concrete), MOST_BEARING_MPA)
    return (
        sheet.step(
            common.STEEL_TENSION,
            f"T_yd = {{K_t}} × {{a_s}} × {{f_ysd}} / {STEEL_MEMBER}",
            lasting * bolt * steel / STEEL_MEMBER,
            "N",
            "JSCE eq. 2.11.1–2.11.2",
        ),
        sheet.step(
            common.CONE_TENSION,
            f"T_cd = {{K_t}} × {CONE_STRENGTH} × {{A_c}} × √{{f_cd}} / {CONCRETE_MEMBER}",
            lasting * CONE_STRENGTH * area * math.sqrt(concrete) / CONCRETE_MEMBER,
            "N",
            "JSCE eq. 2.11.4",
        ),
        sheet.step(
            common.STEEL_SHEAR,
            f"V_yd = {{K_t}} × {{a_s}} × {{f_ysd}} / √3 / {STEEL_MEMBER}",
            lasting * bolt * steel / math.sqrt(3) / STEEL_MEMBER,
            "N",
            "JSCE eq. 2.11.6–2.11.7",
        ),
        sheet.step(
            common.BEARING_SHEAR,
            f"V_cd = {{K_t}} × 0.3 × {{a_s}} × min(√({{E_c}} × {{f_cd}}), {MOST_BEARING_MPA})"
            f" / {CONCRETE_MEMBER}",
            lasting * 0.3 * bolt * bearing / CONCRETE_MEMBER,
            "N",
            "JSCE eq. 2.11.9",
        ),
    )


def _check_scope(given: AnchorInput, sheet: Sheet) -> bool:
    concrete = Text("Least concrete strength", "コンクリート強度の下限")
    embedment = Text("Least embedment", "埋込み長さの下限")
    rules = [
        ("concrete_mpa", concrete, 18.0, given.concrete_mpa, "N/mm²", "JSCE 7(6)"),
        ("embedment_mm", embedment, 30.0, given.embedment_mm, "mm", "JSCE 7(8)"),
    ]
    thickest = Text("Greatest bolt diameter", "ボルト径の上限")
    pitch = Text("Least pitch, 5 d_a", "ピッチの下限 5 d_a")
    if bolt := given.bolt_diameter_mm:
        thinnest = Text("Least bolt diameter", "ボルト径の下限")
        rules += [
            ("bolt_diameter_mm", thinnest, 8, bolt, "mm", "JSCE 7(7)"),
            ("bolt_diameter_mm", thickest, bolt, 25, "mm", "JSCE 7(7)"),
            ("pitch_mm", pitch, 5 * bolt, given.pitch_mm, "mm", "JSCE 6.1(1)"),
        ]
    else:
        # No bolt is thinner than the circle of its steel area.
        least = math.sqrt(4 * given.steel_area_mm2 / math.pi)
        rules += [
            ("steel_area_mm2", thickest, least, 25, "mm", OWN_RULE),
            ("pitch_mm", pitch, 5 * least, given.pitch_mm, "mm", OWN_RULE),
        ]
        message = Text(
            "Without the bolt diameter, its range (8 to 25 mm) and the least pitch are checked "
            "only by the steel area, which gives too small a diameter.",
            "接合筋の呼び径が未入力のため、径の範囲（8〜25 mm）と最小ピッチは、"
            "断面積から求めた小さめの径でのみ照査しています。",
        )
        sheet.warn("bolt_diameter_mm", message)
    broken = [rule[:2] for rule in rules if not sheet.check(*rule[1:])]
    for name, label in broken:
        sheet.warn(
            name, Text(f"Outside the method's scope: {label.en}.", f"適用範囲外です：{label.ja}")
        )
    return not broken


def _warn_of_kind(given: AnchorInput, sheet: Sheet) -> None:
    if given.kind == "undercut":
        message = Text(
            "The factors are those of the example's expansion anchor. Its capacities for an "
            "undercut anchor have not been compared.",
            "係数は設計例の金属拡張アンカーの値です。金属拡底アンカーの耐力は設計例と未照合です。",
        )
        sheet.warn("kind", message)
    elif falls_short(given.embedment_mm, 3 * given.body_diameter_mm):
        message = Text(
            "The embedment is under 3 D_a, which the example asks of its main anchors.",
            "埋込み長さが、設計例でメイン部分に求めている 3 D_a を下回っています。",
        )
        sheet.warn("embedment_mm", message)


FASTENER_EXAMPLE = {
    "kind": "expansion",
    "embedment_mm": 85,
    "body_diameter_mm": 27.2,
    "pitch_mm": 250,
    "bolt_diameter_mm": 20,
    "steel_area_mm2": 245,
    "steel_yield_mpa": 235,
    "importance": 1.2,
}

ANCHOR = Calculation(
    name="jsce-anchor",
    title=Text("Expansion or undercut anchor (JSCE)", "金属拡張・拡底アンカーの照査（土木学会）"),
    clause="JSCE 3–7, 11, 12.2",
    function=anchor,
    example=FASTENER_EXAMPLE
    | {"concrete_mpa": 18, "tension_n": 3517, "shear_n": 642, "duration": "long"},
    words=WORDS,
)
