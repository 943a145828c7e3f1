"""The construction estimate by quantities (KJS table 4.13.6)."""

from decimal import Decimal
from typing import Annotated, Any

from calc_core.cost import symbols
from calc_core.cost.book import WorksPrices, price
from calc_core.cost.prices import MODEL_ANCHORS
from calc_core.cost.rates import is_large
from calc_core.cost.survey import to_yen
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

CLAUSE = "KJS table 4.13.6"

Anchors = Annotated[float, quantity(Text("Anchors", "アンカー本数"), ge=0.01, le=1e7)]
DesignForce = Annotated[
    float | None, quantity(Text("Design force", "設計アンカー力"), "kN", gt=0, le=100_000)
]

_LINES = {
    "gravel_drilling": Text("Drilling in gravel", "削孔工（礫質土）"),
    "rock_drilling": Text("Drilling in soft rock", "削孔工（軟岩）"),
    "assembly": Text("Assembly and insertion", "アンカー組立加工・挿入工"),
    "gravel_grouting": Text("Grouting in gravel", "注入打設工（礫質土）"),
    "rock_grouting": Text("Grouting in soft rock", "注入打設工（軟岩）"),
    "stressing": Text("Stressing and head work", "緊張・定着・頭部処理工"),
}
_WORKS = Text("Works", "施工費")
_MATERIALS = Text("Materials", "材料費")
_TOTAL = Text("Construction cost", "工事費")


def _amount(line: str, unit: str) -> Any:
    return quantity(_LINES[line], unit, ge=0, le=1e9)


class Quantities(Record):
    """For the whole site."""

    gravel_drilling_m: Annotated[float, _amount("gravel_drilling", "m")]
    rock_drilling_m: Annotated[float, _amount("rock_drilling", "m")]
    gravel_grout_m3: Annotated[float, _amount("gravel_grouting", "m³")]
    rock_grout_m3: Annotated[float, _amount("rock_grouting", "m³")]


_MODEL_SLOPE = {
    "gravel_drilling_m": 73.469,
    "rock_drilling_m": 94.562,
    "gravel_grout_m3": 1.496,
    "rock_grout_m3": 1.926,
}


def like_the_model_slope(anchors: float) -> Quantities:
    scale = anchors / MODEL_ANCHORS
    return Quantities(**{name: round(each * scale, 3) for name, each in _MODEL_SLOPE.items()})


class ConstructionInput(Record):
    anchors: Anchors
    quantities: Annotated[Quantities, labelled(Text("Quantities", "数量"))]
    materials_per_anchor_yen: Annotated[float, price("Materials per anchor", "1本当り材料費")]
    unit_prices: Annotated[WorksPrices, labelled(Text("Unit prices", "施工単価"))] = WorksPrices()
    design_force_kn: DesignForce = None


class ConstructionResult(Result):
    amounts_yen: Annotated[dict[str, int], labelled(Text("Amounts", "金額"), "¥")]
    works_yen: Annotated[int, labelled(_WORKS, "¥")]
    materials_yen: Annotated[int, labelled(_MATERIALS, "¥")]
    construction_yen: Annotated[int, labelled(_TOTAL, "¥")]


def construction_cost(given: ConstructionInput) -> ConstructionResult:
    sheet = Sheet(symbols.CONSTRUCTION)
    works = works_of(given.anchors, given.quantities, given.unit_prices, sheet)
    materials = line_yen(_MATERIALS, "C_m", given.anchors, given.materials_per_anchor_yen, sheet)
    total = sum(works.values()) + materials
    sheet.step(_TOTAL, "C_c = {C_w} + {C_m}", total, "¥", CLAUSE)
    warn_of_size(given.design_force_kn, given.unit_prices, sheet)
    return ConstructionResult(
        amounts_yen=works,
        works_yen=sum(works.values()),
        materials_yen=materials,
        construction_yen=total,
        **sheet.parts(),
    )


def works_of(
    anchors: float, quantities: Quantities, prices: WorksPrices, sheet: Sheet
) -> dict[str, int]:
    lines = {
        "gravel_drilling": (quantities.gravel_drilling_m, prices.gravel_drilling_yen),
        "rock_drilling": (quantities.rock_drilling_m, prices.rock_drilling_yen),
        "assembly": (anchors, prices.assembly_yen),
        "gravel_grouting": (quantities.gravel_grout_m3, prices.grouting_yen),
        "rock_grouting": (quantities.rock_grout_m3, prices.grouting_yen),
        "stressing": (anchors, prices.stressing_yen),
    }
    amounts = {code: line_yen(_LINES[code], "a", *line, sheet) for code, line in lines.items()}
    sheet.step(_WORKS, "C_w = Σ a", sum(amounts.values()), "¥", CLAUSE)
    return amounts


def line_yen(label: Text, symbol: str, amount: float, unit_price: float, sheet: Sheet) -> int:
    yen = to_yen(Decimal(str(amount)) * Decimal(str(unit_price)))
    sheet.given(q=amount, p=unit_price)
    sheet.step(label, symbol + " = {q} × {p}", yen, "¥", CLAUSE)
    return yen


def warn_of_size(design_force_kn: float | None, prices: WorksPrices, sheet: Sheet) -> None:
    manual = WorksPrices()
    unchanged = (
        prices.assembly_yen == manual.assembly_yen or prices.stressing_yen == manual.stressing_yen
    )
    if is_large(design_force_kn) and unchanged:
        sheet.warn(
            "unit_prices",
            Text(
                "The manual's prices for assembly and stressing are for anchors under 400 kN.",
                "マニュアルの組立加工と緊張・定着の単価は、400 kN未満のアンカーのものです。",
            ),
        )


CONSTRUCTION_COST = Calculation(
    name="construction-cost",
    title=Text("Construction cost by quantities", "数量による建設コスト"),
    clause=CLAUSE,
    function=construction_cost,
    words=_LINES,
    example={
        "anchors": MODEL_ANCHORS,
        "quantities": _MODEL_SLOPE,
        "materials_per_anchor_yen": 99459.08,
    },
)
