from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.filters import UNKNOWN, local, number, yen
from calc_core.cost.budget import RANKS, PlannedNeed
from calc_core.cost.estate import BudgetInput, BudgetResult
from lcc.chart import Series, yearly_chart
from lcc.models import Study
from lcc.rate_names import label_of
from lcc.reports import parts
from lcc.reports.parts import Report, Section, Table, signed_yen
from lcc.spending import plan_and_spending

MOST_LISTED = 100

_COLOURS = ("#b3261e", "#8e4585", "#e08a1e", "#0072b2", "#8a6d00", "#56b89a", "#9aa5ad")


def report(actor: Actor, study: Study) -> Report:
    given = BudgetInput.model_validate(study.inputs | {"groups": [], "work": []})
    result = BudgetResult.model_validate(study.result)
    first = given.first_year
    put_off = [each for each in result.needs if _is_put_off(each, first)]
    unpriced = [each for each in result.needs if each.cost_yen is None]
    started = [each for each in result.needs if first in each.paid_yen]
    sections = [
        _chart(given, result),
        _terms(study, given),
        _years(result),
        *_listed(_("Work without a price"), unpriced, first),
        *_listed(_("Proposed order for the first year"), started, first),
        *_listed(_("Work that the cap puts off"), put_off, first),
        spending_section(actor, study),
        parts.left_out_section(result.left_out),
        Section(_("How to read this"), points=_rules(given, result)),
        parts.rates_section(given.rates),
    ]
    verdict = _("%(total)s is planned for the fiscal years %(first)s to %(last)s.") % {
        "total": yen(sum(each.planned_yen for each in result.years)),
        "first": first,
        "last": result.years[-1].year,
    }
    return Report(verdict, list(_findings(result, len(put_off), len(unpriced))), sections, result)


def _is_put_off(need: PlannedNeed, first_year: int) -> bool:
    return need.cost_yen is not None and need.done_year != max(need.due_year, first_year)


def need_headings() -> list[str]:
    words = [_("Site"), _("What is needed"), _("Priority"), _("When it is done")]
    return [*words, _("Due in"), _("Number of anchors"), _("Cost (¥)")]


def need_words(need: PlannedNeed, first_year: int) -> list[str]:
    return [need.site, local(need.work), local(RANKS[need.rank]), _outcome(need, first_year)]


def _outcome(need: PlannedNeed, first_year: int) -> str:
    if need.cost_yen is None:
        return _("No price")
    if need.done_year is None:
        return _("Still waiting at the end")
    if _is_put_off(need, first_year):
        return _("Put off: finished in %(year)s") % {"year": need.done_year}
    return _("Overdue: done first year") if need.due_year < first_year else _("In its year")


def _findings(result: BudgetResult, put_off: int, unpriced: int) -> Iterator[str]:
    if "inspection" in result.never_put_off:
        yield from parts.cap_too_small({each.year: each.over_cap_yen for each in result.years})
    elif over := result.years[0].over_cap_yen:
        yield _("Urgent work alone goes %(over)s over the first year's cap.") % {"over": yen(over)}
    if put_off:
        yield _("The cap puts off work (items: %(count)s). The backlog ends at %(backlog)s.") % {
            "count": number(put_off),
            "backlog": yen(result.years[-1].backlog_yen),
        }
    if unpriced:
        message = _("Work without a price is in no total (items: %(count)s).")
        yield message % {"count": number(unpriced)}


def _chart(given: BudgetInput, result: BudgetResult) -> Section:
    stacked = [
        Series(local(name), colour, [each.by_rank_yen[rank] for each in result.years])
        for (rank, name), colour in zip(RANKS.items(), _COLOURS, strict=True)
    ]
    lines = [
        Series(
            _("Cap, less what is spent"), "#1c2830", [each.cap_yen or 0 for each in result.years]
        ),
        Series(_("Backlog"), "#b3261e", [each.backlog_yen for each in result.years]),
    ]
    capped = [] if given.cap_yen is None else lines
    chart = yearly_chart(given.first_year, stacked, capped, _("Fiscal year"))
    return Section(_("Planned cost"), chart=chart)


def _terms(study: Study, given: BudgetInput) -> Section:
    anchors = sum(each["anchors"] for each in study.inputs["groups"])
    facts = [
        (_("Number of anchors"), number(anchors)),
        (label_of(BudgetInput, "cap_yen"), number(given.cap_yen)),
        (_("Already spent in the first year (¥)"), number(given.spent_yen)),
        (_("Grease interval (years)"), number(given.grease_interval_years)),
        (label_of(BudgetInput, "force_surveys"), parts.yes_or_no(given.force_surveys)),
    ]
    return parts.terms_section(study, facts)


def _years(result: BudgetResult) -> Section:
    ranks = [rank for rank in RANKS if any(each.by_rank_yen[rank] for each in result.years)]
    rows = [
        [
            each.year,
            *(number(each.by_rank_yen[rank]) for rank in ranks),
            *map(number, (each.planned_yen, each.backlog_yen)),
        ]
        for each in result.years
    ]
    headings = [_("Fiscal year"), *(local(RANKS[rank]) for rank in ranks), _("Total"), _("Backlog")]
    note = _("In yen, at the rate book's prices.")
    return Section(_("Plan by fiscal year"), note, Table(headings, rows, 0), is_wide=True)


def _listed(title: str, needs: Sequence[PlannedNeed], first_year: int) -> list[Section]:
    rows = [
        (
            *need_words(each, first_year),
            each.due_year,
            number(each.anchors or None),
            yen(each.cost_yen),
        )
        for each in needs[:MOST_LISTED]
    ]
    note = _("The first %(shown)s of %(all)s. The workbook lists them all.") % {
        "shown": MOST_LISTED,
        "all": number(len(needs)),
    }
    table = Table(need_headings(), rows, 4, widths=(0, 0, 12, 18, 10, 10, 14))
    is_cut = len(needs) > MOST_LISTED
    section = Section(title, note if is_cut else "", table, is_wide=True, is_folded=len(rows) > 25)
    return [section] if rows else []


def spending_section(actor: Actor, study: Study) -> Section:
    rows = [
        (
            each.year,
            yen(each.planned_yen),
            yen(each.spent_yen) if each.is_known else UNKNOWN,
            UNKNOWN
            if each.planned_yen is None or not each.is_known
            else signed_yen(each.spent_yen - each.planned_yen),
            number(each.orders),
            number(each.orders_without_cost),
            f"{each.cost_of_estimated_yen / each.estimated_yen:.0%}"
            if each.estimated_yen
            else UNKNOWN,
        )
        for each in plan_and_spending(actor, study)
    ]
    headings = (
        _("Fiscal year"),
        _("Planned work"),
        _("Spent"),
        _("Spent less planned"),
        _("Closed orders"),
        _("Without a cost"),
        _("Cost ÷ estimate"),
    )
    note = _(
        "From the closed work orders as they are today. Inspections have no orders and are not "
        "in it. The first year's plan includes what had been spent when it was made."
    )
    return Section(
        _("Plan and spending"), note, Table(headings, rows, 0), is_wide=True, is_noted=True
    )


def _rules(given: BudgetInput, result: BudgetResult) -> list[str]:
    share = {"percent": given.rates.sampled_percent.visual}
    first = _(
        "Urgent work is paid first, even over the cap. The rest goes by priority, then by age."
    )
    if "inspection" in result.never_put_off:
        first = _(
            "Urgent work and due inspections are paid first, even over the cap. The rest goes by "
            "priority, then by age."
        )
    return [
        first,
        _("Work that meets the cap is split over years. Putting it off moves no later cycle."),
        _("Inspections are priced on the sampling shares: %(percent)s percent are looked at.")
        % share,
        _("An anchor without a design force has the work rates for under 400 kN."),
        _("These rules are this product's own."),
    ]
