"""The sections on the sites: what they are, how they stand, and what is done at each."""

from collections import Counter, defaultdict

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import UNKNOWN, day, known, local, number
from calc_core.cost.long_life.inputs import PlanSite
from calc_core.cost.long_life.results import MEASURE_NAMES, WorkItem
from calc_core.cost.long_life.simulation import Measure
from calc_core.text import Text
from inspections.models import Condition
from inspections.models.condition import name_grade
from lcc.long_life.costs import OPEN_WORK
from lcc.long_life.saved import (
    CONDITIONS,
    SavedPlan,
    in_thousands,
    share,
    thousands,
    work_name,
    year_name,
)
from lcc.reports.parts import Section, Table
from lcc.site_map import Place, site_map

_MARKS: dict[Measure, Text] = {
    "inspection": Text("I", "点"),
    "urgent": Text("W", "措"),
    "expected_urgent": Text("N", "更"),
    "expected_action": Text("R", "修"),
    "preventive": Text("P", "予"),
    "grease": Text("G", "グ"),
    "conversion": Text("C", "変"),
}


def location(plan: SavedPlan) -> list[Section]:
    places = [
        Place(*site.position, str(ranked.rank), ranked.condition)
        for site, ranked in zip(plan.given.sites, plan.given.ranking.sites, strict=True)
        if site.position
    ]
    note = _("Each mark shows a site's condition, and its rank where there is room.")
    if unplaced := len(plan.given.sites) - len(places):
        note += " " + _("Sites without a position are not shown: %(count)s.") % {"count": unplaced}
    return [Section(_("Where the sites are"), note, map=site_map(places))] if places else []


def facilities(plan: SavedPlan) -> Section:
    structures = dict(Site.Structure.choices)
    rows = [
        (
            ranked.rank,
            site.name,
            known(site.route),
            structures.get(site.structure, UNKNOWN),
            known(site.installed_year),
            number(sum(counts)),
        )
        for site, ranked, counts in zip(
            plan.given.sites, plan.given.ranking.sites, plan.site_counts, strict=True
        )
    ]
    headings = (_("Rank"), _("Site"), _("Route"), _("Structure"), _("First installed"))
    table = Table((*headings, _("Number of anchors")), rows, 4, widths=(8, 0, 0, 14, 12, 12))
    return Section(_("List of the sites"), table=table, is_wide=True)


def _condition_names() -> list[str]:
    return [str(Condition(name).label) for name in CONDITIONS]


def condition_today(plan: SavedPlan) -> Section:
    anchors = plan.result.conditions_today
    sites = Counter(site.condition for site in plan.given.ranking.sites)
    rows = [
        [_("Sites"), *(number(sites[name]) for name in CONDITIONS), number(sites.total())],
        [_("Number of anchors"), *map(number, (*anchors, sum(anchors)))],
        [_("Share of the anchors"), *(share(count / sum(anchors)) for count in anchors), "100%"],
    ]
    note = _("A site has the worst condition of its anchors and of its slope.")
    table = Table([_("Condition"), *_condition_names(), _("Total")], rows, widths=(22,))
    return Section(_("Condition today"), note, table, is_wide=True)


def _due(site: PlanSite, first_year: int) -> str:
    if not site.groups:
        return UNKNOWN
    is_overdue = site.inspection_year < first_year
    return year_name(site.inspection_year) + (" " + _("(overdue)")) * is_overdue


def conditions(plan: SavedPlan) -> Section:
    organisation = plan.study.organisation
    rows = [
        (
            ranked.rank,
            site.name,
            str(Condition.UNKNOWN.label)
            if ranked.condition == "unknown"
            else name_grade(ranked.condition, organisation),
            day(site.last_inspected_on),
            _due(site, plan.years[0]),
            *map(number, counts),
        )
        for site, ranked, counts in zip(
            plan.given.sites, plan.given.ranking.sites, plan.site_counts, strict=True
        )
    ]
    headings = (_("Rank"), _("Site"), _("Condition"), _("Last inspected"), _("Due in"))
    table = Table((*headings, *_condition_names()), rows, 5, widths=(8, 0, 14, 12, 10, *[8] * 5))
    note = _(
        "The last five columns count anchors. A site is due with its first anchor, or with its "
        "follow-up. Overdue sites are inspected in the first year."
    )
    return Section(_("Condition of each site"), note, table, is_wide=True)


def schedule(plan: SavedPlan) -> Section:
    amounts: Counter[tuple[int, int]] = Counter()
    measures = defaultdict(set)
    for payment in plan.result.payments:
        amounts[payment.site, payment.year] += payment.yen
        measure = "urgent" if payment.measure in OPEN_WORK else payment.measure
        measures[payment.site, payment.year].add(measure)

    def cell(site: int, year: int) -> str:
        marks = "".join(local(mark) for it, mark in _MARKS.items() if it in measures[site, year])
        return f"{marks}\n{thousands(amounts[site, year])}" if amounts[site, year] else ""

    years = plan.detailed_years
    rows = [
        [
            f"{ranked.rank}. {ranked.name}",
            *(cell(place, year) for year in years),
            thousands(sum(amounts[place, year] for year in years)),
        ]
        for place, ranked in enumerate(plan.given.ranking.sites)
    ]
    totals = [year.total_yen for year in plan.chosen.years[: len(years)]]
    rows.append([_("Total"), *map(thousands, (*totals, sum(totals)))])
    names = {**MEASURE_NAMES, "urgent": Text(*[_("Work open today")] * 2)}
    key = _(", ").join(f"{local(mark)}={local(names[it])}" for it, mark in _MARKS.items())
    note = _("Access is included. %(key)s.") % {"key": key}
    table = Table(
        [_("Site"), *(year_name(year).replace("(", " (") for year in years), _("Total")],
        rows,
        widths=(14,),
        is_stacked=True,
    )
    return Section(in_thousands(_("Measures at each site")), note, table, is_wide=True)


def work_lines(plan: SavedPlan, by_price: bool = False) -> list[list[WorkItem]]:
    """Today's work, by its priority, site and action. What has no price stands apart."""
    alike = defaultdict(list)
    for item in plan.result.work:
        price = (item.unit_yen, item.priced_by) if by_price else item.unit_yen is None
        alike[item.site, item.action, item.measure, item.due_year, price].append(item)
    return list(alike.values())


def open_work(plan: SavedPlan) -> list[Section]:
    rows, unpriced = [], []
    for items in work_lines(plan):
        first = items[0]
        site, priority = plan.given.sites[first.site].name, local(MEASURE_NAMES[first.measure])
        words = site, work_name(first), priority
        needed = number(sum(item.anchors for item in items))
        if first.unit_yen is None:
            unpriced.append((*words, needed))
            continue
        done = year_name(first.done_year) if first.done_year else _("Still waiting at the end")
        cost = sum(item.anchors * (item.unit_yen or 0) for item in items)
        funded = sum(item.funded_anchors for item in items)
        rows.append((*words, done, needed, thousands(cost), number(funded)))
    headings = (_("Site"), _("What is needed"), _("Priority"))
    figures = (_("Finished in"), _("Quantity"), _("Cost of the work"), _("Done in the first year"))
    priced = Table((*headings, *figures), rows, 4, widths=(22, 0, 14, 10, 8, 8, 10))
    note = _(
        "Access is not included. An anchor's work is done together, at its most pressing priority. "
        "An allowance is for an anchor whose repair is not yet known or priced. "
        "A displacement check is paid once for each column."
    )
    no_price = Table((*headings, _("Quantity")), unpriced, 3, widths=(22, 0, 14, 8))
    advice = _(
        "These are in no total, and add to the cost of the plan. Work on the slope itself is "
        "counted by the site."
    )
    title = in_thousands(_("Work that is due now"))
    sections = [
        Section(title, note, priced, is_wide=True, is_folded=len(rows) > 25),
        Section(_("Work without a price"), advice, no_price, is_wide=True),
    ]
    return [section for section in sections if section.table and section.table.rows]
