"""Runs each strategy under the cap, and finds the least level budget of each."""

from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np

from calc_core.cost import symbols
from calc_core.cost.discounting import discount_factors
from calc_core.cost.long_life.cautions import warn
from calc_core.cost.long_life.cohorts import PricedEstate
from calc_core.cost.long_life.inputs import PlanInput
from calc_core.cost.long_life.quantities import Quantities, whole_yen
from calc_core.cost.long_life.results import (
    STRATEGIES,
    Outcome,
    Payment,
    PlanResult,
    PlanYear,
    StrategyPlan,
    WorkItem,
    share_in_need,
    worst_share_in_need,
)
from calc_core.cost.long_life.simulation import MEASURES, Run, Simulation, Strategy
from calc_core.cost.omissions import left_out, warn_of_heavy_anchors
from calc_core.cost.upkeep import Ageing, Terms
from calc_core.cost.working import show_unit_costs
from calc_core.sheet import Sheet
from calc_core.text import Text, prefixed

# Takes how many of the steps are done: one for each strategy, and one for the other budgets.
ProgressCallback = Callable[[int], None]
STEPS = len(STRATEGIES) + 1

# The years that are planned site by site.
DETAILED_YEARS = 10
# Of the least level budget.
_OTHER_BUDGETS = (0.25, 0.5, 0.75, 1, 1.5)
# Every sum of yen that has three significant figures.
_ROUND_SUMS = [*range(100), *(lead * 10**power for power in range(18) for lead in range(100, 1000))]


def make_plan(given: PlanInput, progress: ProgressCallback = lambda done: None) -> PlanResult:
    estate, sheet = PricedEstate(given), Sheet(symbols.UNIT_COSTS)
    planner, plans = _Planner(given, estate), {}
    progress(0)
    for strategy in STRATEGIES:
        plans[strategy] = planner.plan(strategy)
        progress(len(plans))
    level_yen = plans[given.strategy].level_yen
    caps = {_rounded_up(level_yen * share) for share in _OTHER_BUDGETS} | {given.cap_yen}
    ordered = [*sorted(cap for cap in caps if cap is not None), None]
    chosen = planner.run(given.strategy, given.cap_yen, keeps_needs=True)

    terms = Terms(
        rates=given.rates,
        force_surveys=given.force_surveys,
        grease_interval_years=given.grease_interval_years,
    )
    kinds = [(group.head, group.design_force_kn) for site in given.sites for group in site.groups]
    costs = [estate.units.costs(*kind) for kind in dict.fromkeys(kinds)]
    show_unit_costs(terms, costs, sheet)
    warn_of_heavy_anchors(terms, costs, sheet)
    work = list(_work(estate, chosen, given.first_year))
    warn(given, estate, work, sheet)
    unpriced = ["unpriced_work"] * any(item.unit_yen is None for item in work)
    omitted = left_out(terms, [(head, Ageing()) for head in costs], *unpriced)
    if why := omitted.get("force_survey_crew"):
        sheet.warn("force_surveys", prefixed(Text("Left out", "計上していないもの"), why))
    return PlanResult(
        conditions_today=planner.today,
        strategies=list(plans.values()),
        budgets=[
            planner.outcome(planner.years(planner.run(given.strategy, cap), cap), cap)
            for cap in ordered
        ],
        payments=list(_payments(estate, chosen, given.first_year)),
        work=work,
        # Repairs come from the forecast of conditions here.
        left_out={code: why for code, why in omitted.items() if code != "repairs"},
        **sheet.parts(),
    )


def _rounded_up(yen: float) -> int:
    return _ROUND_SUMS[bisect_left(_ROUND_SUMS, yen)]


class _Planner:
    def __init__(self, given: PlanInput, estate: PricedEstate) -> None:
        self._given, self._cohorts = given, estate.cohorts
        self._simulation = Simulation(
            estate.cycles, estate.cohorts, given.repair_prices(), given.years
        )
        self.today = [0.0] * 5
        for cohort in estate.cohorts:
            self.today[-1 if cohort.condition is None else cohort.condition] += cohort.anchors

    def _caps(self, cap_yen: int | None) -> list[int | None]:
        first = None if cap_yen is None else cap_yen - self._given.spent_yen
        return [first, *[cap_yen] * (self._given.years - 1)]

    def run(self, strategy: Strategy, cap_yen: int | None, keeps_needs: bool = False) -> Run:
        return self._simulation.run(strategy, self._caps(cap_yen), keeps_needs)

    def plan(self, strategy: Strategy) -> StrategyPlan:
        years = list(self._years_with_quantities(strategy))
        outcome = self.outcome(years, self._given.cap_yen)
        level_yen = self._least_level_yen(strategy)
        required = self.run(strategy, level_yen).required_yen
        required[0] += self._given.spent_yen
        is_set = _rounded_up(required.max() - 1e-3) == level_yen > 0
        return StrategyPlan(
            strategy=strategy,
            years=years,
            outcome=outcome,
            level_yen=level_yen,
            level_set_by_year=years[required.argmax()].year if is_set else None,
        )

    def _years_with_quantities(self, strategy: Strategy) -> Iterator[PlanYear]:
        run = self.run(strategy, self._given.cap_yen, keeps_needs=True)
        quantities = Quantities(self._cohorts, run)
        for index, year in enumerate(self.years(run, self._given.cap_yen)):
            paid, backlog = quantities.of_year(index)
            by_measure = zip(MEASURES, map(quantities.named, paid.sum(1)), strict=True)
            more = {"quantities": dict(by_measure), "backlog_quantities": quantities.named(backlog)}
            yield year.model_copy(update=more)

    def years(self, run: Run, cap_yen: int | None) -> list[PlanYear]:
        years = []
        yen, anchors = whole_yen(run.yen).sum(2), run.anchors.sum(2).round(3)
        for index, cap in enumerate(self._caps(cap_yen)):
            total = int(yen[index].sum())
            years.append(
                PlanYear(
                    year=self._given.first_year + index,
                    cap_yen=cap,
                    by_measure_yen=dict(zip(MEASURES, yen[index].tolist(), strict=True)),
                    by_measure_anchors=dict(zip(MEASURES, anchors[index].tolist(), strict=True)),
                    total_yen=total,
                    over_cap_yen=0 if cap is None else max(total - cap, 0),
                    conditions=run.conditions[index].round(3).tolist(),
                    backlog_yen=round(run.backlog_yen[index]),
                )
            )
        return years

    def outcome(self, years: list[PlanYear], cap_yen: int | None) -> Outcome:
        totals = [year.total_yen for year in years]
        shares = [share_in_need(year.conditions) for year in years]
        return Outcome(
            cap_yen=cap_yen,
            total_yen=sum(totals),
            peak_yen=max(totals),
            present_value_yen=discount_factors(self._given.discount_rate, len(years) - 1) @ totals,
            years_over_cap=sum(year.over_cap_yen > 0 for year in years),
            failures=sum(year.by_measure_anchors["expected_urgent"] for year in years),
            mean_share_in_need=sum(shares) / len(shares),
            worst_share_in_need=worst_share_in_need(shares),
            last_backlog_yen=years[-1].backlog_yen,
        )

    def _least_level_yen(self, strategy: Strategy) -> int:
        """It pays for what is never put off, and no five years have more in need than today."""
        most_in_need = share_in_need(self.today) + 1e-9

        def is_enough(cap_yen: int) -> bool:
            run = self.run(strategy, cap_yen)
            worst = worst_share_in_need(list(map(share_in_need, run.conditions.tolist())))
            is_covered = (run.required_yen <= np.array(self._caps(cap_yen)) + 1e-3).all()
            return bool(is_covered) and worst <= most_in_need

        uncapped = self.run(strategy, None)
        peak = uncapped.yen.sum((1, 2)).max() + self._given.spent_yen
        low, high = (bisect_left(_ROUND_SUMS, yen) for yen in (uncapped.required_yen[0] - 1, peak))
        return _ROUND_SUMS[bisect_left(_ROUND_SUMS, True, low, high, key=is_enough)]


def _payments(estate: PricedEstate, run: Run, first_year: int) -> Iterator[Payment]:
    yen, quantities = whole_yen(run.yen[:DETAILED_YEARS]), Quantities(estate.cohorts, run)
    paid = [quantities.of_year(year)[0] for year in range(len(yen))]
    for site, year, place in np.argwhere(yen.transpose(2, 0, 1)).tolist():
        yield Payment(
            site=site,
            year=first_year + year,
            measure=MEASURES[place],
            anchors=round(run.anchors[year, place, site], 3),
            yen=yen[year, place, site].item(),
            quantities=quantities.named(paid[year][place, site]),
        )


def _work(estate: PricedEstate, run: Run, first_year: int) -> Iterator[WorkItem]:
    """Where the cap cuts through a site's work, its money goes to whole anchors in turn."""
    left: dict[tuple[int, int], float] = {}
    for bundle in sorted(estate.bundles, key=lambda it: (MEASURES.index(it.measure), it.site)):
        cell = MEASURES.index(bundle.measure), bundle.site
        finished = bundle.year + np.flatnonzero(run.done[bundle.year :, *cell] == 1)
        funded = 0
        if 0 in finished:
            funded = bundle.anchors
        elif bundle.year == 0 and bundle.unit_yen:
            paid_yen = run.yen[0][cell]
            if bundle.measure == "conversion":
                # Without the preventive repairs that come with it.
                paid_yen = run.anchors[0][cell] * bundle.unit_yen
            yen = left.setdefault(cell, paid_yen + 1e-3)
            funded = min(int(yen // bundle.unit_yen), bundle.anchors)
            left[cell] -= funded * bundle.unit_yen
        done_year = first_year + int(finished[0]) if finished.size else None
        for action, unit_yen in bundle.actions_yen.items():
            yield WorkItem(
                site=bundle.site,
                action=action,
                measure=bundle.measure,
                due_year=first_year + bundle.year,
                anchors=bundle.anchors,
                unit_yen=unit_yen,
                funded_anchors=funded,
                anchor_ids=list(bundle.anchor_ids[:funded]),
                done_year=None if unit_yen is None else done_year,
                priced_by=bundle.priced_by[action],
            )
