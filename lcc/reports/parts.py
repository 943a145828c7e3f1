from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local, number, yen
from calc_core.cost.book import MANUAL_RATES, Rates
from calc_core.cost.upkeep import COST_ITEMS, Appraisal, Terms
from calc_core.sheet import Result
from calc_core.text import Text
from lcc import price_year
from lcc.chart import Chart
from lcc.models import Study
from lcc.rate_names import differing, label_of, rate_name
from lcc.site_map import SiteMap

Facts = list[tuple[str, str]]


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    # How many columns, from the left, hold words and not figures.
    words: int = 1
    marked_row: int | None = None
    # On paper, in the percentages that print.css has; 0 shares the rest.
    widths: Sequence[int] = ()
    # Its figures keep their line breaks.
    is_stacked: bool = False

    @property
    def columns(self) -> list[tuple[str, int]]:
        has_long_names = self.words == 1 and len(self.headings) < 8
        widths = self.widths or (30 * has_long_names,)
        return list(zip(self.headings, chain(widths, repeat(0)), strict=False))


@dataclass(frozen=True)
class Section:
    title: str
    note: str = ""
    table: Table | None = None
    chart: Chart | None = None
    facts: Facts = field(default_factory=list)
    points: Sequence[str] = ()
    # On screen: takes the page's whole width; starts closed.
    is_wide: bool = False
    is_folded: bool = False
    # The workbook's notes repeat its table, which the formulas do not give.
    is_noted: bool = False
    map: SiteMap | None = None


@dataclass(frozen=True)
class Report:
    verdict: str
    findings: list[str]
    sections: list[Section]
    result: Result

    @property
    def working(self) -> Result:
        """Without the warnings, which stand under the verdict."""
        return Result(working=self.result.working)


def percent(fraction: float) -> str:
    return f"{number(fraction * 100)}%"


def signed_yen(amount: float) -> str:
    return f"−{yen(-amount)}" if round(amount) < 0 else yen(abs(amount))


def yes_or_no(value: bool) -> str:
    return _("Yes") if value else _("No")


def cap_too_small(
    over_yen: Mapping[int, int],
    year_name: Callable[[int], str] = str,
    money: Callable[[float], str] = yen,
) -> list[str]:
    """Takes by how much each fiscal year's urgent work and inspections exceed the cap."""
    over = {year: amount for year, amount in over_yen.items() if amount > 0}
    if not over:
        return []
    worst = max(over, key=over.__getitem__)
    message = _(
        "The cap is too small for urgent work and due inspections, which are never put off "
        "(fiscal years: %(count)s, the first %(first)s). They go up to %(over)s over it, in "
        "%(worst)s."
    )
    years = {"first": year_name(min(over)), "worst": year_name(worst)}
    return [message % {"count": len(over), "over": money(over[worst]), **years}]


def terms_section(study: Study, facts: Facts) -> Section:
    book = study.rate_book_name or _("The manual's rates")
    year = price_year.describe(Rates.model_validate(study.inputs["rates"]))
    return Section(_("Terms"), facts=[(_("Rate book"), book), (_("Prices of"), year), *facts])


def shared_facts(terms: Terms) -> Facts:
    return [
        (_("Inspection interval (years)"), number(terms.interval_years)),
        (_("Grease interval (years)"), number(terms.grease_interval_years)),
        (_("Discount rate (percent)"), number(terms.discount_rate * 100)),
        (_("Wage growth (percent a year)"), number(terms.wage_growth * 100)),
        (label_of(Terms, "force_surveys"), yes_or_no(terms.force_surveys)),
    ]


def left_out_section(left_out: Mapping[str, Text]) -> Section:
    points = [local(left_out[code]) for code in sorted(left_out)]
    return Section(_("What is left out"), "" if points else _("Nothing."), points=points)


def rates_section(rates: Rates) -> Section:
    changed = differing(MANUAL_RATES.model_dump(), rates.model_dump(exclude={"price_year"}))
    # A study from before rates had a price year paid its desk checks by the anchor.
    by_column = "price_year" in rates.model_fields_set
    rows = [
        (rate_name(path, by_column), number(old), number(new))
        for path, (old, new) in changed.items()
    ]
    return Section(
        _("Rates that differ from the manual's"),
        _("The manual's are of KJS 4.13 and table 6.3.2, with Tokyo wages of March 2022."),
        Table((_("Item"), _("In the manual"), _("Used here")), rows, widths=(0, 14, 14))
        if rows
        else None,
        points=() if rows else [_("Nothing.")],
        is_wide=True,
        is_folded=True,
        is_noted=True,
    )


def items_in(options: Sequence[Appraisal]) -> list[str]:
    return [item for item in COST_ITEMS if any(item in each.by_item_yen for each in options)]


def by_item_section(options: Sequence[Appraisal]) -> Section:
    items = items_in(options)
    rows = [
        [local(each.name), *(signed_yen(each.by_item_yen.get(item, 0)) for item in items)]
        for each in options
    ]
    table = Table([_("Option"), *(local(COST_ITEMS[item]) for item in items)], rows)
    return Section(_("Present value by item"), table=table, is_wide=True)


def by_year_section(options: Sequence[Appraisal]) -> Section:
    years = enumerate(zip(*(each.by_year_yen for each in options), strict=True))
    rows = [[year, *map(signed_yen, amounts)] for year, amounts in years if any(amounts)]
    table = Table([_("Years from the start"), *(local(each.name) for each in options)], rows, 0)
    note = _("As spent, not discounted. Years without a cost are left out.")
    return Section(_("Cost by year"), note, table, is_wide=True, is_folded=True)


def effort_section(options: Sequence[Appraisal]) -> Section:
    rows = [
        (
            local(each.name),
            number(each.crew_days, 1),
            number(each.grease_changes, 1),
            number(each.grease_co2_kg, 1),
        )
        for each in options
    ]
    note = _("Grease gives 3.85 kg of CO₂ for each kg that is changed (KJS 1.3).")
    if any(each.grease_co2_kg is None for each in options):
        note += " " + _("For the total, enter the grease in one cap in a rate book.")
    headings = (_("Option"), _("Crew-days"), _("Heads given new grease"), _("Grease CO₂ (kg)"))
    return Section(_("Work and CO₂"), note, Table(headings, rows), is_noted=True)
