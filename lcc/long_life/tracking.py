"""An adopted plan against its orders and the register, as they are today."""

from dataclasses import replace
from typing import Any

from django.db.models import Count, F, Q, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.filters import UNKNOWN, number, yen
from inspections.assessment.schedule import fiscal_year, fiscal_year_span
from inspections.models import Condition, WorkOrder
from lcc.estate import Estate
from lcc.long_life.saved import CONDITIONS, SavedPlan, year_name
from lcc.reports.budget import spending_section
from lcc.reports.parts import Section, Table


def sections(actor: Actor, plan: SavedPlan) -> list[Section]:
    estate = Estate(actor, plan.study.site)
    spending = spending_section(actor, plan.study)
    expected = _(
        "Planned work includes expected repairs and allowances, which have no orders yet. It "
        "leaves out access and traffic control."
    )
    spending = replace(spending, note=f"{spending.note} {expected}")
    return [_orders(plan, estate), _conditions(plan, estate), spending]


def _orders(plan: SavedPlan, estate: Estate) -> Section:
    is_done, is_open = Q(status=WorkOrder.Status.DONE), Q(status__in=WorkOrder.OPEN)
    is_cancelled = Q(status=WorkOrder.Status.CANCELLED)
    sums = plan.study.orders.values(site=F("anchor__site")).annotate(
        ordered=Count("pk"),
        done=Count("pk", filter=is_done),
        late=Count("pk", filter=is_open & Q(scheduled_on__lt=timezone.localdate())),
        cancelled=Count("pk", filter=is_cancelled),
        without_cost=Count("pk", filter=is_done & Q(cost_yen=None)),
        estimate=Sum("estimate_yen", filter=~is_cancelled),
        cost=Sum("cost_yen", filter=is_done),
    )
    by_site: dict[int, Any] = {row["site"]: row for row in sums}
    # A site is inspected once none of its anchors is due in that year any more.
    year_end = fiscal_year_span(plan.years[0])[1]
    due = estate.statuses().filter(next_inspection_on__lte=year_end)
    still_due = set(due.values_list("site", flat=True))
    counted, rows = ("ordered", "done", "late", "cancelled", "without_cost"), []
    for site in plan.given.sites:
        inspection, orders = UNKNOWN, by_site.get(site.site_id, {})
        if site.groups and site.inspection_year <= plan.years[0]:
            inspection = _("Still due") if site.site_id in still_due else _("No longer due")
        if orders or inspection != UNKNOWN:
            counts = (number(orders.get(name, 0)) for name in counted)
            amounts = yen(orders.get("estimate")), yen(orders.get("cost"))
            rows.append((site.name, inspection, *counts, *amounts))
    headings = (
        *(_("Site"), _("Inspection"), _("Work orders"), _("Done"), _("Past their date")),
        *(_("Cancelled"), _("Without a cost"), _("Estimated"), _("Spent")),
    )
    title = _("Progress of the fiscal year %(year)s") % {"year": year_name(plan.years[0])}
    verdict = _("%(done)s of %(ordered)s orders are done.") % {
        name: number(sum(row[name] for row in by_site.values())) for name in ("done", "ordered")
    }
    return Section(title, verdict, Table(headings, rows, 2), is_wide=True)


def _conditions(plan: SavedPlan, estate: Estate) -> Section:
    now = estate.statuses().aggregate(**{f"all_{it}": Sum(it, default=0) for it in CONDITIONS})
    index = min(fiscal_year(timezone.localdate()) - plan.years[0], len(plan.years) - 1)
    year = plan.chosen.years[index]
    planned = _("Planned for the end of %(year)s") % {"year": year_name(year.year)}
    rows = [
        [_("When the plan was made"), *map(number, plan.result.conditions_today)],
        [_("Today"), *map(number, now.values())],
        [planned, *(number(count, 0) for count in year.conditions)],
    ]
    headings = [_("Number of anchors"), *(str(Condition(name).label) for name in CONDITIONS)]
    note = _("Trouble found since the plan was made is not among its orders.")
    return Section(_("Plan and condition"), note, Table(headings, rows), is_wide=True)
