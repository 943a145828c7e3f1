"""Year-end discounting."""

from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from calc_core.cost import symbols
from calc_core.declaration import Calculation, CalculationError, labelled, quantity, refusal
from calc_core.record import Record
from calc_core.sheet import Result, Sheet, figure
from calc_core.text import Text

CLAUSE = "NIST BLCC 5.3"
LONGEST_LIFE_YEARS = 200
PRESENT_VALUE_NAME = Text("Present value", "現在価値")
ANNUAL_VALUE_NAME = Text("Annual value", "年価")

# One value for each year, from year 0.
Yearly = NDArray[np.float64]
DiscountRate = Annotated[
    float, quantity(Text("Discount rate (4% is 0.04)", "割引率（4％は0.04）"), ge=0, lt=1)
]
YEARS = {"ge": 1, "le": LONGEST_LIFE_YEARS}


def discount_factors(rate: float, years: int) -> Yearly:
    return (1 + rate) ** -np.arange(years + 1, dtype=np.float64)


def annuity_factor(rate: float, years: int) -> float:
    """What one yen at the end of each year is worth at year 0."""
    return float(discount_factors(rate, years)[1:].sum())


def every(interval: int, years: int, first: int | None = None) -> Yearly:
    """1 in the first year and at each interval after it, up to and including the last year."""
    times = np.zeros(years + 1)
    times[interval if first is None else first :: interval] = 1
    return times


class Flow(Record):
    amount: Annotated[float, quantity(Text("Amount", "金額"), ge=-1e15, le=1e15)]
    year: Annotated[int | None, quantity(Text("Once, in year", "発生年（1回）"), ge=0)] = None
    every_years: Annotated[
        int | None, quantity(Text("Or every (years)", "または発生間隔（年）"), ge=1)
    ] = None

    @model_validator(mode="after")
    def _is_timed_once(self) -> Self:
        if (self.year is None) == (self.every_years is None):
            raise refusal(
                Text(
                    "Give either a year or an interval", "発生年と発生間隔の一方を入力してください"
                )
            )
        return self


class PresentValueInput(Record):
    discount_rate: DiscountRate
    years: Annotated[int, quantity(Text("Study period (years)", "評価期間（年）"), **YEARS)]
    flows: Annotated[
        list[Flow], labelled(Text("Cash flows", "費用"), min_length=1, max_length=1000)
    ]


class PresentValueResult(Result):
    present_value: Annotated[float, labelled(PRESENT_VALUE_NAME)]
    annual_value: Annotated[float, labelled(ANNUAL_VALUE_NAME)]


def present_value(given: PresentValueInput) -> PresentValueResult:
    sheet = Sheet(symbols.DISCOUNTING, r=given.discount_rate, n=given.years)
    values = [_flow_value(given, index, sheet) for index in range(len(given.flows))]
    equation = "PV = " + " + ".join(f"{{P_{index}}}" for index in range(1, len(values) + 1))
    total = sheet.step(PRESENT_VALUE_NAME, equation, sum(values), "", CLAUSE)
    annual = annual_value(total, given.discount_rate, given.years, sheet)
    return PresentValueResult(present_value=total, annual_value=annual, **sheet.parts())


def annual_value(total: float, rate: float, years: int, sheet: Sheet) -> float:
    factor = sheet.step(
        Text("Annuity factor", "年金現価係数"),
        "U = Σ (1 + {r})^(−t), t = 1…{n}",
        annuity_factor(rate, years),
        "",
        CLAUSE,
    )
    return sheet.step(ANNUAL_VALUE_NAME, "AV = {PV} / {U}", total / factor, "", CLAUSE)


def _flow_value(given: PresentValueInput, index: int, sheet: Sheet) -> float:
    flow, factors = given.flows[index], discount_factors(given.discount_rate, given.years)
    if flow.year is not None and flow.year > given.years:
        cause = Text("This year is after the study period", "評価期間より後の年です")
        raise CalculationError((f"flows.{index}.year", cause))
    if flow.every_years is None:
        factor, formula = factors[flow.year], "{A} × (1 + {r})^(−{t})"
        sheet.given(A=flow.amount, t=flow.year or 0)
    else:
        times = given.years // flow.every_years
        factor = factors[flow.every_years : given.years + 1 : flow.every_years].sum()
        formula = "{A} × Σ (1 + {r})^(−k × {m}), k = 1…" + figure(times)
        sheet.given(A=flow.amount, m=flow.every_years)
        if not times:
            cause = Text(
                "Flow {number} never falls within the study period.",
                "費用{number}は評価期間内に発生しません。",
            )
            sheet.warn(f"flows.{index}.every_years", cause.format(number=index + 1))
    label = Text("Flow {number}", "費用{number}").format(number=index + 1)
    return sheet.step(label, f"P_{index + 1} = {formula}", flow.amount * factor, "", CLAUSE)


PRESENT_VALUE = Calculation(
    name="present-value",
    title=PRESENT_VALUE_NAME,
    clause=CLAUSE,
    function=present_value,
    example={
        "discount_rate": 0.03,
        "years": 15,
        "flows": [{"amount": 50, "every_years": 1}, {"amount": 600, "year": 10}],
    },
)
