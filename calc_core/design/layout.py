"""The rules for placing anchors (KJS table 4.3.1)."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design.environment import (
    CORROSION,
    ENVIRONMENT_WORDS,
    SUITABLE_HEADS,
    Corrosion,
    Environment,
    EnvironmentInput,
    corrosion_class,
    suitable_heads,
)
from calc_core.design.inputs import SLIP_ANGLE, BondLength, FreeLength, Inclination, Spacing
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

MOST_LOAD_SKEW_DEG = 25

RULES = {
    "spacing": Text("Spacing up to 5 m", "アンカー間隔 5 m以下"),
    "not_level": Text("Inclination outside ±5°", "傾角 ±5°の範囲外"),
    "inclination": Text("Inclination up to 45°", "傾角 45°以下"),
    "combined_angle": Text("Combined angle up to 90°", "合成角 90°以下"),
    "horizontal_angle": Text("Horizontal skew up to 15°", "水平角差 15°以下"),
    "load_angle": Text("Skew from the load up to 25°", "作用荷重方向差 25°以下"),
    "rows": Text("At least 2 rows", "2段以上"),
    "cover": Text("Cover of at least 5 m", "土被り厚 5 m以上"),
    "bond_spacing": Text("Bond zones at least 1.5 m apart", "アンカー体間隔 1.5 m以上"),
    "firm_ground": Text("Bond zone in ground of N ≥ 30", "アンカー体地盤 N値30以上"),
    "margin": Text("At least 1 m into stable ground", "余裕長 1 m以上"),
    "free_length": Text("Free length of at least 4 m", "自由長 4 m以上"),
    "shortest_bond": Text("Bond length of at least 3 m", "アンカー体長 3 m以上"),
    "longest_bond": Text("Bond length up to 10 m", "アンカー体長 10 m以下"),
}
RULE_WORDS = RULES | {
    "ok": Text("OK", "OK"),
    "ng": Text("NG", "NG"),
    "not_checked": Text("Not checked", "未照査"),
}
_CLAUSES = {"combined_angle": "KJS 4.3(2)", "rows": "KJS 4.3(6)"}
_WORKS = {
    "slope": Text("Slope or block wall", "のり面・ブロック積擁壁"),
    "earth_retaining": Text("Earth-retaining wall", "土留め"),
    "structure": Text("Abutment, wall or quay", "一般構造物"),
}


def _optional(en: str, ja: str, unit: str, **limits: float) -> Any:
    return quantity(Text(en, ja), unit, **limits)


BOND_N_VALUE = Text("N value at the bond zone", "アンカー体地盤のN値")
MARGIN = Text("Free length beyond the slip surface", "すべり面からの余裕長")
LoadAngle = Annotated[
    float | None, _optional("Skew from the load", "作用荷重方向差", "°", ge=-90, le=90)
]
HorizontalAngle = Annotated[
    float | None, _optional("Horizontal skew", "水平角差", "°", ge=-90, le=90)
]


class LayoutInput(Record):
    works: Annotated[
        Literal["slope", "earth_retaining", "structure"], labelled(Text("Works", "対象構造物"))
    ] = "slope"
    spacing_m: Spacing
    inclination_deg: Inclination
    free_length_m: FreeLength
    bond_length_m: BondLength
    # A rule whose input is missing is not checked.
    rows: Annotated[int | None, _optional("Number of rows", "段数", "", ge=1, le=1000)] = None
    slip_angle_deg: Annotated[float | None, quantity(SLIP_ANGLE, "°", ge=-90, le=90)] = None
    horizontal_angle_deg: HorizontalAngle = None
    load_angle_deg: LoadAngle = None
    cover_m: Annotated[float | None, _optional("Cover", "土被り厚", "m", ge=0)] = None
    bond_spacing_m: Annotated[
        float | None, _optional("Distance between bond zones", "アンカー体間隔", "m", ge=0)
    ] = None
    bond_n_value: Annotated[float | None, quantity(BOND_N_VALUE, ge=0)] = None
    margin_m: Annotated[float | None, quantity(MARGIN, "m", ge=0)] = None
    environment: EnvironmentInput = Environment()


class LayoutResult(Result):
    rules: Annotated[dict[str, Literal["ok", "ng", "not_checked"]], labelled(Text("Rule", "規定"))]
    corrosion_class: Annotated[Corrosion | None, labelled(CORROSION)]
    suitable_heads: Annotated[list[str], labelled(SUITABLE_HEADS)]


def layout_rules(given: LayoutInput) -> LayoutResult:
    sheet = Sheet(L_f=given.free_length_m, L_A=given.bond_length_m)
    length = given.free_length_m + given.bond_length_m
    sheet.step(Text("Anchor length", "アンカー長"), "L = {L_f} + {L_A}", length, "m", "KJS 1.2(42)")
    verdicts: dict[str, Any] = {}
    for rule, less, more, unit in _comparisons(given):
        if less is None or more is None:
            verdicts[rule] = "not_checked"
        else:
            holds = sheet.check(
                RULES[rule], less, more, unit, _CLAUSES.get(rule, "KJS table 4.3.1")
            )
            verdicts[rule] = "ok" if holds else "ng"
    if skipped := [RULES[rule] for rule, verdict in verdicts.items() if verdict == "not_checked"]:
        message = Text(
            f"Not checked, for want of input: {'; '.join(each.en for each in skipped)}.",
            f"入力がないため未照査：{'、'.join(each.ja for each in skipped)}",
        )
        sheet.warn("rules", message)
    if 5 <= given.inclination_deg < 15:
        message = Text(
            "Under 15°, the tendon may come up with the casing.",
            "傾角15°未満では、ケーシング引上げ時にテンドンが共上りするおそれがあります。",
        )
        sheet.warn("inclination_deg", message)
    if given.load_angle_deg:
        message = Text(
            "The anchors are skewed from the load, so T_d must be raised, as the slope "
            "calculations do. Below T_d of prestress, moving ground may shear the heads "
            "(KJS 4.3(3)).",
            "アンカー軸と作用荷重の方向が異なるため、設計アンカー力の割増が必要です"
            "（のり面の計算では割増済み）。"
            "プレストレスがT_dを下回ると、頭部がせん断破断するおそれがあります（KJS 4.3(3)）。",
        )
        sheet.warn("load_angle_deg", message)
    return LayoutResult(
        rules=verdicts,
        corrosion_class=corrosion_class(given.environment, sheet),
        suitable_heads=suitable_heads(given.environment, sheet),
        **sheet.parts(),
    )


def _comparisons(given: LayoutInput) -> Iterator[tuple[str, float | None, float | None, str]]:
    """Each rule that applies, as a value that must not exceed another."""

    def size(angle: float | None) -> float | None:
        return None if angle is None else abs(angle)

    angle, slip = given.inclination_deg, given.slip_angle_deg
    if given.works == "slope":
        yield "spacing", given.spacing_m, 5, "m"
        yield "rows", 2, given.rows, ""
        yield "combined_angle", None if slip is None else angle + slip, 90, "°"
    yield "not_level", 5, abs(angle), "°"
    if given.works != "structure":
        yield "inclination", abs(angle), 45, "°"
    yield "horizontal_angle", size(given.horizontal_angle_deg), 15, "°"
    yield "load_angle", size(given.load_angle_deg), MOST_LOAD_SKEW_DEG, "°"
    yield "cover", 5, given.cover_m, "m"
    yield "bond_spacing", 1.5, given.bond_spacing_m, "m"
    yield "firm_ground", 30, given.bond_n_value, ""
    yield "margin", 1, given.margin_m, "m"
    yield "free_length", 4, given.free_length_m, "m"
    yield "shortest_bond", 3, given.bond_length_m, "m"
    yield "longest_bond", given.bond_length_m, 10, "m"


LAYOUT_RULES = Calculation(
    name="layout-rules",
    title=Text("Layout rules and surroundings", "アンカー配置と適用環境"),
    clause="KJS table 4.3.1, 4.1.3, table 3.3.1",
    function=layout_rules,
    example={
        "spacing_m": 3,
        "inclination_deg": 44.7,
        "free_length_m": 5,
        "bond_length_m": 6,
        "rows": 4,
        "slip_angle_deg": 20.02,
        "horizontal_angle_deg": 0,
        "load_angle_deg": 0,
        "cover_m": 7,
        "bond_spacing_m": 3,
        "bond_n_value": 100,
        "margin_m": 1,
        "environment": {"coast_distance_m": 20000, "soil_ph": 7, "snow_depth_m": 0.5},
    },
    words=RULE_WORDS | _WORKS | ENVIRONMENT_WORDS,
)
