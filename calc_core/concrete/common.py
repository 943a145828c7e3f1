"""Inputs, words and small steps that the concrete anchors share."""

from typing import Annotated, Literal

from calc_core.declaration import CalculationError, labelled, quantity
from calc_core.limits import exceeds, falls_short
from calc_core.sheet import Sheet
from calc_core.text import Text

DURATIONS = {"long": Text("Long term", "長期"), "short": Text("Short term", "短期")}
# AIJ table 4 and table A-1: φ_1 for steel, φ_2 and φ_3 for concrete and bond.
STEEL_FACTOR = {"long": 2 / 3, "short": 1.0}
CONCRETE_FACTOR = {"long": 1 / 3, "short": 2 / 3}
# Times √F_c, the tensile strength over a cone's projected area.
CONE_STRENGTH = 0.31

TENSION = Text("Tension on one anchor", "1本当りの引張力")
SHEAR = Text("Shear on one anchor", "1本当りのせん断力")
STEEL_TENSION = Text("Tension capacity: steel", "引張耐力（鋼材の降伏）")
CONE_TENSION = Text("Tension capacity: concrete cone", "引張耐力（コーン状破壊）")
STEEL_SHEAR = Text("Shear capacity: steel", "せん断耐力（鋼材の降伏）")
BEARING_SHEAR = Text("Shear capacity: concrete bearing", "せん断耐力（支圧破壊）")
ALLOWABLE_TENSION = Text("Allowable tension", "許容引張力")
ALLOWABLE_STEEL = Text("Allowable tension: steel", "許容引張力（鋼材の降伏）")
EFFECTIVE_EMBEDMENT = Text("Effective embedment", "有効埋込み長さ")
CONE_AREA = Text("Projected area of the cone", "有効水平投影面積")
EDGE = Text("Edge distance", "へりあき寸法")

Duration = Annotated[Literal["long", "short"], labelled(Text("Duration of load", "荷重の作用期間"))]
Embedment = Annotated[float, quantity(EFFECTIVE_EMBEDMENT, "mm", gt=0)]
BodyDiameter = Annotated[float, quantity(Text("Body diameter", "アンカー本体の直径"), "mm", gt=0)]
SteelArea = Annotated[float, quantity(Text("Least steel area", "鋼材の最小断面積"), "mm²", gt=0)]
SteelYield = Annotated[float, quantity(Text("Steel yield point", "鋼材の降伏点"), "N/mm²", gt=0)]
Concrete = Annotated[
    float, quantity(Text("Concrete design strength", "コンクリートの設計基準強度"), "N/mm²", gt=0)
]
AppliedTension = Annotated[float | None, quantity(TENSION, "N", ge=0)]


def refuse_unless(holds: bool, name: str, cause: Text) -> None:
    if not holds:
        raise CalculationError((name, cause))


def warn_of_concrete(sheet: Sheet, strength: float, low: float, high: float) -> None:
    if falls_short(strength, low) or exceeds(strength, high):
        message = Text(
            "The method is for concrete of {low} to {high} N/mm². Confirm the capacity by tests.",
            "この算定法の適用範囲はコンクリート強度{low}〜{high} N/mm²です。"
            "試験により耐力を確認してください。",
        )
        sheet.warn("concrete_mpa", message.format(low=low, high=high))


def aij_factors(sheet: Sheet, duration: str, clause: str) -> tuple[float, float]:
    steel, concrete = ("2/3", "1/3") if duration == "long" else ("1.0", "2/3")
    for_steel = Text("Reduction factor: steel", "低減係数（鋼材）")
    for_concrete = Text("Reduction factor: concrete", "低減係数（コンクリート）")
    return (
        sheet.step(for_steel, f"φ_1 = {steel}", STEEL_FACTOR[duration], "", clause),
        sheet.step(for_concrete, f"φ_2 = {concrete}", CONCRETE_FACTOR[duration], "", clause),
    )
