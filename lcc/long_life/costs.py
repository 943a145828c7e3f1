"""The sections on money: the strategies side by side, other budgets, and each year."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local, number
from calc_core.cost.long_life.inputs import PRICED_AS, PlanTerms, RepairPrices
from calc_core.cost.long_life.results import (
    MEASURE_NAMES,
    STRATEGIES,
    Outcome,
    PlanYear,
    StrategyPlan,
    share_in_need,
)
from calc_core.cost.long_life.simulation import Measure
from inspections.models import Condition
from lcc import price_year
from lcc.chart import Series, yearly_chart, yearly_share_chart
from lcc.long_life.saved import (
    CONDITIONS,
    SavedPlan,
    action_name,
    in_thousands,
    rounded_yen,
    share,
    thousands,
    year_name,
)
from lcc.rate_names import label_of, with_unit
from lcc.reports import parts
from lcc.reports.parts import Section, Table

OPEN_WORK: tuple[Measure, ...] = ("urgent", "scheduled", "action", "monitor")
_COLOURS: dict[Measure, str] = {
    "inspection": "#0072b2",
    "urgent": "#8e4585",
    "expected_urgent": "#b3261e",
    "expected_action": "#e08a1e",
    "preventive": "#3f9463",
    "grease": "#c9b458",
    "conversion": "#56b8d0",
    "access": "#9aa5ad",
}
_CONDITION_COLOURS = ("#3f9463", "#f0c230", "#d9690d", "#b3261e", "#c5ccd1")


def verdict(plan: SavedPlan) -> str:
    total = plan.chosen.outcome.total_yen
    return _(
        "%(strategy)s costs %(total)s over the fiscal years %(first)s to %(last)s, or %(mean)s a "
        "year."
    ) % {
        "strategy": local(STRATEGIES[plan.given.strategy]),
        "total": rounded_yen(total),
        "first": year_name(plan.years[0]),
        "last": year_name(plan.years[-1]),
        "mean": rounded_yen(total / len(plan.years)),
    }


def findings(plan: SavedPlan) -> Iterator[str]:
    chosen, outcome = plan.chosen, plan.chosen.outcome
    yield from parts.cap_too_small(
        {year.year: year.over_cap_yen for year in chosen.years}, year_name, rounded_yen
    )
    yield _(
        "The share of anchors that need action is %(today)s today, %(worst)s at the end of its "
        "worst year, and %(last)s at the last. The backlog ends at %(backlog)s."
    ) % {
        "today": share(share_in_need(plan.result.conditions_today)),
        "worst": share(max(share_in_need(year.conditions) for year in chosen.years)),
        "last": share(share_in_need(chosen.years[-1].conditions)),
        "backlog": rounded_yen(outcome.last_backlog_yen),
    }
    if unseen := plan.result.conditions_today[-1]:
        yield _(
            "That share leaves out the %(unseen)s anchors that were never inspected (%(share)s of "
            "all), until the year of their first inspection."
        ) % {"unseen": number(unseen), "share": share(unseen / sum(plan.result.conditions_today))}
    level = _("The least level budget that keeps the estate from getting worse is %(yen)s a year.")
    if chosen.level_set_by_year:
        level = _(
            "The least level budget that keeps the estate from getting worse is %(yen)s a year. "
            "The urgent work, expected renewals and inspections of %(year)s set it, with their "
            "access; no other year needs more, so it may be well above what most years cost."
        )
    yield level % {
        "yen": rounded_yen(chosen.level_yen),
        "year": year_name(chosen.level_set_by_year or plan.years[0]),
    }
    yield _first_year(chosen)
    if spent := plan.given.spent_yen:
        message = _("Besides that, %(yen)s is already spent this year, and counts against a cap.")
        yield message % {"yen": rounded_yen(spent)}
    if chosen.strategy != "on_failure":
        yield _against_failure(outcome, plan.result.plan_of("on_failure").outcome)
    cap = plan.given.cap_yen
    yield _("Yearly cap: %(cap)s. Prices: %(year)s.") % {
        "cap": _("No cap") if cap is None else rounded_yen(cap),
        "year": price_year.describe(plan.given.rates),
    }


def share_note() -> str:
    return _(
        "The share needing action is of the anchors whose condition is known: those never "
        "inspected are left out."
    )


def _first_year(strategy: StrategyPlan) -> str:
    amounts = [
        f"{column.name} {rounded_yen(column.amounts[0])}"
        for column in _by_column(strategy)
        if column.amounts[0]
    ]
    return _("The first year costs %(total)s (%(amounts)s).") % {
        "total": rounded_yen(strategy.years[0].total_yen),
        "amounts": _(", ").join(amounts) or _("nothing is due"),
    }


def _against_failure(outcome: Outcome, on_failure: Outcome) -> str:
    saving = on_failure.total_yen + on_failure.last_backlog_yen
    saving -= outcome.total_yen + outcome.last_backlog_yen
    cheaper = _(
        "With the backlog, it costs %(gap)s less than repair on failure, and %(failures)s anchors "
        "are expected to become urgent in place of %(other)s."
    )
    dearer = _(
        "With the backlog, it costs %(gap)s more than repair on failure, and %(failures)s anchors "
        "are expected to become urgent in place of %(other)s."
    )
    return (cheaper if saving >= 0 else dearer) % {
        "gap": rounded_yen(abs(saving)),
        "failures": number(outcome.failures, 1),
        "other": number(on_failure.failures, 1),
    }


def _outcome_lines(outcome: Outcome, years: int) -> list[tuple[str, str]]:
    return [
        (_("Total cost"), thousands(outcome.total_yen)),
        (_("Mean a year"), thousands(outcome.total_yen / years)),
        (_("Dearest year"), thousands(outcome.peak_yen)),
        (_("Present value"), thousands(outcome.present_value_yen)),
        (_("Backlog at the end"), thousands(outcome.last_backlog_yen)),
        (_("Years over the cap"), number(outcome.years_over_cap)),
        (_("Anchors that become urgent"), number(outcome.failures, 1)),
        (_("Needing action, mean"), share(outcome.mean_share_in_need)),
        (_("Needing action, worst five years"), share(outcome.worst_share_in_need)),
    ]


def comparison(plan: SavedPlan) -> Section:
    plans = plan.result.strategies
    columns = [
        [
            *_outcome_lines(each.outcome, len(plan.years)),
            (_("Sound at the end"), share(_shares(each.years[-1])[0])),
            (_("Least level budget"), thousands(each.level_yen)),
        ]
        for each in plans
    ]
    rows = [[line[0][0], *(value for _name, value in line)] for line in zip(*columns, strict=True)]
    names = [
        _("%(strategy)s (this plan)") % {"strategy": name} if each is plan.chosen else name
        for each in plans
        for name in [local(STRATEGIES[each.strategy])]
    ]
    note = _(
        "The least level budget pays for urgent work and inspections in every year, and over no "
        "five years in a row lets the mean share needing action exceed today's. The backlog is "
        "what a strategy calls for and the cap has not paid."
    )
    note += " " + share_note()
    table = Table([_("Item"), *names], rows)
    return Section(in_thousands(_("Strategies side by side")), note, table, is_wide=True)


def budgets(plan: SavedPlan) -> Section:
    outcomes, rows = plan.result.budgets, []
    for outcome in outcomes:
        marks = [
            *[_("this plan")] * (outcome.cap_yen == plan.given.cap_yen),
            *[_("least level budget")] * (outcome.cap_yen == plan.chosen.level_yen),
        ]
        name = _("No cap") if outcome.cap_yen is None else thousands(outcome.cap_yen)
        lines = _outcome_lines(outcome, len(plan.years))
        name += f" ({_(', ').join(marks)})" if marks else ""
        rows.append([name, *(value for _name, value in lines[1:2] + lines[4:])])
    headings = [_("Yearly cap"), *(name for name, _value in lines[1:2] + lines[4:])]
    marked = [outcome.cap_yen for outcome in outcomes].index(plan.given.cap_yen)
    note = _(
        "The cost need not fall with the cap: urgent work and inspections are paid even over it, "
        "and work that is split over years pays for access again."
    )
    table = Table(headings, rows, 1, marked, widths=(22,))
    return Section(in_thousands(_("What each budget buys")), note, table, is_wide=True)


def _by_column(strategy: StrategyPlan) -> Iterator[Series]:
    """Today's open work is one column. One that is empty in every year is left out."""
    for measure, colour in _COLOURS.items():
        is_open = measure in OPEN_WORK
        summed = OPEN_WORK if is_open else (measure,)
        amounts = [sum(year.by_measure_yen[it] for it in summed) for year in strategy.years]
        if any(amounts) or measure == "inspection":
            name = _("Work open today") if is_open else local(MEASURE_NAMES[measure])
            yield Series(name, colour, amounts)


def _shares(year: PlanYear) -> list[float]:
    return [count / sum(year.conditions) for count in year.conditions]


def _titled(strategy: StrategyPlan, title: str) -> str:
    return _("%(strategy)s: %(title)s") % {
        "strategy": local(STRATEGIES[strategy.strategy]),
        "title": title,
    }


def cost_chart(plan: SavedPlan, strategy: StrategyPlan) -> Section:
    caps = [year.cap_yen for year in strategy.years if year.cap_yen is not None]
    top = max(each.outcome.peak_yen for each in plan.result.strategies)
    # A cap far above every year would only flatten the bars.
    lines = [Series(_("Cap, less what is spent"), "#1c2830", caps)] * bool(
        caps and caps[-1] < 2 * top
    )
    chart = yearly_chart(plan.years[0], list(_by_column(strategy)), lines, _("Fiscal year"), top)
    return Section(_titled(strategy, _("Cost by fiscal year")), chart=chart)


def condition_chart(plan: SavedPlan, strategy: StrategyPlan) -> Section:
    shares = list(map(_shares, strategy.years))
    # The worst at the bottom, where its height is easiest to read.
    stacked = [
        Series(
            str(Condition(CONDITIONS[place]).label),
            _CONDITION_COLOURS[place],
            [100 * year[place] for year in shares],
        )
        for place in (3, 2, 1, 0, 4)
    ]
    chart = yearly_share_chart(plan.years[0], stacked, _("Anchors at the year's end (percent)"))
    return Section(_titled(strategy, _("Condition by year")), chart=chart)


def years(strategy: StrategyPlan) -> Section:
    columns = list(_by_column(strategy))
    rows = [
        [
            year_name(year.year),
            *(thousands(column.amounts[index]) for column in columns),
            thousands(year.total_yen) + "*" * bool(year.over_cap_yen),
            thousands(year.backlog_yen),
            share(share_in_need(year.conditions)),
        ]
        for index, year in enumerate(strategy.years)
    ]
    totals = [*(sum(column.amounts) for column in columns), strategy.outcome.total_yen]
    rows.append([_("Total"), *map(thousands, totals), "", ""])
    headings = [_("Fiscal year"), *(column.name for column in columns), _("Total")]
    headings += [_("Backlog"), _("Needing action")]
    note = _("Figures are rounded, so sums may differ in the last digit.") + " " + share_note()
    if strategy.outcome.years_over_cap:
        note += " " + _("* Urgent work and inspections alone go over the cap.")
    table = Table(headings, rows, 0, widths=(10,))
    return Section(
        in_thousands(_titled(strategy, _("Plan by fiscal year"))),
        note,
        table,
        is_wide=True,
        is_folded=True,
    )


def terms(plan: SavedPlan) -> Section:
    given = plan.given
    prices = given.repair_prices()
    facts = [
        (label_of(PlanTerms, "strategy"), local(STRATEGIES[given.strategy])),
        (
            label_of(PlanTerms, "cap_yen"),
            _("No cap") if given.cap_yen is None else number(given.cap_yen),
        ),
        (_("Already spent in the first year (¥)"), number(given.spent_yen)),
        *((label_of(RepairPrices, name), number(getattr(prices, name))) for name in PRICED_AS),
        *(
            (with_unit(action_name(code), "¥"), number(price))
            for code, price in sorted(given.site_work_yen.items())
        ),
        (_("New head grade"), local(plan.new_head.name)),
        (_("Grease interval (years)"), number(given.grease_interval_years)),
        (_("Discount rate (percent)"), number(given.discount_rate * 100)),
        (label_of(PlanTerms, "force_surveys"), parts.yes_or_no(given.force_surveys)),
    ]
    return parts.terms_section(plan.study, facts)
