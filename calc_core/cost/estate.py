"""What an estate's anchors and open work will need, by fiscal year and at today's prices."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Annotated

import numpy as np

from calc_core.cost import symbols
from calc_core.cost.book import Rates
from calc_core.cost.budget import Need, Plan, Rank, plan_budget
from calc_core.cost.construction import DesignForce
from calc_core.cost.discounting import Yearly, every
from calc_core.cost.omissions import left_out, warn_of_heavy_anchors
from calc_core.cost.unit_prices import UNKNOWN_HEAD as UNKNOWN_HEAD
from calc_core.cost.unit_prices import UnitPrices
from calc_core.cost.upkeep import Ageing, HeadCosts, Terms, grease_changes, repairs
from calc_core.cost.working import show_unit_costs
from calc_core.declaration import Calculation, quantity
from calc_core.heads import Head
from calc_core.record import Record
from calc_core.sheet import Sheet
from calc_core.text import Text

LONGEST_BUDGET_YEARS = 50

_ROUTINE: dict[Rank, Text] = {
    "inspection": Text("Periodic inspection", "定期点検"),
    "grease": Text("Periodic grease change", "定期のグリース交換"),
    "forecast": Text("Expected corrosion repairs", "見込みの腐食補修"),
}


class _AtSite(Record):
    site: str
    # A key of `heads`; any other is an unknown head.
    head: str
    design_force_kn: DesignForce = None
    anchors: int


class AnchorGroup(_AtSite):
    interval_years: int
    inspection_year: int
    grease_year: int | None = None
    age_years: int = 0


class OpenWork(_AtSite):
    action: str
    name: Text
    rank: Rank
    due_year: int
    # For all its anchors.
    estimate_yen: int | None = None
    # Of those, how many share the desk check of a column that another anchor pays for.
    sharing: int = 0


class BudgetInput(Record):
    first_year: int
    years: Annotated[
        int, quantity(Text("Years to plan", "計画年数"), ge=1, le=LONGEST_BUDGET_YEARS)
    ] = 10
    cap_yen: Annotated[
        int | None, quantity(Text("Yearly cap", "年度ごとの上限額"), "¥", ge=0, le=10**14)
    ] = None
    # In the first year, before the plan was made. It counts against that year's cap.
    spent_yen: int = 0
    force_surveys: Annotated[
        bool, quantity(Text("A force survey at each inspection", "点検ごとにアンカー力調査を行う"))
    ] = False
    grease_interval_years: int = 10
    rates: Rates = Rates()
    heads: dict[str, Head] = {}
    ageing: dict[str, Ageing] = {}
    groups: list[AnchorGroup] = []
    work: list[OpenWork] = []


class BudgetResult(Plan):
    left_out: dict[str, Text]


def budget(given: BudgetInput) -> BudgetResult:
    estate, sheet = _Estate(given), Sheet(symbols.UNIT_COSTS)
    work = [estate.priced(each) for each in given.work]
    caps = [given.cap_yen] * given.years
    if given.cap_yen is not None:
        caps[0] = max(given.cap_yen - given.spent_yen, 0)
    plan = plan_budget([*work, *estate.routine()], given.first_year, caps)
    terms = Terms(
        rates=given.rates,
        force_surveys=given.force_surveys,
        grease_interval_years=given.grease_interval_years,
    )
    heads = {(each.head, each.design_force_kn): each for each in given.groups}.values()
    costs = [estate.costs(each) for each in heads]
    show_unit_costs(terms, costs, sheet)
    warn_of_heavy_anchors(terms, costs, sheet)
    _warn(given, work, sheet)
    unpriced = ["unpriced_work"] if any(each.cost_yen is None for each in work) else []
    ageing = [given.ageing.get(each.head, Ageing()) for each in heads]
    return BudgetResult(
        years=plan.years,
        needs=plan.needs,
        never_put_off=plan.never_put_off,
        left_out=left_out(terms, list(zip(costs, ageing, strict=True)), "renewal", *unpriced),
        **sheet.parts(),
    )


class _Estate:
    def __init__(self, given: BudgetInput) -> None:
        self._given, self._last = given, given.years - 1
        self._prices = UnitPrices(given.rates, given.heads, given.force_surveys)
        self._grease, self._repairs = cache(grease_changes), cache(repairs)

    def costs(self, anchors: _AtSite) -> HeadCosts:
        return self._prices.costs(anchors.head, anchors.design_force_kn)

    def priced(self, work: OpenWork) -> Need:
        each = self._prices.yen(work.head, work.design_force_kn, work.action)
        by_rates = None if each is None else round(each * (work.anchors - work.sharing))
        return Need(
            site=work.site,
            work=work.name,
            rank=work.rank,
            anchors=work.anchors,
            due_year=work.due_year,
            cost_yen=by_rates if work.estimate_yen is None else work.estimate_yen,
        )

    def routine(self) -> Iterator[Need]:
        # Rows of anchors, yen and visits, by year.
        sums: defaultdict[tuple[str, Rank], Yearly] = defaultdict(
            lambda: np.zeros((3, self._given.years))
        )
        overdue: dict[tuple[str, Rank], int] = {}
        for group in self._given.groups:
            for rank, times, charged, due_year in self._times(group):
                each = self._prices.yen(group.head, group.design_force_kn, rank)
                if each is not None:
                    key, visits = (group.site, rank), times * (due_year is not None)
                    sums[key] += group.anchors * np.array([times, charged * each, visits])
                    overdue[key] = min(overdue.get(key, 9999), due_year or 9999)
        for (site, rank), (anchors, yen, visits) in sums.items():
            # Grease that is changed in a year of inspection shares its visit.
            shared = sums[site, "inspection"][2] * (rank != "inspection")
            yen = yen + self._given.rates.visit_yen * ((visits > 0) & (shared == 0))
            for index in np.flatnonzero(anchors >= 0.005).tolist():
                year = self._given.first_year + index
                yield Need(
                    site=site,
                    work=_ROUTINE[rank],
                    rank=rank,
                    anchors=round(anchors[index], 2),
                    due_year=year if index else min(year, overdue[site, rank]),
                    cost_yen=round(yen[index]),
                )

    def _times(self, group: AnchorGroup) -> Iterator[tuple[Rank, Yearly, Yearly, int | None]]:
        """How often each work falls, how often it is paid for, and its due year if it has one."""
        given, ageing = self._given, self._given.ageing.get(group.head, Ageing())
        first = max(group.inspection_year - given.first_year, 0)
        rounds = every(group.interval_years, self._last, first)
        yield "inspection", rounds, rounds, group.inspection_year
        if group.grease_year is not None:
            interval, life = given.grease_interval_years, ageing.grease
            age = max(interval - (group.grease_year - given.first_year), 0)
            head = given.heads.get(group.head, UNKNOWN_HEAD)
            grease = self._grease(head, life, interval, self._last, age)
            unopened = 1 - rounds * given.rates.sampled_percent.head_restore / 100
            yield "grease", grease, grease * unopened, None if life else group.grease_year
        if ageing.corrosion:
            expected = self._repairs(ageing.corrosion, self._last, group.age_years)
            yield "forecast", expected, expected, None


def _warn(given: BudgetInput, work: list[Need], sheet: Sheet) -> None:
    if urgent := sum(each.rank == "urgent" and each.cost_yen is None for each in work):
        cause = Text(
            "Urgent work without a price is in no total (items: {count}). It is needed at once.",
            "単価のない緊急措置が{count}件あり、合計に含まれていません。直ちに実施が必要です。",
        )
        sheet.warn("unpriced_urgent_work", cause.format(count=urgent))
    if later := sum(each.due_year >= given.first_year + given.years for each in work):
        cause = Text(
            "Work orders dated after the last year are in no total and no list (items: {count}).",
            "計画期間より後に予定された措置が{count}件あり、合計にも一覧にも含まれていません。",
        )
        sheet.warn("later_work", cause.format(count=later))
    if unknown := sum(each.anchors for each in given.groups if each.head not in given.heads):
        cause = Text(
            "Unknown heads (anchors: {count}) are priced as opaque caps, without grease changes "
            "or head-back surveys.",
            "頭部が不明な{count}本は不透明キャップとし、グリース交換と頭部背面調査は見込んでいません。",
        )
        sheet.warn("unknown_heads", cause.format(count=unknown))


BUDGET = Calculation(
    name="budget",
    title=Text("Estate budget", "予算計画"),
    clause="KJS tables 4.13.7, 6.3.2",
    function=budget,
    example={"first_year": 2026},
)
