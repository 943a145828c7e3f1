"""The allowable tension and shear of a bonded anchor."""

import math
from typing import Annotated, Literal

from pydantic import Field

from calc_core.concrete import common, symbols
from calc_core.concrete.common import CONE_STRENGTH, refuse_unless
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.limits import exceeds, falls_short
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet, figure
from calc_core.text import Text

# Table 5, at F_c = 21 N/mm² in normal concrete.
BOND_MPA = {"organic_capsule": 10, "inorganic_capsule": 5, "organic_injected": 7}
LIGHTWEIGHT_SHARE = 0.8
UNCHECKED = "not checked against the book"

BOND_LENGTH = Text("Bonded length l_ce", "算定用埋込み長さ l_ce")
EDGE_FACTOR = Text("Product of the edge factors", "へりあきによる低減係数の積")
SHEAR_STRENGTH = Text("Shear strength of the steel", "鋼材のせん断強度")
BEARING_STRENGTH = Text("Bearing strength of the concrete", "コンクリートの支圧強度")
ALLOWABLE_BOND = Text("Allowable tension: bond", "許容引張力（付着）")
STEEL_SHEAR = Text("Allowable shear: steel", "許容せん断力（鋼材）")
BEARING_SHEAR = Text("Allowable shear: bearing", "許容せん断力（支圧）")
CONE_SHEAR = Text("Allowable shear: side cone", "許容せん断力（コーン状破壊）")
ALLOWABLE_SHEAR = Text("Allowable shear", "許容せん断力")
SHEAR_EMBEDMENT = Text("Embedment for short-term shear", "短期せん断力に必要な埋込み長さ")


class Overrides(Record):
    """In place of the four definitions that the digest leaves out."""

    bond_length_mm: Annotated[float | None, quantity(BOND_LENGTH, "mm", gt=0)] = None
    edge_factor: Annotated[float | None, quantity(EDGE_FACTOR, gt=0, le=1)] = None
    steel_shear_mpa: Annotated[float | None, quantity(SHEAR_STRENGTH, "N/mm²", gt=0)] = None
    bearing_mpa: Annotated[float | None, quantity(BEARING_STRENGTH, "N/mm²", gt=0)] = None


class BondedInput(Record):
    adhesive: Annotated[
        Literal["organic_capsule", "inorganic_capsule", "organic_injected"],
        labelled(Text("Adhesive", "接着剤")),
    ]
    diameter_mm: Annotated[float, quantity(Text("Bolt diameter", "アンカーボルトの径"), "mm", gt=0)]
    embedment_mm: common.Embedment
    steel_area_mm2: common.SteelArea
    steel_yield_mpa: common.SteelYield
    concrete_mpa: common.Concrete
    lightweight: Annotated[
        bool, labelled(Text("Lightweight concrete", "軽量コンクリート"), strict=True)
    ] = False
    duration: common.Duration
    edges_mm: Annotated[
        list[Annotated[float, Field(gt=0, strict=True)]],
        labelled(Text("Edge distances or half pitches", "へりあき寸法・ピッチの1/2"), "mm"),
    ]
    shear_edge_mm: Annotated[
        float | None,
        quantity(Text("Edge in the line of shear", "せん断方向のへりあき"), "mm", gt=0),
    ] = None
    tension_n: common.AppliedTension = None
    shear_n: Annotated[float | None, quantity(common.SHEAR, "N", ge=0)] = None
    overrides: Annotated[
        Overrides, labelled(Text("Values from the book itself", "原本に基づく値の指定"))
    ] = Overrides()


class BondedResult(Result):
    steel_tension_n: Annotated[float, labelled(common.ALLOWABLE_STEEL, "N")]
    bond_tension_n: Annotated[float, labelled(ALLOWABLE_BOND, "N")]
    allowable_tension_n: Annotated[float, labelled(common.ALLOWABLE_TENSION, "N")]
    steel_shear_n: Annotated[float, labelled(STEEL_SHEAR, "N")]
    bearing_shear_n: Annotated[float, labelled(BEARING_SHEAR, "N")]
    cone_shear_n: Annotated[float | None, labelled(CONE_SHEAR, "N")]
    allowable_shear_n: Annotated[float, labelled(ALLOWABLE_SHEAR, "N")]
    embedment_for_shear_mm: Annotated[float, labelled(SHEAR_EMBEDMENT, "mm")]


def bonded(given: BondedInput) -> BondedResult:
    sheet = Sheet(
        symbols.AIJ,
        d_a=given.diameter_mm,
        l_e=given.embedment_mm,
        a=given.steel_area_mm2,
        σ_y=given.steel_yield_mpa,
        F_c=given.concrete_mpa,
    )
    for_steel, for_concrete = common.aij_factors(sheet, given.duration, "AIJ table 4")
    steel = for_steel * given.steel_yield_mpa * given.steel_area_mm2
    sheet.step(common.ALLOWABLE_STEEL, "p_a1 = {φ_1} × {σ_y} × {a}", steel, "N", "AIJ eq. 20")
    strength, length = _bond_strength(given, sheet), _bond_length(given, sheet)
    # Table 4 gives φ_3 the values of φ_2.
    sheet.given(φ_3=for_concrete)
    bond = for_concrete * strength * math.pi * given.diameter_mm * length
    sheet.step(ALLOWABLE_BOND, "p_a3 = {φ_3} × {τ_a} × π × {d_a} × {l_ce}", bond, "N", "AIJ eq. 21")
    tension = min(steel, bond)
    sheet.step(common.ALLOWABLE_TENSION, "p_a = min({p_a1}, {p_a3})", tension, "N", "AIJ 4.5.1")
    by_steel, by_bearing = _shear_at_the_bolt(given, for_steel, for_concrete, sheet)
    by_cone = _shear_at_the_edge(given, for_concrete, sheet)
    shear = sheet.step(
        ALLOWABLE_SHEAR,
        "q_a = min({q_a1}, {q_a2}" + (")" if by_cone is None else ", {q_a3})"),
        min(by_steel, by_bearing, math.inf if by_cone is None else by_cone),
        "N",
        "AIJ 4.5.2",
    )
    needed = given.steel_yield_mpa * given.diameter_mm / (4 * strength)
    sheet.step(SHEAR_EMBEDMENT, "l_q = {σ_y} × {d_a} / (4 × {τ_a})", needed, "mm", "AIJ eq. 27")
    _check(given, tension, shear, needed, sheet)
    _warn(given, sheet)
    return BondedResult(
        steel_tension_n=steel,
        bond_tension_n=bond,
        allowable_tension_n=tension,
        steel_shear_n=by_steel,
        bearing_shear_n=by_bearing,
        cone_shear_n=by_cone,
        allowable_shear_n=shear,
        embedment_for_shear_mm=needed,
        **sheet.parts(),
    )


def _overridden(sheet: Sheet, label: Text, symbol: str, value: float, unit: str) -> float:
    return sheet.step(label, f"{symbol} = {figure(value)}", value, unit, "as given")


def _bond_strength(given: BondedInput, sheet: Sheet) -> float:
    basic = BOND_MPA[given.adhesive] * (LIGHTWEIGHT_SHARE if given.lightweight else 1)
    mean = sheet.step(
        Text("Basic mean bond strength", "基本平均付着強度"),
        f"τ_bavg = {figure(basic)} × √({{F_c}} / 21)",
        basic * math.sqrt(given.concrete_mpa / 21),
        "N/mm²",
        "AIJ table 5",
    )
    strength = mean * _edge_factor(given, sheet)
    label = Text("Bond strength", "付着強度")
    return sheet.step(label, "τ_a = {α} × {τ_bavg}", strength, "N/mm²", "AIJ eq. 22")


def _edge_factor(given: BondedInput, sheet: Sheet) -> float:
    cause = Text("Leaves no room for the bolt", "アンカーボルトが収まりません")
    for position, edge in enumerate(given.edges_mm):
        refuse_unless(edge > given.diameter_mm / 2, f"edges_mm.{position}", cause)
    if given.overrides.edge_factor:
        return _overridden(sheet, EDGE_FACTOR, "α", given.overrides.edge_factor, "")
    reach, factors = min(given.embedment_mm, 10 * given.diameter_mm), {}
    for n, edge in enumerate(sorted(given.edges_mm)[:3], 1):
        sheet.given(c=edge)
        factors[f"{{α_{n}}}"] = sheet.step(
            Text(f"Factor for edge {n}", f"へりあき{n}の低減係数"),
            f"α_{n} = 0.5 × min(1, {{c}} / min({{l_e}}, 10 × {{d_a}})) + 0.5",
            0.5 * min(1, edge / reach) + 0.5,
            "",
            UNCHECKED,
        )
    equation = f"α = {' × '.join(factors) or 1}"
    return sheet.step(EDGE_FACTOR, equation, math.prod(factors.values()), "", UNCHECKED)


def _bond_length(given: BondedInput, sheet: Sheet) -> float:
    if length := given.overrides.bond_length_mm:
        cause = Text("Longer than the embedment", "有効埋込み長さを超えています")
        refuse_unless(not exceeds(length, given.embedment_mm), "overrides.bond_length_mm", cause)
        return _overridden(sheet, BOND_LENGTH, "l_ce", length, "mm")
    length = given.embedment_mm - 2 * given.diameter_mm
    cause = Text("Must exceed twice the bolt diameter", "ボルト径の2倍より大きくしてください")
    refuse_unless(length > 0, "embedment_mm", cause)
    return sheet.step(BOND_LENGTH, "l_ce = {l_e} − 2 × {d_a}", length, "mm", UNCHECKED)


def _shear_at_the_bolt(
    given: BondedInput, for_steel: float, for_concrete: float, sheet: Sheet
) -> tuple[float, float]:
    if strength := given.overrides.steel_shear_mpa:
        _overridden(sheet, SHEAR_STRENGTH, "σ_qs", strength, "N/mm²")
    else:
        strength = 0.7 * given.steel_yield_mpa
        sheet.step(SHEAR_STRENGTH, "σ_qs = 0.7 × {σ_y}", strength, "N/mm²", UNCHECKED)
    steel = for_steel * strength * given.steel_area_mm2
    sheet.step(STEEL_SHEAR, "q_a1 = {φ_1} × {σ_qs} × {a}", steel, "N", "AIJ eq. 24")
    bearing = for_concrete * _bearing_strength(given, sheet) * given.steel_area_mm2
    sheet.step(BEARING_SHEAR, "q_a2 = {φ_2} × {σ_qc} × {a}", bearing, "N", "AIJ eq. 25")
    return steel, bearing


def _bearing_strength(given: BondedInput, sheet: Sheet) -> float:
    if given.overrides.bearing_mpa:
        return _overridden(sheet, BEARING_STRENGTH, "σ_qc", given.overrides.bearing_mpa, "N/mm²")
    # In kN/m³; for lightweight concrete the lighter kind, which gives the lower modulus.
    unit_weight = 17 if given.lightweight else 23
    modulus = sheet.step(
        Text("Modulus of the concrete", "コンクリートのヤング係数"),
        f"E_c = 33,500 × ({unit_weight} / 24)² × ({{F_c}} / 60)^(1/3)",
        33_500 * (unit_weight / 24) ** 2 * (given.concrete_mpa / 60) ** (1 / 3),
        "N/mm²",
        UNCHECKED,
    )
    strength = 0.5 * math.sqrt(given.concrete_mpa * modulus)
    equation = "σ_qc = 0.5 × √({F_c} × {E_c})"
    return sheet.step(BEARING_STRENGTH, equation, strength, "N/mm²", UNCHECKED)


def _shear_at_the_edge(given: BondedInput, for_concrete: float, sheet: Sheet) -> float | None:
    """Where the line of shear is not given, it is taken to point at the nearest edge."""
    if given.shear_edge_mm:
        edge = given.shear_edge_mm
        sheet.given(c=edge)
    elif given.edges_mm:
        equation = f"c = min({'; '.join(map(figure, given.edges_mm))})"
        label = Text("Nearest edge, for shear", "せん断に用いる最小のへりあき")
        edge = sheet.step(label, equation, min(given.edges_mm), "mm", OWN_RULE)
    else:
        return None
    return sheet.step(
        CONE_SHEAR,
        f"q_a3 = {{φ_2}} × {CONE_STRENGTH} × √{{F_c}} × 0.5 × π × {{c}}²",
        for_concrete * CONE_STRENGTH * math.sqrt(given.concrete_mpa) * 0.5 * math.pi * edge**2,
        "N",
        "AIJ eq. 26",
    )


def _check(given: BondedInput, tension: float, shear: float, needed: float, sheet: Sheet) -> None:
    if given.tension_n is not None:
        sheet.check(common.TENSION, given.tension_n, tension, "N", "AIJ 4.5.1")
    if given.shear_n is not None:
        sheet.check(common.SHEAR, given.shear_n, shear, "N", "AIJ 4.5.2")
    if given.duration == "short" and given.shear_n:
        sheet.check(SHEAR_EMBEDMENT, needed, given.embedment_mm, "mm", "AIJ eq. 27")
    if given.duration == "short" and falls_short(given.embedment_mm, needed):
        message = Text(
            "The embedment is too short for the short-term allowable shear to hold (eq. 27).",
            "埋込み長さが不足しており、短期許容せん断力は確保されません（式27）。",
        )
        sheet.warn("embedment_mm", message)


def _warn(given: BondedInput, sheet: Sheet) -> None:
    common.warn_of_concrete(sheet, given.concrete_mpa, 18, 48)
    if None in dict(given.overrides).values():
        message = Text(
            "The digest omits l_ce, the edge factors, the steel's shear strength and the bearing "
            "strength. The steps so marked have not been checked against the book; you can "
            "override each.",
            "要約資料には l_ce、へりあきの低減係数、鋼材のせん断強度、支圧強度の定義がありません。"
            "「原本未照合」の項目は原本で確認していません。それぞれ値を指定できます。",
        )
        sheet.warn("overrides", message)
    if given.tension_n and given.shear_n:
        message = Text(
            "Tension and shear are checked apart. The digest gives no rule for both at once.",
            "引張力とせん断力は別々に照査しています。要約資料に組合せの規定はありません。",
        )
        sheet.warn("shear_n", message)


BONDED = Calculation(
    name="aij-bonded",
    title=Text("Bonded anchor (AIJ)", "接着系アンカーの許容耐力（建築学会）"),
    clause="AIJ 4.5",
    function=bonded,
    example={
        "adhesive": "organic_capsule",
        "diameter_mm": 16,
        "embedment_mm": 130,
        "edges_mm": [100, 200],
        "steel_area_mm2": 157,
        "steel_yield_mpa": 235,
        "concrete_mpa": 24,
        "duration": "long",
    },
    words={
        "organic_capsule": Text("Capsule, organic", "カプセル方式・有機系"),
        "inorganic_capsule": Text("Capsule, inorganic", "カプセル方式・無機系"),
        "organic_injected": Text("Injected, organic", "注入方式・有機系"),
        **common.DURATIONS,
    },
)
