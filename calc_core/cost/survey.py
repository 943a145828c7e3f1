"""What one round of head surveys costs per anchor, built up from crews and wages."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from typing import Annotated

from calc_core.cost import symbols
from calc_core.cost.book import Wages, WagesInput
from calc_core.cost.rates import FORCE_SURVEY_DAYS, ITEM_NAMES, Item, Task, items_for
from calc_core.declaration import Calculation, labelled
from calc_core.heads import HeadInput
from calc_core.record import Record
from calc_core.sheet import Result, Sheet, figure
from calc_core.text import Text, prefixed

COST_PER_ANCHOR = Text("Survey cost per anchor", "1本当り調査費")
SURVEY_DAYS = Text("Days per anchor, force survey included", "調査歩掛（アンカー力調査を含む）")


class SurveyCostInput(Record):
    head: HeadInput
    wages_yen: WagesInput = Wages()


class SurveyCostResult(Result):
    unit_costs_yen: Annotated[dict[str, int], labelled(Text("Unit costs", "調査単価"), "¥")]
    cost_per_anchor_yen: Annotated[int, labelled(COST_PER_ANCHOR, "¥")]
    survey_days_per_anchor: Annotated[float, labelled(SURVEY_DAYS)]


def to_yen(amount: Decimal) -> int:
    return int(amount.to_integral_value(ROUND_HALF_UP))


def cut_to_three_digits(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal(1).scaleb(amount.adjusted() - 2), ROUND_DOWN)


def survey_cost(given: SurveyCostInput) -> SurveyCostResult:
    sheet = Sheet(symbols.SURVEY)
    items = items_for(given.head)
    unit_costs = {
        item.code: sum(_task_cost(item, task, given.wages_yen, sheet) for task in item.tasks)
        for item in items
    }
    per_anchor = sum(unit_costs[item.code] * item.sampled_percent // 100 for item in items)
    shares = (f"[{item.sampled_percent}% × {figure(unit_costs[item.code])}]" for item in items)
    sheet.step(
        Text("Sampled shares, each cut to the yen", "調査数量分の合計（各項目1円未満切捨て）"),
        "c = " + " + ".join(shares),
        per_anchor,
        "¥",
        "KJS table 4.13.7",
    )
    days = [sum(Decimal(task.days) for task in item.tasks) for item in items] + [FORCE_SURVEY_DAYS]
    total_days = sheet.step(
        SURVEY_DAYS, "d = " + " + ".join(map(str, days)), sum(days), "", "KJS table 6.3.3"
    )
    return SurveyCostResult(
        unit_costs_yen=unit_costs,
        cost_per_anchor_yen=per_anchor,
        survey_days_per_anchor=total_days,
        **sheet.parts(),
    )


def task_yen(task: Task, wages: Wages) -> int:
    crew, sundries = _day_of(task, wages)
    return to_yen((crew + sundries) * Decimal(task.days) + task.materials_yen)


def _day_of(task: Task, wages: Wages) -> tuple[Decimal, Decimal]:
    crew = sum((Decimal(str(getattr(wages, trade))) for trade in task.crew), Decimal(0))
    return crew, cut_to_three_digits(crew * task.sundries_percent / 100)


def _task_cost(item: Item, task: Task, wages: Wages, sheet: Sheet) -> int:
    (crew, sundries), cost = _day_of(task, wages), task_yen(task, wages)
    sheet.given(W=crew, S=sundries, d=Decimal(task.days), M=task.materials_yen)
    label = prefixed(item.name, task.name)
    sheet.step(label, "u = ({W} + {S}) × {d} + {M}", cost, "¥", item.clause)
    return cost


SURVEY_COST = Calculation(
    name="survey-cost",
    title=Text("Cost of a head survey", "アンカー頭部調査費"),
    clause="KJS tables 4.13.7–4.13.12, 6.3.3",
    function=survey_cost,
    words=ITEM_NAMES,
    example={"head": "conventional_wedge"},
)
