from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.filters import local, number, yen
from calc_core.cost.scenario import LIVES_ALONE, ScenarioInput, ScenarioOption, ScenarioResult
from calc_core.cost.uncertainty import DRIVERS, Range, Simulation, Uncertainty
from calc_core.limits import falls_short
from lcc.chart import Span, cumulative_charts, span_chart
from lcc.models import Study
from lcc.rate_names import label_of
from lcc.reports import parts
from lcc.reports.parts import Report, Section, Table, percent

_PALE, _DARK, _WARM, _INK = "#9cc3dc", "#0072b2", "#c1440e", "#1c2830"
_SURE = 0.9


def report(actor: Actor, study: Study) -> Report:
    given = ScenarioInput.model_validate(study.inputs)
    result = ScenarioResult.model_validate(study.result)
    names = [local(each.name) for each in result.options]
    curves = [each.cumulative_yen for each in result.options]
    sections = [
        _comparison(given, result, names),
        Section(
            _("Cumulative present value"),
            chart=cumulative_charts(names, [curves], _("Years in service"))[0],
        ),
        _terms(study, given),
        parts.by_item_section(result.options),
        parts.effort_section(result.options),
        parts.left_out_section(result.left_out),
    ]
    if result.simulation:
        uncertainty = given.uncertainty or LIVES_ALONE
        sections += _spreads(uncertainty, result.simulation, names)
        sections += _tornadoes(uncertainty, result, names)
    sections += [*_options(given), parts.by_year_section(result.options)]
    verdict = _("%(option)s costs least: %(value)s in present value over %(years)s years.") % {
        "option": names[result.cheapest],
        "value": yen(result.options[result.cheapest].present_value_yen),
        "years": given.service_years,
    }
    sections.append(parts.rates_section(given.rates))
    return Report(verdict, list(_findings(result, names)), sections, result)


def _others(result: ScenarioResult) -> list[int]:
    """From the dearest."""
    others = [index for index in range(len(result.options)) if index != result.cheapest]
    return sorted(others, key=lambda index: -result.options[index].present_value_yen)


def _findings(result: ScenarioResult, names: list[str]) -> Iterator[str]:
    if result.simulation and result.simulation.draws_lives and len(names) > 1:
        yield _certainty(result.simulation.spreads[result.cheapest].chance_cheapest)
    own, manual = [each.present_value_yen for each in result.options], result.manual_total_yen
    saving = _("Against %(other)s it saves %(own)s; on the manual's basis, %(manual)s.")
    for other in _others(result):
        if own[other] > 0 and manual[other] > 0:
            yield saving % {
                "other": names[other],
                "own": f"{1 - own[result.cheapest] / own[other]:.1%}",
                "manual": f"{1 - manual[result.cheapest] / manual[other]:.1%}",
            }
    for each in result.overtakings:
        yield _("%(option)s is cheaper than %(other)s from year %(year)s on.") % {
            "option": names[each.option],
            "other": names[each.other],
            "year": each.year,
        }


def _certainty(chance: float) -> str:
    if falls_short(chance, _SURE):
        message = _(
            "With the uncertainty of the fitted lives and of any ranges, it is the cheapest in "
            "only %(share)s of the draws: the choice is still open."
        )
    else:
        message = _(
            "With the uncertainty of the fitted lives and of any ranges, it is the cheapest in "
            "%(share)s of the draws."
        )
    return message % {"share": f"{chance:.1%}"}


def _comparison(given: ScenarioInput, result: ScenarioResult, names: list[str]) -> Section:
    rows = [
        (
            names[index],
            yen(each.present_value_yen),
            yen(result.manual_total_yen[index]),
            yen(each.annual_value_yen),
            _("cheapest")
            if index == result.cheapest
            else yen(result.tie_premium_yen[index] / given.anchors),
        )
        for index, each in enumerate(result.options)
    ]
    headings = (
        _("Option"),
        _("Present value"),
        _("The manual's basis"),
        _("Annual value"),
        _("Premium to tie, per anchor"),
    )
    note = _(
        "The manual's basis is construction and head surveys at its own rates, not discounted. "
        "The premium is how much more the cheapest could cost to build before the two tie."
    )
    table = Table(headings, rows, marked_row=result.cheapest)
    return Section(_("The options compared"), note, table, is_wide=True, is_noted=True)


def _terms(study: Study, given: ScenarioInput) -> Section:
    facts = [
        (_("Number of anchors"), number(given.anchors)),
        (_("Design force (kN)"), number(given.design_force_kn)),
        (_("Service life (years)"), number(given.service_years)),
        *parts.shared_facts(given),
        (label_of(ScenarioInput, "residual_value"), parts.yes_or_no(given.residual_value)),
    ]
    return parts.terms_section(study, facts)


def _options(given: ScenarioInput) -> list[Section]:
    keys = ("price_per_anchor_yen", "life_years", "renewal_per_anchor_yen")
    if all(getattr(each, key) is None for each in given.options for key in keys):
        return []
    rows = [
        [local(each.head.name), *(number(getattr(each, key)) for key in keys)]
        for each in given.options
    ]
    table = Table([_("Option"), *(label_of(ScenarioOption, key) for key in keys)], rows)
    note = _("Where no price is given, the rate book's is used.")
    return [Section(_("Prices and lives given"), note, table, is_wide=True, is_folded=True)]


def _spreads(uncertainty: Uncertainty, simulation: Simulation, names: list[str]) -> list[Section]:
    spreads = list(zip(names, simulation.spreads, strict=True))
    rows = [
        (
            name,
            *map(yen, (each.p05_yen, each.mean_yen, each.p95_yen)),
            f"{each.chance_cheapest:.1%}",
        )
        for name, each in spreads
    ]
    headings = (
        _("Option"),
        _("5th percentile"),
        _("Mean"),
        _("95th percentile"),
        _("Chance of being cheapest"),
    )
    note = _("%(draws)s draws from seed %(seed)s, the same for every option.") % {
        "draws": number(uncertainty.draws),
        "seed": uncertainty.seed,
    }
    bars = [
        (
            name,
            [
                Span(each.p05_yen, each.p95_yen, _PALE, 6),
                Span(each.p25_yen, each.p75_yen, _DARK),
                Span(each.median_yen, each.median_yen, _INK, 18),
            ],
        )
        for name, each in spreads
    ]
    keys = {_("9 draws in 10"): _PALE, _("Half the draws"): _DARK, _("Median"): _INK}
    chart = span_chart(bars, _("Present value (million yen)"), keys)
    return [
        Section(_("Uncertainty"), note, Table(headings, rows), is_wide=True, is_noted=True),
        Section(_("Spread of the present value"), chart=chart),
    ]


def _tornadoes(uncertainty: Uncertainty, result: ScenarioResult, names: list[str]) -> list[Section]:
    """Of the cheapest option's saving against each other; of its own value where it is alone."""
    assert result.simulation
    if not (swings := result.simulation.swings):
        return []

    def tornado(other: int | None, title: str, axis: str) -> Section:
        def measure(values: list[float]) -> float:
            least = values[result.cheapest]
            return least if other is None else values[other] - least

        stated = measure([each.present_value_yen for each in result.options])
        ends = {
            each.driver: (measure(each.at_low_yen), measure(each.at_high_yen)) for each in swings
        }
        rows = [
            (
                f"{local(DRIVERS[driver])}: {_range(uncertainty.ranges[driver])}",
                [
                    Span(stated, low, _DARK),
                    Span(stated, high, _WARM, 9),
                    Span(stated, stated, _INK, 18),
                ],
            )
            for driver, (low, high) in sorted(ends.items(), key=lambda e: -abs(e[1][0] - e[1][1]))
        ]
        keys = {_("At its lowest"): _DARK, _("At its highest"): _WARM, _("As stated"): _INK}
        return Section(title, chart=span_chart(rows, axis, keys))

    title = _("What moves the saving against %(other)s")
    return [
        tornado(other, title % {"other": names[other]}, _("Saving (million yen)"))
        for other in _others(result)
    ] or [tornado(None, _("What moves the present value"), _("Present value (million yen)"))]


def _range(given: Range) -> str:
    ends = (given.low, given.likeliest, given.high)
    return " … ".join(percent(each) for each in ends if each is not None)
