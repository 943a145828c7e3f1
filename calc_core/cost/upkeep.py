"""What keeping one head costs, and a ledger of such costs by item and year."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from calc_core.cost.book import Rates
from calc_core.cost.deterioration import Life, expected_findings
from calc_core.cost.discounting import (
    YEARS,
    DiscountRate,
    Yearly,
    annuity_factor,
    discount_factors,
    every,
)
from calc_core.cost.rates import Item, is_large, item_for, items_for
from calc_core.cost.survey import task_yen
from calc_core.declaration import quantity
from calc_core.heads import Head
from calc_core.record import Record
from calc_core.text import Text

# KJS 1.3 gives 19.25 kg for each kg of grease that is changed five times.
CO2_PER_GREASE_CHANGE = 19.25 / 5

COST_ITEMS = {
    "construction": Text("Construction", "建設"),
    "conversion": Text("Change of heads", "頭部の変更"),
    "surveys": Text("Head surveys", "頭部調査"),
    "force_surveys": Text("Force surveys", "アンカー力調査"),
    "access": Text("Access and traffic control", "仮設・交通規制"),
    "grease": Text("Grease changes", "グリース交換"),
    "repairs": Text("Corrosion repairs", "腐食の補修"),
    "renewal": Text("Renewal", "更新"),
    "residual": Text("Residual value", "残存価値"),
}


class Cost(NamedTuple):
    """Labour, with its sundries, follows wage growth. The rest keeps today's price."""

    labour_yen: float = 0
    other_yen: float = 0
    days: float = 0

    @property
    def yen(self) -> float:
        return self.labour_yen + self.other_yen


@dataclass(frozen=True)
class HeadCosts:
    head: Head
    rates: Rates
    design_force_kn: float | None = None

    def survey(self) -> Cost:
        """One round, for each anchor of the site, sampled or not."""
        return self._sum(items_for(self.head, self.rates, is_large(self.design_force_kn)), True)

    def force_survey(self) -> Cost:
        """Without a crew it has days but no cost."""
        cost = self._sum([self._item("force_survey")], True)
        return cost if self.has_crew("force_survey") else Cost(days=cost.days)

    def with_cap_off(self, *codes: str) -> Cost:
        """One anchor opened, given these items, and restored. With none, a grease change."""
        return self._sum(map(self._item, ("cap_removal", *codes, "head_restore")), False)

    def has_crew(self, code: str) -> bool:
        return all(task.crew or not float(task.days) for task in self._item(code).tasks)

    def _item(self, code: str) -> Item:
        return item_for(code, self.head, self.rates, is_large(self.design_force_kn))

    def _sum(self, items: Iterable[Item], sampled: bool) -> Cost:
        yen = materials = days = 0.0
        for item in items:
            percent = item.sampled_percent if sampled else 100
            yen += sum(task_yen(task, self.rates.wages_yen) for task in item.tasks) * percent // 100
            materials += sum(task.materials_yen for task in item.tasks) * percent / 100
            days += sum(float(task.days) for task in item.tasks) * percent / 100
        return Cost(yen - materials, materials, days)


class Terms(Record):
    """What a new site and an existing one are both appraised on."""

    interval_years: Annotated[
        int, quantity(Text("Inspection interval (years)", "点検間隔（年）"), **YEARS)
    ] = 5
    discount_rate: DiscountRate = 0.04
    wage_growth: Annotated[
        float, quantity(Text("Real wage growth", "実質賃金上昇率"), ge=-0.1, le=0.1)
    ] = 0
    # None leaves grease changes out, as the manual does.
    grease_interval_years: Annotated[
        int | None, quantity(Text("Grease interval (years)", "グリース交換間隔（年）"), **YEARS)
    ] = None
    force_surveys: Annotated[
        bool, quantity(Text("A force survey at each inspection", "点検ごとにアンカー力調査を行う"))
    ] = False
    rates: Rates = Rates()


class Ageing(Record):
    """Fitted lives. One for grease takes the place of the stated interval."""

    grease: Life | None = None
    corrosion: Life | None = None


class Times(NamedTuple):
    """How often in each year one anchor is surveyed, greased and repaired."""

    rounds: Yearly
    grease: Yearly
    repairs: Yearly


def grease_changes(
    head: Head, life: Life | None, interval: int | None, years: int, age: int = 0
) -> Yearly:
    if head.greased and life:
        return expected_findings(life, years, age)
    if head.greased and interval:
        return every(interval, years, max(interval - age, 0))
    return np.zeros(years + 1)


def repairs(life: Life | None, years: int, age: int = 0) -> Yearly:
    return expected_findings(life, years, age) if life else np.zeros(years + 1)


class Appraisal(Record):
    name: Text
    present_value_yen: float
    annual_value_yen: float
    undiscounted_yen: float
    # Present values.
    by_item_yen: dict[str, float]
    # Each list runs from year 0. These two are as spent; the cumulative cost is discounted.
    by_item_and_year_yen: dict[str, list[float]]
    by_year_yen: list[float]
    cumulative_yen: list[float]
    crew_days: float
    grease_changes: float
    # None where grease is changed and the rates do not say how much a cap holds.
    grease_co2_kg: float | None


class Ledger:
    def __init__(self, terms: Terms, years: int) -> None:
        self.terms, self.years = terms, years
        self.labour: defaultdict[str, Yearly] = defaultdict(lambda: np.zeros(years + 1))
        self.other: defaultdict[str, Yearly] = defaultdict(lambda: np.zeros(years + 1))
        self.crew_days = self.grease_changes = 0.0

    def add(self, item: str, cost: Cost, times: Yearly) -> None:
        self.labour[item] += cost.labour_yen * times
        self.other[item] += cost.other_yen * times
        self.crew_days += cost.days * float(times.sum())

    def add_once(self, item: str, yen: float, year: int) -> None:
        self.other[item][year] += yen

    def add_upkeep(self, costs: HeadCosts, anchors: float, times: Times) -> None:
        rates = self.terms.rates
        self.add("surveys", costs.survey(), anchors * times.rounds)
        if self.terms.force_surveys:
            self.add("force_surveys", costs.force_survey(), anchors * times.rounds)
        # The heads that a survey opens in the same year get their new grease from it.
        unopened = 1 - times.rounds * rates.sampled_percent.head_restore / 100
        self.add("grease", costs.with_cap_off(), anchors * times.grease * unopened)
        self.grease_changes += anchors * float(times.grease.sum())
        if (repair_yen := rates.own_prices.corrosion_repair_yen) is not None:
            self.add("repairs", Cost(other_yen=repair_yen), anchors * times.repairs)

    def add_visits(self, visits: Yearly) -> None:
        self.add("access", Cost(other_yen=self.terms.rates.visit_yen), visits)

    def appraise(self, name: Text) -> Appraisal:
        growth = (1 + self.terms.wage_growth) ** np.arange(self.years + 1)
        factors = discount_factors(self.terms.discount_rate, self.years)
        spent = {item: self.labour[item] * growth + self.other[item] for item in COST_ITEMS}
        by_year = np.sum(list(spent.values()), axis=0)
        spent = {item: yearly for item, yearly in spent.items() if yearly.any()}
        cumulative = (by_year * factors).cumsum()
        return Appraisal(
            name=name,
            present_value_yen=cumulative[-1],
            annual_value_yen=cumulative[-1] / annuity_factor(self.terms.discount_rate, self.years),
            undiscounted_yen=by_year.sum(),
            by_item_yen={item: yearly @ factors for item, yearly in spent.items()},
            by_item_and_year_yen={item: yearly.tolist() for item, yearly in spent.items()},
            by_year_yen=by_year.tolist(),
            cumulative_yen=cumulative.tolist(),
            crew_days=self.crew_days,
            grease_changes=self.grease_changes,
            grease_co2_kg=self._co2_kg(),
        )

    def _co2_kg(self) -> float | None:
        if (grease_kg := self.terms.rates.materials.grease_kg) is None:
            return None if self.grease_changes else 0
        return self.grease_changes * grease_kg * CO2_PER_GREASE_CHANGE


def overtaking_year(option: Appraisal, other: Appraisal) -> int | None:
    """The year from which an option that was once the dearer stays the cheaper."""
    gap = np.round(np.subtract(option.cumulative_yen, other.cumulative_yen), 2)
    if gap[-1] >= 0 or not (gap > 0).any():
        return None
    return int(np.flatnonzero(gap >= 0)[-1]) + 1
