"""What a plan's page says, and the six parts of its paper."""

from dataclasses import replace
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.filters import in_parts, number
from lcc.long_life import costs, sites, tracking
from lcc.long_life.saved import SavedPlan, year_name
from lcc.models import Study
from lcc.reports import forecast, parts, priority
from lcc.reports.parts import Report, Section

MOST_LISTED = 100
# On paper, a longer table is laid out in pieces, which bounds the memory.
_ROWS_AT_ONCE = 300


class Chapter(NamedTuple):
    title: str
    paragraphs: list[str]
    sections: list[Section]


def summary(plan: SavedPlan, sections: list[Section]) -> Report:
    return Report(costs.verdict(plan), list(costs.findings(plan)), sections, plan.result)


def basis(plan: SavedPlan) -> list[Section]:
    return [
        costs.terms(plan),
        parts.left_out_section(plan.result.left_out),
        Section(_("How to read this"), points=_assumptions(plan), is_wide=True),
    ]


def rules(plan: SavedPlan) -> list[Section]:
    return [
        Section(_("The strategies"), points=_strategies(plan)),
        Section(_("The order of spending"), points=_order_of_spending()),
    ]


def plan_report(actor: Actor, study: Study) -> Report:
    """For the page, which starts with what the manager has to decide."""
    plan = SavedPlan(study)
    strategies = plan.result.strategies
    details = [*forecast.sections(plan.given.model), *map(costs.years, strategies)]
    sections = [
        *(tracking.sections(actor, plan) if study.adopted_on else ()),
        costs.comparison(plan),
        *(
            chart(plan, strategy)
            for strategy in strategies
            for chart in (costs.cost_chart, costs.condition_chart)
        ),
        costs.budgets(plan),
        *priority.sections(plan.given.ranking),
        sites.schedule(plan),
        *sites.open_work(plan),
        *(replace(section, is_folded=True) for section in details),
        *rules(plan),
        *basis(plan),
        parts.rates_section(plan.given.rates),
    ]
    return summary(plan, list(map(_shortened, sections)))


def _shortened(section: Section) -> Section:
    if not section.table or len(rows := section.table.rows) <= MOST_LISTED:
        return section
    note = _("The first %(shown)s of %(all)s rows.") % {
        "shown": MOST_LISTED,
        "all": number(len(rows)),
    }
    table = section.table._replace(rows=rows[:MOST_LISTED])
    return replace(section, table=table, note=f"{note} {section.note}", is_folded=True)


def plan_paper(plan: SavedPlan) -> dict[str, Any]:
    chapters = [
        chapter._replace(sections=[piece for it in chapter.sections for piece in _pieces(it)])
        for chapter in _chapters(plan)
    ]
    period = _("Fiscal years %(first)s to %(last)s") % _period(plan)
    return {"report": summary(plan, []), "chapters": chapters, "period": period}


def _pieces(section: Section) -> list[Section]:
    if not section.table or len(section.table.rows) <= _ROWS_AT_ONCE:
        return [section]
    return [
        replace(section, table=section.table._replace(rows=rows))
        for rows in in_parts(section.table.rows, _ROWS_AT_ONCE)
    ]


def _period(plan: SavedPlan) -> dict[str, object]:
    return {
        "first": year_name(plan.years[0]),
        "last": year_name(plan.years[-1]),
        "years": len(plan.years),
        "detailed": len(plan.detailed_years),
    }


def _chapters(plan: SavedPlan) -> list[Chapter]:
    """The rate book's own prices are left out of what is published."""
    strategies, order = rules(plan)
    covered = _(
        "This plan covers the %(anchors)s ground anchors in service at %(sites)s sites, as the "
        "register stood on %(day)s."
    ) % {
        "anchors": number(sum(plan.result.conditions_today)),
        "sites": number(len(plan.given.sites)),
        "day": timezone.localtime(plan.study.created_at).date(),
    }
    period = _(
        "The plan runs for %(years)s years, from the fiscal year %(first)s to %(last)s. The first "
        "%(detailed)s are planned site by site, and the rest are an outlook. It is to be revised "
        "as inspections and repairs are recorded."
    ) % _period(plan)
    others = [each for each in plan.result.strategies if each is not plan.chosen]
    charts = (costs.cost_chart, costs.condition_chart)
    return [
        Chapter(_("1. The facilities"), [covered], [*sites.location(plan), sites.facilities(plan)]),
        Chapter(_("2. The period"), [period], []),
        Chapter(_("3. The rule of priority"), [], [order, *priority.sections(plan.given.ranking)]),
        Chapter(
            _("4. The condition of the facilities"),
            [],
            [sites.condition_today(plan), sites.conditions(plan)],
        ),
        Chapter(
            _("5. The measures and their years"),
            [],
            [strategies, sites.schedule(plan), *sites.open_work(plan)],
        ),
        Chapter(
            _("6. The cost"),
            [costs.verdict(plan)],
            [
                *(chart(plan, plan.chosen) for chart in charts),
                costs.years(plan.chosen),
                costs.comparison(plan),
                costs.budgets(plan),
            ],
        ),
        Chapter(
            _("Appendix: what the figures rest on"),
            [],
            [
                *(chart(plan, other) for other in others for chart in charts),
                *forecast.sections(plan.given.model),
                *basis(plan),
            ],
        ),
    ]


def _strategies(plan: SavedPlan) -> list[str]:
    return [
        _(
            "Repair on failure: an anchor is repaired once it needs action, and renewed once it "
            "is urgent. No grease is changed in advance."
        ),
        _(
            "Preventive care: an anchor is also repaired once an inspection finds it at monitor, "
            "and grease is changed at its interval."
        ),
        _(
            "Preventive care with conversion: as preventive care, but a greased head is changed "
            "for a greaseless one when its grease falls due."
        )
        # Plans without quantities paid for both.
        + plan.has_quantities
        * (" " + _("That is also its preventive repair, at the dearer of the two prices.")),
    ]


def _order_of_spending() -> list[str]:
    return [
        _(
            "Urgent work and due inspections are never put off, whatever the cap. Urgent work "
            "takes in the renewals that inspections are expected to call for."
        ),
        _(
            "The rest of each year's money goes in turn to work that has a date, anchors that need "
            "action, other open work, grease or conversions, and preventive repairs."
        ),
        _("Within each of these, sites are taken by rank. Work that meets the cap is split."),
        _("All the work at a site in one year shares one visit, and pays for access once."),
    ]


def _assumptions(plan: SavedPlan) -> list[str]:
    return [
        _(
            "Costs are at the rate book's prices, without inflation. The rate book decides whether "
            "they include tax and overheads: none are added."
        ),
        _(
            "Future repairs are expected values for budgeting, not named anchors. A condition "
            "changes only at an inspection or a repair, and a repaired anchor is sound again."
        ),
        _(
            "Inspections are priced on the rate book's sampling shares, with %(percent)s percent "
            "looked at, but are taken to find all trouble."
        )
        % {"percent": plan.given.rates.sampled_percent.visual},
        _(
            "Grease changes are given no effect on ageing. A converted head stays sound as long "
            "as the new grade's fitted or stated life, and keeps its back seal."
        ),
        _(
            "Shares count anchors, as the register would show them after each year's work. Trouble "
            "of the slope itself, future ground movement and disasters are not forecast, and ranks "
            "are today's in every year."
        ),
        _("These rules are this product's own."),
    ]
