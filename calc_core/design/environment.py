"""The corrosion class and head grades that a site's surroundings call for."""

from typing import Annotated, Literal

from calc_core.declaration import labelled, quantity
from calc_core.heads import HEADS
from calc_core.record import Record
from calc_core.sheet import Sheet
from calc_core.text import Text

# How far inland the salt classes S and I reach, by region (KJS figure 4.1.5).
_SALT_REACH_M = {"okinawa": 300, "japan_sea": 300, "other": 50}

CORROSION = Text("Corrosion class", "防食構造")
SUITABLE_HEADS = Text("Suitable head grades", "適用できる頭部グレード")
Corrosion = Literal["general", "salt", "acid"]
ENVIRONMENT_WORDS = {
    "okinawa": Text("A: Okinawa", "A：沖縄県"),
    "japan_sea": Text("B: northern Sea of Japan coast", "B：北海道～北陸の日本海側"),
    "other": Text("C: elsewhere", "C：その他の地域"),
    "general": Text("Class II (general)", "防食構造Ⅱ（一般環境）"),
    "salt": Text("Class III (salt)", "防食構造Ⅲ（塩害環境）"),
    "acid": Text("Class III (acid soil)", "防食構造Ⅲ（酸性土環境）"),
} | {code: head.name for code, head in HEADS.items()}


class Environment(Record):
    region: Annotated[
        Literal["okinawa", "japan_sea", "other"], labelled(Text("Salt region", "塩害の地域区分"))
    ] = "other"
    coast_distance_m: Annotated[
        float | None, quantity(Text("Distance from the coast", "海岸線からの距離"), "m", ge=0)
    ] = None
    deicing: Annotated[bool, labelled(Text("De-icing salt", "凍結防止剤の散布"), strict=True)] = (
        False
    )
    soil_ph: Annotated[float | None, quantity(Text("Soil pH", "地盤のpH"), ge=0, le=14)] = None
    snow_depth_m: Annotated[
        float | None, quantity(Text("Snow depth on the face", "のり面の積雪深"), "m", ge=0)
    ] = None
    heavy_impact: Annotated[
        bool,
        labelled(
            Text("Heavy rockfall, snow load or driftwood", "落石・融雪・流木の影響大"), strict=True
        ),
    ] = False


EnvironmentInput = Annotated[Environment, labelled(Text("Surroundings", "適用環境"))]


def corrosion_class(place: Environment, sheet: Sheet) -> Corrosion | None:
    """KJS 4.1.3. None where what is known does not settle it."""
    distance, acidity = place.coast_distance_m, place.soil_ph
    salty = place.deicing or (distance is not None and distance <= _SALT_REACH_M[place.region])
    if acidity is not None and acidity <= 5:
        if salty:
            message = Text(
                "The site is both acid and salty. Ask the maker for a head that resists both.",
                "酸性土環境かつ塩害環境です。両方に耐える頭部仕様をメーカーに確認してください。",
            )
            sheet.warn("soil_ph", message)
        if acidity < 2:
            message = Text("The tendon is proven only down to pH 2.", "適用範囲はpH 2.0までです。")
            sheet.warn("soil_ph", message)
        return "acid"
    if acidity is None or (distance is None and not salty):
        message = Text(
            "Give the soil's pH and the distance from the coast to settle the corrosion class.",
            "防食構造の確定には、地盤のpHと海岸線からの距離が必要です。",
        )
        sheet.warn("corrosion_class", message)
        return "salt" if salty else None
    return "salt" if salty else "general"


def suitable_heads(place: Environment, sheet: Sheet) -> list[str]:
    """KJS table 3.3.1: the clear cap suits up to 2 m of snow, and no grade suits heavy impact."""
    if place.heavy_impact:
        message = Text(
            "Every head grade needs separate protection from heavy impact.",
            "衝撃の大きい箇所では、どの頭部グレードにも別途の防護措置が必要です。",
        )
        sheet.warn("heavy_impact", message)
    if place.snow_depth_m is None:
        message = Text(
            "Grade C is left out until the snow is known to stay within 2 m.",
            "積雪深が2 m以下と確認できないため、Cグレードは除いています。",
        )
        sheet.warn("snow_depth_m", message)
    little_snow = place.snow_depth_m is not None and place.snow_depth_m <= 2
    return ["C", "W5", "W1", "G"] if little_snow else ["W5", "W1", "G"]
