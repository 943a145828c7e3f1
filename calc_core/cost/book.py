"""A rate book. The defaults are the manual's; what the manual does not price has no default."""

from typing import Annotated, Any

from pydantic import field_validator

from calc_core.cost.prices import MANUAL_PRICES, MODEL_ANCHORS, MODEL_WORKS_YEN
from calc_core.declaration import labelled, quantity, refusal
from calc_core.record import Record
from calc_core.text import Text

MANUAL_PRICE_YEAR = 2022

_FOREMAN = Text("Foreman", "世話役")
_SKILLED = Text("Skilled worker", "特殊作業員")
_LABOURER = Text("Labourer", "普通作業員")
_ENGINEER = Text("Engineer B", "技師B")
_TECHNICIAN = Text("Technician", "技術員")


def price(en: str, ja: str) -> Any:
    return quantity(Text(en, ja), "¥", ge=0, le=1e10)


def _wage(trade: Text) -> Any:
    return quantity(trade, "¥", ge=0, le=10_000_000)


def _people(trade: Text) -> Any:
    return quantity(trade, ge=0, le=20)


def _days(en: str, ja: str) -> Any:
    return quantity(Text(en, ja), ge=0, le=100)


def _percent(en: str, ja: str) -> Any:
    return quantity(Text(en, ja), "%", ge=0, le=100)


class Wages(Record):
    """Yen a day. The defaults are Tokyo's public-works wages of March 2022."""

    foreman: Annotated[float, _wage(_FOREMAN)] = 26500
    skilled: Annotated[float, _wage(_SKILLED)] = 25700
    labourer: Annotated[float, _wage(_LABOURER)] = 22300
    engineer_b: Annotated[float, _wage(_ENGINEER)] = 41600
    technician: Annotated[float, _wage(_TECHNICIAN)] = 29000


WagesInput = Annotated[Wages, labelled(Text("Daily wages", "労務単価"))]


class WorkRate(Record):
    """A crew and its days per anchor. A special case left blank has the plainer case's days."""

    foreman: Annotated[int, _people(_FOREMAN)] = 0
    skilled: Annotated[int, _people(_SKILLED)] = 0
    labourer: Annotated[int, _people(_LABOURER)] = 0
    engineer_b: Annotated[int, _people(_ENGINEER)] = 0
    technician: Annotated[int, _people(_TECHNICIAN)] = 0
    sundries_percent: Annotated[int, _percent("Sundries", "諸雑費")] = 0
    days: Annotated[float, _days("Days per anchor", "歩掛（日／本）")]
    large_days: Annotated[float | None, _days("From 400 kN", "400 kN以上")] = None
    nut_days: Annotated[float | None, _days("Nut head", "ナット式")] = None
    large_nut_days: Annotated[float | None, _days("Nut head from 400 kN", "ナット式400 kN以上")] = (
        None
    )

    @property
    def crew(self) -> tuple[str, ...]:
        return tuple(trade for trade in Wages.model_fields for _ in range(getattr(self, trade)))

    def days_for(self, is_large: bool, is_nut: bool) -> float:
        cases = (
            (is_large and is_nut, self.large_nut_days),
            (is_large, self.large_days),
            (is_nut, self.nut_days),
        )
        return next((days for applies, days in cases if applies and days is not None), self.days)


# KJS tables 4.13.8–4.13.12 and 6.3.2, in the order of WorkRate. The force tests have no crew there.
_MANUAL_ROWS = {
    "visual_field": (1, 1, 1, 1, 1, 7, 0.05),
    "visual_data": (0, 0, 0, 0, 1, 0, 0.05),
    "cap_removal": (1, 1, 1, 0, 0, 7, 0.10),
    "detail_field": (1, 1, 1, 1, 1, 7, 0.20),
    "detail_data": (0, 0, 0, 1, 1, 0, 0.10),
    "unloading": (1, 1, 1, 1, 0, 30, 0.15, 0.30, 0.10, 0.12),
    "back_field": (0, 0, 1, 1, 1, 5, 0.20),
    "back_data": (0, 0, 0, 1, 1, 0, 0.10),
    "restressing": (1, 1, 2, 1, 0, 30, 0.70, 0.90, 0.30, 0.50),
    "restoring": (1, 1, 2, 0, 0, 10, 0.08),
    "liftoff_test": (0, 0, 0, 0, 0, 0, 0.80, 1.00),
    "liftoff_data": (0, 0, 0, 0, 0, 0, 0.30),
    "cycle_test": (0, 0, 0, 0, 0, 0, 1.40, 1.60, 1.20, 1.40),
    "cycle_data": (0, 0, 0, 0, 0, 0, 0.50),
}
_MANUAL_WORK = {
    code: dict(zip(WorkRate.model_fields, row, strict=False)) for code, row in _MANUAL_ROWS.items()
}


class Shares(Record):
    """The percentage of a site's anchors that each round surveys (KJS table 6.3.2)."""

    visual: Annotated[int, _percent("Visual inspection", "定期点検")] = 10
    cap_removal: Annotated[int, _percent("Cap removal", "頭部保護撤去")] = 10
    head_detail: Annotated[int, _percent("Detailed head survey", "頭部詳細調査")] = 10
    head_back: Annotated[int, _percent("Head-back survey", "頭部背面調査")] = 5
    head_restore: Annotated[int, _percent("Head restoring", "頭部修復工")] = 10
    force_survey: Annotated[int, _percent("Force survey", "アンカー力調査")] = 5


class Materials(Record):
    wedges_yen: Annotated[int, price("Wedges", "くさび")] = 4840
    grease_yen: Annotated[int, price("Grease", "グリース")] = 2400
    nut_grease_yen: Annotated[int, price("Grease, nut head", "グリース（ナット式）")] = 1920
    grease_kg: Annotated[
        float | None, quantity(Text("Grease in one cap", "1本当りグリース量"), "kg", gt=0, le=100)
    ] = None


class WorksPrices(Record):
    """KJS table 4.13.6: a 90 mm hole, and anchors under 400 kN."""

    gravel_drilling_yen: Annotated[
        float, price("Drilling in gravel, per m", "削孔工（礫質土）1 m当り")
    ] = 11359
    rock_drilling_yen: Annotated[
        float, price("Drilling in soft rock, per m", "削孔工（軟岩）1 m当り")
    ] = 13974
    assembly_yen: Annotated[
        float, price("Assembly and insertion, per anchor", "組立加工・挿入工 1本当り")
    ] = 4287
    grouting_yen: Annotated[float, price("Grouting, per m³", "注入打設工 1 m³当り")] = 57587
    stressing_yen: Annotated[
        float, price("Stressing and head work, per anchor", "緊張・定着・頭部処理工 1本当り")
    ] = 12671


class OwnPrices(Record):
    access_yen: Annotated[
        float | None, price("Access, per visit to a site", "足場・仮設 1箇所1回当り")
    ] = None
    traffic_control_yen: Annotated[
        float | None, price("Traffic control, per visit to a site", "交通規制 1箇所1回当り")
    ] = None
    corrosion_repair_yen: Annotated[
        float | None, price("Repair of a corroded head", "腐食した頭部の補修 1本当り")
    ] = None


Yen = Annotated[float, price("Price", "単価")]

_MANUAL_ANCHOR_MATERIALS = {
    code: round((each.model_slope_yen - MODEL_WORKS_YEN) / MODEL_ANCHORS, 2)
    for code, each in MANUAL_PRICES.items()
}


class Rates(Record):
    # Blank with the manual's wages is the manual's year; blank with others is not known.
    price_year: Annotated[
        int | None, quantity(Text("Price year (fiscal)", "単価の年度（西暦）"), ge=1990, le=2200)
    ] = None
    wages_yen: WagesInput = Wages()
    work: Annotated[dict[str, WorkRate], labelled(Text("Crews and work rates", "編成と歩掛"))] = {
        code: WorkRate.model_validate(values) for code, values in _MANUAL_WORK.items()
    }
    sampled_percent: Annotated[Shares, labelled(Text("Sampling shares", "調査数量の比率"))] = (
        Shares()
    )
    materials: Annotated[
        Materials, labelled(Text("Survey materials per anchor", "1本当りの調査材料"))
    ] = Materials()
    works: Annotated[WorksPrices, labelled(Text("Construction unit prices", "施工単価"))] = (
        WorksPrices()
    )
    # By head code.
    anchor_materials_yen: Annotated[
        dict[str, Yen], labelled(Text("Materials of a new anchor", "新設アンカー1本当りの材料費"))
    ] = _MANUAL_ANCHOR_MATERIALS
    own_prices: Annotated[
        OwnPrices, labelled(Text("Prices the manual does not give", "マニュアルにない単価"))
    ] = OwnPrices()
    # By action code.
    actions_yen: Annotated[
        dict[str, Yen], labelled(Text("Actions, per anchor", "措置の1本当り単価"))
    ] = {}

    @field_validator("work", mode="before")
    @classmethod
    def _over_the_manuals(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        if unknown := [str(code) for code in given if code not in _MANUAL_WORK]:
            cause = Text("No such task: {names}", "この作業はありません: {names}")
            raise refusal(cause.format(names=", ".join(unknown)))
        return _MANUAL_WORK | {
            code: _MANUAL_WORK[code] | values if isinstance(values, dict) else values
            for code, values in given.items()
        }

    @property
    def visit_yen(self) -> float:
        """Of access and traffic control, what has a price."""
        return (self.own_prices.access_yen or 0) + (self.own_prices.traffic_control_yen or 0)


MANUAL_RATES = Rates()
