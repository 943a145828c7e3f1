"""What closed work orders cost, by fiscal year, against their estimates and against a budget."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Site
from inspections.assessment.schedule import fiscal_year
from inspections.models import WorkOrder
from lcc.models import Study

YEARS_LOOKED_BACK = 5


@dataclass
class Spending:
    year: int = 0
    # None for a year before the budget. Inspections have no work orders, and are not in it.
    planned_yen: int | None = None
    spent_yen: int = 0
    orders: int = 0
    orders_without_cost: int = 0
    # Of the orders that have both an estimate and a cost.
    estimated_yen: int = 0
    cost_of_estimated_yen: int = 0

    @property
    def is_known(self) -> bool:
        """Orders that all lack a cost did not cost nothing."""
        return not self.orders or self.orders_without_cost < self.orders


def spending_by_year(actor: Actor, site: Site | None) -> defaultdict[int, Spending]:
    orders = WorkOrder.objects.seen_by(actor).filter(status=WorkOrder.Status.DONE)
    orders = orders.filter(anchor__site=site) if site else orders
    years: defaultdict[int, Spending] = defaultdict(Spending)
    for done_on, estimate, cost in orders.values_list("done_on", "estimate_yen", "cost_yen"):
        assert done_on
        year = years[fiscal_year(done_on)]
        year.orders += 1
        year.orders_without_cost += cost is None
        year.spent_yen += cost or 0
        if cost is not None and estimate is not None:
            year.estimated_yen += estimate
            year.cost_of_estimated_yen += cost
    return years


def _planned_work_yen(study: Study) -> dict[int, int]:
    """By fiscal year, without what has no orders."""
    if study.kind == Study.Kind.BUDGET:
        rows = study.result["years"]
        return {row["year"]: row["planned_yen"] - row["by_rank_yen"]["inspection"] for row in rows}
    [plan] = (it for it in study.result["strategies"] if it["strategy"] == study.inputs["strategy"])
    return {
        row["year"]: row["total_yen"]
        - sum(map(row["by_measure_yen"].get, ("inspection", "access")))
        for row in plan["years"]
    }


def plan_and_spending(actor: Actor, budget: Study) -> list[Spending]:
    """Up to this year. The plan of the first includes what had been spent when it was made."""
    years, this_year = spending_by_year(actor, budget.site), fiscal_year(timezone.localdate())
    for index, (year, work_yen) in enumerate(_planned_work_yen(budget).items()):
        if year <= this_year:
            years[year].planned_yen = work_yen + (0 if index else budget.inputs["spent_yen"])
    for year, spending in years.items():
        spending.year = year
    earliest = budget.inputs["first_year"] - YEARS_LOOKED_BACK
    return [years[year] for year in sorted(years) if year >= earliest]
