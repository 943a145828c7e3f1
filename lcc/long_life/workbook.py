"""A plan as XLSX. Quantities are the plan's; prices, sums, shares and present values are live."""

from dataclasses import replace

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from anchors_mgmt.ui.filters import local
from calc_core.cost.long_life.results import (
    CYCLE_YEARS,
    MEASURE_NAMES,
    STRATEGIES,
    PlanYear,
    StrategyPlan,
    share_in_need,
)
from calc_core.cost.long_life.simulation import MEASURES, Measure
from calc_core.cost.priority import FACTORS
from inspections.models import Condition
from lcc.long_life import costs, documents, sites
from lcc.long_life.prices import PriceList
from lcc.long_life.saved import CONDITIONS, SavedPlan, work_name
from lcc.reports import forecast
from lcc.reports.parts import rates_section
from lcc.reports.workbook import Cell, Row, Sheet, notes_sheet, written

# On the summary: the discount rate's row. The prices are under it.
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
        *documents.rules(plan),
        *documents.basis(plan),
        *(replace(it, is_noted=True) for it in notes),
    ]
    prices = PriceList(plan, _RATE_ROW + 1)
    payments = _payments(plan, prices)
    breakdown = _Breakdown(plan, prices, len(payments.rows))
    sheets = [_summary(plan, prices), _years(plan, breakdown), breakdown.sheet, payments]
    sheets += [_work(plan, prices), _sites(plan)]
    return written([*sheets, notes_sheet(plan.study, documents.summary(plan, notes))])


def _summary(plan: SavedPlan, prices: PriceList) -> Sheet:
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
    note = _(
        "Change a yellow cell, and every cost follows, allowances and the backlog included. The "
        "quantities, the least level budget and the sheet of terms stay as planned: copy the plan "
        "to work them out again."
    )
    if not plan.has_quantities:
        note = _(
            "This plan was saved by an earlier release, so only its expected work, conversions and "
            "access follow the yellow cells. Copy the plan for a workbook in which every cost does."
        )
    return Sheet(_("Cost summary"), [*rows, *prices.rows(), [], [note], [costs.share_note()]], [40])


def _line_headings() -> list[str]:
    return [
        *(_("Fiscal year"), _("What is needed"), _("Priced as")),
        *(_("Quantity, or yen as planned"), _("Price"), _("Cost (¥)")),
    ]


class _Breakdown:
    """Each year's quantities times their prices. The sheet of years adds its lines as it goes."""

    def __init__(self, plan: SavedPlan, prices: PriceList, payment_rows: int) -> None:
        self._plan, self._prices = plan, prices
        self._column = f"'{_('Measures at each site')}'!${{0}}$2:${{0}}${payment_rows + 1}".format
        headings = [_("Strategy"), *_line_headings()]
        self.sheet = Sheet(_("Quantities and prices"), [headings], [30, 10, 24, 34])

    def total(self, strategy: StrategyPlan, year: PlanYear, measure: Measure | None) -> Cell:
        """Of a measure, or else of the backlog."""
        name, yen, quantities = _("Backlog"), year.backlog_yen, year.backlog_quantities
        if measure:
            name, yen = local(MEASURE_NAMES[measure]), year.by_measure_yen[measure]
            quantities = year.quantities[measure] if year.quantities else None
        plan, rows, column = self._plan, self.sheet.rows, self._column
        is_by_site = measure and strategy is plan.chosen and year.year in plan.detailed_years
        about = local(STRATEGIES[strategy.strategy]), Cell(year.year, style="plain"), name
        first = len(rows) + 1
        for at, (item, quantity, price) in enumerate(
            self._prices.lines(measure, yen, quantities), first
        ):
            if is_by_site and price.formula:
                same = f"{column('C')},B{at},{column('D')},C{at},{column('E')},D{at}"
                quantity = quantity._replace(formula=f"=SUMIFS({column('F')},{same})")
            cost = Cell(quantity.value * price.value, f"=E{at}*F{at}")
            rows.append([*about, item, quantity, price, cost])
        lines = f"'{self.sheet.name}'!G{first}:G{len(rows)}"
        return Cell(yen, f"=ROUND(SUM({lines}),0)" if len(rows) >= first else "")


def _years(plan: SavedPlan, breakdown: _Breakdown) -> Sheet:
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
            *amounts, backlog = (breakdown.total(strategy, year, it) for it in (*MEASURES, None))
            name = local(STRATEGIES[strategy.strategy])
            row = [name, Cell(year.year, style="plain"), *amounts, *_sums(plan, year, at, backlog)]
            if index + 1 >= (span := min(CYCLE_YEARS, len(shares))):
                formula = f"=AVERAGE({_NEED}{at + 1 - span}:{_NEED}{at})"
                row.append(Cell(sum(shares[index + 1 - span : index + 1]) / span, formula, "share"))
            rows.append(row)
    return Sheet(_("Cost by fiscal year"), rows, [30, 10])


def _sums(plan: SavedPlan, year: PlanYear, at: int, backlog: Cell) -> Row:
    first, rate = plan.years[0], f"'{_('Cost summary')}'!$B${_RATE_ROW}"
    worth = year.total_yen / (1 + plan.given.discount_rate) ** (year.year - first)
    known = f"SUM({_SOUND}{at}:{_URGENT}{at})"
    return [
        Cell(year.total_yen, f"=SUM(C{at}:{xl_col_to_name(len(MEASURES) + 1)}{at})"),
        Cell(worth, f"={_TOTAL}{at}/(1+{rate})^(B{at}-{first})"),
        None if year.cap_yen is None else Cell(year.cap_yen),
        Cell(year.over_cap_yen, f'=IF({_CAP}{at}="",0,MAX({_TOTAL}{at}-{_CAP}{at},0))'),
        backlog,
        *(Cell(count, style="count") for count in year.conditions),
        Cell(
            share_in_need(year.conditions),
            f"=IF({known}=0,0,({_ACTION}{at}+{_URGENT}{at})/{known})",
            "share",
        ),
    ]


def _payments(plan: SavedPlan, prices: PriceList) -> Sheet:
    rows: list[Row] = [[_("Rank"), _("Site"), *_line_headings()]]
    for payment in plan.result.payments:
        site, measure = plan.given.ranking.sites[payment.site], payment.measure
        about = Cell(site.rank), site.name, Cell(payment.year, style="plain")
        for item, quantity, price in prices.lines(measure, payment.yen, payment.quantities):
            at = len(rows) + 1
            cost = Cell(quantity.value * price.value, f"=F{at}*G{at}")
            rows.append([*about, local(MEASURE_NAMES[measure]), item, quantity, price, cost])
    return Sheet(_("Measures at each site"), rows, [8, 30, 10, 24, 34])


def _work(plan: SavedPlan, prices: PriceList) -> Sheet:
    rows: list[Row] = [
        [
            *(_("Site"), _("What is needed"), _("Priority"), _("Finished in"), _("Quantity")),
            *(_("Done in the first year"), _("Price"), _("First year's cost")),
        ]
    ]
    for at, items in enumerate(sites.work_lines(plan, by_price=True), 2):
        first, funded = items[0], sum(item.funded_anchors for item in items)
        words = plan.given.sites[first.site].name, work_name(first)
        row: list[Cell | str | None] = [*words, local(MEASURE_NAMES[first.measure])]
        needed = Cell(sum(item.anchors for item in items))
        if first.unit_yen is None:
            rows.append([*row, None, needed, None, _("No price")])
            continue
        row += [Cell(first.done_year, style="plain") if first.done_year else None, needed]
        cost = Cell(funded * first.unit_yen, f"=F{at}*G{at}")
        rows.append([*row, Cell(funded), prices.unit_price(first), cost])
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
