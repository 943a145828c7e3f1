"""A study as XLSX. Each formula is stored with its value, for viewers that do not compute."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import xlsxwriter
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from anchors_mgmt.ui.filters import local
from calc_core.cost.budget import RANKS
from calc_core.cost.discounting import discount_factors
from calc_core.cost.estate import BudgetResult
from calc_core.cost.upkeep import COST_ITEMS, Appraisal
from lcc.models import Study
from lcc.reports.budget import need_headings, need_words
from lcc.reports.parts import Report, items_in

_STYLES: dict[str, dict[str, Any]] = {
    "heading": {"bold": True, "bg_color": "#E9ECEF", "bottom": 1, "text_wrap": True},
    "yen": {"num_format": "#,##0"},
    "plain": {},
    "factor": {"num_format": "0.0000"},
    "count": {"num_format": "#,##0.0"},
    "quantity": {"num_format": "#,##0.000"},
    "share": {"num_format": "0.0%"},
    "input": {"num_format": "#,##0", "bg_color": "#FFF4D1"},
    "rate": {"num_format": "0.00%", "bg_color": "#FFF4D1"},
}


class Cell(NamedTuple):
    value: float
    formula: str = ""
    style: str = "yen"


Row = Sequence[Cell | str | None]


class Sheet(NamedTuple):
    name: str
    # The first holds the headings.
    rows: list[Row]
    widths: Sequence[int]


def workbook_of(study: Study, report: Report) -> bytes:
    result: Any = report.result
    if isinstance(result, BudgetResult):
        sheets = _budget_sheets(result)
    else:
        sheets = _option_sheets(result.options, study.inputs["discount_rate"])
    return written([*sheets, notes_sheet(study, report)])


def written(sheets: Sequence[Sheet]) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        for sheet in sheets:
            _write(book.add_worksheet(sheet.name), sheet, styles)
    return out.getvalue()


def _write(page: Any, sheet: Sheet, styles: dict[str, Any]) -> None:
    for number, row in enumerate(sheet.rows):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                page.write_string(number, column, cell, styles["plain" if number else "heading"])
            elif cell and cell.formula:
                page.write_formula(number, column, cell.formula, styles[cell.style], cell.value)
            elif cell:
                page.write_number(number, column, cell.value, styles[cell.style])
    page.set_column(len(sheet.widths), len(sheet.rows[0]) + len(sheet.widths), 16)
    for column, width in enumerate(sheet.widths):
        page.set_column(column, column, width)
    page.freeze_panes(1, 0)


def _option_sheets(options: Sequence[Appraisal], rate: float) -> list[Sheet]:
    """The summary's discount rate is live: change it, and every present value follows."""
    summary, yearly = _("Cost summary"), _("Cost by year")
    items, years = items_in(options), len(options[0].by_year_yen) - 1
    total, factor, worth = (xl_col_to_name(len(items) + each) for each in (2, 3, 4))
    rate_cell, names = (
        f"'{summary}'!$B${len(options) + 3}",
        [local(COST_ITEMS[each]) for each in items],
    )
    flows: list[Row] = [
        [
            _("Option"),
            _("Years from the start"),
            *names,
            _("Total"),
            _("Discount factor"),
            _("Present value"),
        ]
    ]
    sums: list[Row] = [
        [_("Option"), _("Present value"), _("Annual value"), _("Not discounted"), *names]
    ]
    for each in options:
        first = len(flows) + 1
        for year, discount in enumerate(discount_factors(rate, years).tolist()):
            at, spent = first + year, each.by_year_yen[year]
            amounts = each.by_item_and_year_yen
            flows.append(
                [
                    local(each.name),
                    Cell(year, style="plain"),
                    *(Cell(amounts[item][year] if item in amounts else 0) for item in items),
                    Cell(
                        spent, f"=SUM(C{at}:{xl_col_to_name(len(items) + 1)}{at})" if items else ""
                    ),
                    Cell(discount, f"=(1+{rate_cell})^(-B{at})", "factor"),
                    Cell(spent * discount, f"={total}{at}*{factor}{at}"),
                ]
            )
        block = f"'{yearly}'!{{0}}{first}:{{0}}{first + years}".format
        annuity = f"SUM('{yearly}'!{factor}{first + 1}:{factor}{first + years})"
        by_item = [
            Cell(
                each.by_item_yen.get(item, 0),
                f"=SUMPRODUCT({block(xl_col_to_name(column))},{block(factor)})",
            )
            for column, item in enumerate(items, 2)
        ]
        sums.append(
            [
                local(each.name),
                Cell(each.present_value_yen, f"=SUM({block(worth)})"),
                Cell(each.annual_value_yen, f"=B{len(sums) + 1}/{annuity}"),
                Cell(each.undiscounted_yen, f"=SUM({block(total)})"),
                *by_item,
            ]
        )
    sums += [[], [_("Discount rate"), Cell(rate, style="rate")]]
    return [Sheet(summary, sums, [38]), Sheet(yearly, flows, [38, 10])]


def _budget_sheets(result: BudgetResult) -> list[Sheet]:
    """The years are summed from the list of work, which has a line for each payment."""
    listing, first_year = _("Planned items"), result.years[0].year
    work: list[Row] = [[*need_headings(), _("Paid in"), _("Paid (¥)")]]
    for need in result.needs:
        about = need_words(need, first_year)
        once = [
            Cell(need.due_year, style="plain"),
            Cell(need.anchors, style="plain"),
            None if need.cost_yen is None else Cell(need.cost_yen),
        ]
        payments = [
            [Cell(year, style="plain"), Cell(yen)] for year, yen in sorted(need.paid_yen.items())
        ]
        for index, payment in enumerate(payments or [[]]):
            work.append([*about, *([None] * 3 if index else once), *payment])
    column = f"'{listing}'!${{0}}$2:${{0}}${len(work) + 1}".format
    total = xl_col_to_name(len(RANKS) + 1)
    years: list[Row] = [
        [
            _("Fiscal year"),
            *map(local, RANKS.values()),
            _("Total"),
            _("Backlog"),
            _("Cap, less what is spent"),
        ]
    ]
    for at, year in enumerate(result.years, 2):
        by_rank = [
            Cell(
                year.by_rank_yen[rank],
                f"=SUMIFS({column('I')},{column('H')},$A{at},{column('C')},{xl_col_to_name(place)}$1)",
            )
            for place, rank in enumerate(RANKS, 1)
        ]
        due = f'SUMIFS({column("G")},{column("E")},"<="&$A{at})'
        years.append(
            [
                Cell(year.year, style="plain"),
                *by_rank,
                Cell(year.planned_yen, f"=SUM(B{at}:{xl_col_to_name(len(RANKS))}{at})"),
                Cell(year.backlog_yen, f"={due}-SUM({total}$2:{total}{at})"),
                None if year.cap_yen is None else Cell(year.cap_yen),
            ]
        )
    amounts = [
        [*(each.by_rank_yen[rank] for rank in RANKS), each.planned_yen] for each in result.years
    ]
    sums = [
        Cell(sum(values), "=SUM({0}2:{0}{1})".format(xl_col_to_name(place), len(years)))
        for place, values in enumerate(zip(*amounts, strict=True), 1)
    ]
    years.append([_("Total"), *sums])
    return [Sheet(_("Cost summary"), years, [12]), Sheet(listing, work, [28, 28, 18, 26])]


def notes_sheet(study: Study, report: Report) -> Sheet:
    """What the totals rest on, and the tables that are no sums."""
    rows: list[Row] = [[study.name, str(study.site or "")], [report.verdict]]
    rows += [[each] for each in report.findings]
    rows += [[local(each.message)] for each in report.result.warnings]
    for section in report.sections:
        table = (
            [section.table.headings, *section.table.rows]
            if section.table and section.is_noted
            else []
        )
        lines = [*section.facts, *([each] for each in section.points), *table]
        if lines:
            rows += [[], [section.title], *([str(cell) for cell in line] for line in lines)]
    return Sheet(_("Terms"), rows, [60])
