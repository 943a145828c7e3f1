"""A plan as XLSX. Quantities are the plan's; prices, sums, shares and present values are live."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from anchors_mgmt.ui.filters import local
from calc_core.cost.long_life.inputs import RepairPrices
from calc_core.cost.long_life.results import (
    CYCLE_YEARS,
    MEASURE_NAMES,
    STRATEGIES,
    PlanYear,
    share_in_need,
)
from calc_core.cost.long_life.simulation import MEASURES, Measure
from calc_core.cost.priority import FACTORS
from inspections.models import Condition
from lcc.long_life import costs, documents, sites
from lcc.long_life.saved import CONDITIONS, SavedPlan, work_name
from lcc.rate_names import label_of
from lcc.reports import forecast
from lcc.reports.parts import rates_section
from lcc.reports.workbook import Cell, Row, Sheet, notes_sheet, written

# The measures that have one price, which the summary lets the reader change.
_PRICED: dict[Measure, str] = {
    "preventive": "monitor_yen",
    "expected_action": "action_yen",
    "expected_urgent": "urgent_yen",
    "conversion": "conversion_yen",
    "access": "visit_yen",
}
# On the summary: the discount rate's row, and under it each price as it is now and as planned.
_RATE_ROW = len(STRATEGIES) + 3
# On the sheet of years, after the strategy, the year and the measures.
_TOTAL, _WORTH, _CAP, _OVER, _BACKLOG, _SOUND, _MONITOR, _ACTION, _URGENT, _UNKNOWN = (
    xl_col_to_name(len(MEASURES) + place) for place in range(2, 12)
)
_NEED, _MEAN_NEED = (xl_col_to_name(len(MEASURES) + place) for place in (12, 13))


def plan_workbook(plan: SavedPlan) -> bytes:
    notes = [costs.budgets(plan), *forecast.sections(plan.given.model)]
    notes.append(rates_section(plan.given.rates))
    notes = [
        *documents.rules(),
        *documents.basis(plan),
        *(replace(it, is_noted=True) for it in notes),
    ]
    sheets = [_summary(plan), _years(plan), _payments(plan), _work(plan), _sites(plan)]
    return written([*sheets, notes_sheet(plan.study, documents.summary(plan, notes))])


def _repriced(measure: Measure, yen: int) -> Cell:
    if measure not in _PRICED or not yen:
        return Cell(yen)
    row, sheet = _RATE_ROW + 2 + list(_PRICED).index(measure), f"'{_('Cost summary')}'"
    return Cell(yen, f"={yen}*{sheet}!$B${row}/{sheet}!$C${row}")


def _summary(plan: SavedPlan) -> Sheet:
    rows: list[Row] = [
        [
            *(_("Strategy"), _("Total cost (¥)"), _("Mean a year"), _("Dearest year")),
            *(_("Present value"), _("Backlog at the end"), _("Years over the cap")),
            *(
                _("Needing action, mean"),
                _("Needing action, worst five years"),
                _("Least level budget"),
            ),
        ]
    ]
    years, sheet = len(plan.years), f"'{_('Cost by fiscal year')}'"
    for place, strategy in enumerate(plan.result.strategies):
        outcome, first, last = strategy.outcome, place * years + 2, (place + 1) * years + 1
        block = f"{sheet}!{{0}}{first}:{{0}}{last}".format
        rows.append(
            [
                local(STRATEGIES[strategy.strategy]),
                Cell(outcome.total_yen, f"=SUM({block(_TOTAL)})"),
                Cell(outcome.total_yen / years, f"=AVERAGE({block(_TOTAL)})"),
                Cell(outcome.peak_yen, f"=MAX({block(_TOTAL)})"),
                Cell(outcome.present_value_yen, f"=SUM({block(_WORTH)})"),
                Cell(outcome.last_backlog_yen, f"={sheet}!{_BACKLOG}{last}"),
                Cell(outcome.years_over_cap, f'=COUNTIF({block(_OVER)},">0")'),
                Cell(outcome.mean_share_in_need, f"=AVERAGE({block(_NEED)})", "share"),
                Cell(outcome.worst_share_in_need, f"=MAX({block(_MEAN_NEED)})", "share"),
                Cell(strategy.level_yen),
            ]
        )
    rows += [[], [_("Discount rate"), Cell(plan.given.discount_rate, style="rate")]]
    rows.append([_("Price"), _("Used here"), _("In the plan")])
    for measure, name in _PRICED.items():
        price = getattr(plan.given.repair_prices(), name)
        is_repair = name in RepairPrices.model_fields
        label = label_of(RepairPrices, name) if is_repair else local(MEASURE_NAMES[measure])
        rows.append([label, Cell(price, style="input"), Cell(price)] if price else [label])
    note = _(
        "Change a yellow cell, and the costs follow. The work, the backlog, the least level "
        "budget, the terms and the cost of work due now, allowances included, stay as planned: "
        "copy the plan to work them out again."
    )
    return Sheet(_("Cost summary"), [*rows, [], [note]], [40])


def _years(plan: SavedPlan) -> Sheet:
    rows: list[Row] = [
        [
            *(_("Strategy"), _("Fiscal year"), *(local(MEASURE_NAMES[it]) for it in MEASURES)),
            *(_("Total cost (¥)"), _("Present value"), _("Cap, less what is spent")),
            *(_("Over the cap"), _("Backlog")),
            *(f"{_('Number of anchors')}: {Condition(name).label}" for name in CONDITIONS),
            *(_("Needing action"), _("Needing action, mean of five years")),
        ]
    ]
    for strategy in plan.result.strategies:
        shares = [share_in_need(year.conditions) for year in strategy.years]
        for index, year in enumerate(strategy.years):
            at = len(rows) + 1
            is_detailed = strategy is plan.chosen and year.year in plan.detailed_years
            amounts = _amounts(plan, year, at, is_detailed)
            name = local(STRATEGIES[strategy.strategy])
            row = [name, Cell(year.year, style="plain"), *amounts, *_sums(plan, year, at)]
            if index + 1 >= (span := min(CYCLE_YEARS, len(shares))):
                formula = f"=AVERAGE({_NEED}{at + 1 - span}:{_NEED}{at})"
                row.append(Cell(sum(shares[index + 1 - span : index + 1]) / span, formula, "share"))
            rows.append(row)
    return Sheet(_("Cost by fiscal year"), rows, [30, 10])


def _amounts(plan: SavedPlan, year: PlanYear, at: int, is_detailed: bool) -> Iterator[Cell]:
    """The years that are planned site by site are summed from that sheet."""
    column = (
        f"'{_('Measures at each site')}'!${{0}}$2:${{0}}${len(plan.result.payments) + 2}".format
    )
    for place, measure in enumerate(MEASURES, 2):
        heading, yen = f"{xl_col_to_name(place)}$1", year.by_measure_yen[measure]
        formula = f"=SUMIFS({column('F')},{column('C')},$B{at},{column('D')},{heading})"
        yield Cell(yen, formula) if is_detailed else _repriced(measure, yen)


def _sums(plan: SavedPlan, year: PlanYear, at: int) -> Row:
    first, rate = plan.years[0], f"'{_('Cost summary')}'!$B${_RATE_ROW}"
    worth = year.total_yen / (1 + plan.given.discount_rate) ** (year.year - first)
    known = f"SUM({_SOUND}{at}:{_URGENT}{at})"
    return [
        Cell(year.total_yen, f"=SUM(C{at}:{xl_col_to_name(len(MEASURES) + 1)}{at})"),
        Cell(worth, f"={_TOTAL}{at}/(1+{rate})^(B{at}-{first})"),
        None if year.cap_yen is None else Cell(year.cap_yen),
        Cell(year.over_cap_yen, f'=IF({_CAP}{at}="",0,MAX({_TOTAL}{at}-{_CAP}{at},0))'),
        Cell(year.backlog_yen),
        *(Cell(count, style="count") for count in year.conditions),
        Cell(
            share_in_need(year.conditions),
            f"=IF({known}=0,0,({_ACTION}{at}+{_URGENT}{at})/{known})",
            "share",
        ),
    ]


def _payments(plan: SavedPlan) -> Sheet:
    headings = [_("Rank"), _("Site"), _("Fiscal year"), _("What is needed")]
    rows: list[Row] = [[*headings, _("Quantity"), _("Cost (¥)")]]
    for payment in plan.result.payments:
        site = plan.given.ranking.sites[payment.site]
        rows.append(
            [
                Cell(site.rank),
                site.name,
                Cell(payment.year, style="plain"),
                local(MEASURE_NAMES[payment.measure]),
                Cell(payment.anchors, style="count"),
                _repriced(payment.measure, payment.yen),
            ]
        )
    return Sheet(_("Measures at each site"), rows, [8, 30, 10, 26])


def _work(plan: SavedPlan) -> Sheet:
    rows: list[Row] = [
        [
            *(_("Site"), _("What is needed"), _("Priority"), _("Finished in"), _("Quantity")),
            *(_("Done in the first year"), _("Price"), _("First year's cost")),
        ]
    ]
    for at, items in enumerate(sites.work_lines(plan, by_price=True), 2):
        first, funded = items[0], sum(item.funded_anchors for item in items)
        price = first.unit_yen
        rows.append(
            [
                plan.given.sites[first.site].name,
                work_name(first),
                local(MEASURE_NAMES[first.measure]),
                Cell(first.done_year, style="plain") if first.done_year else None,
                Cell(sum(item.anchors for item in items)),
                Cell(funded),
                _("No price") if price is None else Cell(price),
                None if price is None else Cell(funded * price, f"=F{at}*G{at}"),
            ]
        )
    return Sheet(_("Work that is due now"), rows, [30, 30, 20])


def _sites(plan: SavedPlan) -> Sheet:
    rows: list[Row] = [
        [
            *(_("Rank"), _("Site"), _("Route"), _("Condition"), *map(local, FACTORS.values())),
            _("Total"),
            *(f"{_('Number of anchors')}: {Condition(name).label}" for name in CONDITIONS),
        ]
    ]
    lines = zip(plan.given.sites, plan.given.ranking.sites, plan.site_counts, strict=True)
    for at, (site, ranked, counts) in enumerate(lines, 2):
        rows.append(
            [
                *(Cell(ranked.rank), site.name, site.route, str(Condition(ranked.condition).label)),
                *(Cell(ranked.points[name], style="count") for name in FACTORS),
                Cell(ranked.total, f"=SUM(E{at}:{xl_col_to_name(len(FACTORS) + 3)}{at})", "count"),
                *map(Cell, counts),
            ]
        )
    return Sheet(_("Priority of the sites"), rows, [8, 30, 24])
