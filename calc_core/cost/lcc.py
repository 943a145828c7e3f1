"""Construction plus head surveys over the service life, for several head grades."""

from decimal import Decimal
from typing import Annotated

from calc_core.cost import symbols
from calc_core.cost.book import Wages, WagesInput
from calc_core.cost.discounting import YEARS, DiscountRate, discount_factors, every
from calc_core.cost.survey import SurveyCostInput, survey_cost, to_yen
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.heads import HeadInput
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text, prefixed

CLAUSE = "KJS 4.13"
MAINTENANCE = Text("Surveys", "保全コスト")
TOTAL = Text("Life-cycle cost", "ライフサイクルコスト")


class Option(Record):
    head: HeadInput
    construction_yen: Annotated[
        float, quantity(Text("Construction", "建設コスト"), "¥", ge=0, le=1e15)
    ]


class LccInput(Record):
    anchors: Annotated[float, quantity(Text("Anchors", "アンカー本数"), gt=0, le=1e8)]
    service_years: Annotated[int, quantity(Text("Service life (years)", "供用期間（年）"), **YEARS)]
    interval_years: Annotated[int, quantity(Text("Interval (years)", "調査間隔（年）"), **YEARS)]
    discount_rate: DiscountRate
    options: Annotated[
        list[Option], labelled(Text("Options", "比較案"), min_length=1, max_length=100)
    ]
    wages_yen: WagesInput = Wages()


class LccResult(Result):
    maintenance_yen: Annotated[list[float], labelled(MAINTENANCE, "¥")]
    total_yen: Annotated[list[float], labelled(TOTAL, "¥")]
    ratio_to_cheapest: Annotated[
        list[float | None], labelled(Text("Ratio to the cheapest", "最安案との比"))
    ]
    cost_per_anchor_yen: list[int]
    survey_years: list[int]
    # By option, at the end of each year from 0 to the last.
    cumulative_yen: list[list[float]]


def lcc(given: LccInput) -> LccResult:
    survey_years = list(range(given.interval_years, given.service_years + 1, given.interval_years))
    # By year, what one yen of surveys is worth at year 0.
    weights = every(given.interval_years, given.service_years) * discount_factors(
        given.discount_rate, given.service_years
    )
    sheet = Sheet(
        symbols.LCC,
        N=given.anchors,
        r=given.discount_rate,
        n=len(survey_years),
        m=given.interval_years,
    )
    rounds = sheet.step(
        Text("Survey rounds, discounted to year 0", "調査回数（現在価値換算）"),
        "F = Σ (1 + {r})^(−k × {m}), k = 1…{n}",
        weights.sum(),
        "",
        OWN_RULE if given.discount_rate else CLAUSE,
    )
    unit_costs = [
        survey_cost(SurveyCostInput(head=each.head, wages_yen=given.wages_yen)).cost_per_anchor_yen
        for each in given.options
    ]
    maintenance, totals, cumulative = [], [], []
    for option, unit_cost in zip(given.options, unit_costs, strict=True):
        surveys = _surveys_yen(given, unit_cost, rounds)
        _show_option(option, unit_cost, surveys, sheet)
        maintenance.append(surveys)
        totals.append(option.construction_yen + surveys)
        spent = unit_cost * given.anchors * weights.cumsum()
        cumulative.append((option.construction_yen + spent).tolist())
    _warn_of_scope(given, sheet)
    cheapest = min(totals)
    return LccResult(
        maintenance_yen=maintenance,
        total_yen=totals,
        ratio_to_cheapest=[total / cheapest if cheapest else None for total in totals],
        cost_per_anchor_yen=unit_costs,
        survey_years=survey_years,
        cumulative_yen=cumulative,
        **sheet.parts(),
    )


def _surveys_yen(given: LccInput, unit_cost: int, rounds: float) -> float:
    """Money spent is whole yen, as the manual prints it; a present value is not rounded."""
    if given.discount_rate:
        return unit_cost * given.anchors * rounds
    return to_yen(unit_cost * Decimal(str(given.anchors)) * round(rounds))


def _show_option(option: Option, unit_cost: int, surveys: float, sheet: Sheet) -> None:
    name = option.head.name
    sheet.given(c=unit_cost, C_c=option.construction_yen)
    sheet.step(
        prefixed(name, MAINTENANCE), "C_mL = {c} × {N} × {F}", surveys, "¥", "KJS table 4.13.7"
    )
    total = option.construction_yen + surveys
    sheet.step(prefixed(name, TOTAL), "LCC = {C_c} + {C_mL}", total, "¥", "KJS table 4.13.13")


def _warn_of_scope(given: LccInput, sheet: Sheet) -> None:
    sheet.warn(
        "scope",
        Text(
            "As in the manual, force surveys, grease changes, repairs and renewal are left out.",
            "マニュアルと同じく、アンカー力調査・グリース交換・補修・更新の費用は含みません。",
        ),
    )
    if given.interval_years > given.service_years:
        sheet.warn(
            "interval_years",
            Text(
                "The interval is longer than the service life, so no survey is counted.",
                "調査間隔が供用期間より長いため、調査費は計上されません。",
            ),
        )


LCC = Calculation(
    name="lcc",
    title=TOTAL,
    clause=CLAUSE,
    function=lcc,
    example={
        "anchors": 13.32,
        "service_years": 50,
        "interval_years": 5,
        "discount_rate": 0,
        "options": [
            {"head": "C", "construction_yen": 3903682},
            {"head": "conventional_wedge", "construction_yen": 3945306},
        ],
    },
)
