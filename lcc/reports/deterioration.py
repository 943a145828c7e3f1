import numpy as np
from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import UNKNOWN, local, number
from calc_core.cost.deterioration import LEAST_FINDINGS, LEAST_REPEATED, Estimate, Fit
from lcc.ageing import HeadFits
from lcc.chart import share_chart
from lcc.life_notes import describe_differences
from lcc.reports.parts import Section, Table


def sections(heads: list[HeadFits]) -> list[Section]:
    kinds = {
        _("Spent grease"): {local(each.head.name): each.grease for each in heads if each.grease},
        _("Corrosion under the cap"): {local(each.head.name): each.corrosion for each in heads},
    }
    tables = [_table(title, fits) for title, fits in kinds.items() if fits]
    charts = [chart for title, fits in kinds.items() if (chart := _chart(title, fits))]
    differences = list(map(local, describe_differences((each.head for each in heads), heads)))
    if differences:
        tables.append(Section(_("Do the head grades differ?"), points=differences, is_wide=True))
    return [*tables, *charts, Section(_("How to read this"), points=_notes())]


def _table(title: str, fits: dict[str, Fit]) -> Section:
    outcomes = {
        "fitted": _("Fitted"),
        "too_few": _("Too few records"),
        "inconclusive": _("The records settle no life"),
    }
    rows = [
        (
            name,
            outcomes[fit.outcome],
            *map(number, (fit.sites, fit.spells, fit.repeated, fit.findings)),
            *map(_interval, (fit.median_years, fit.scale_years, fit.shape)),
        )
        for name, fit in fits.items()
    ]
    headings = (
        _("Head grade"),
        _("State of the fit"),
        _("Sites"),
        _("Heads followed"),
        _("Seen repeatedly"),
        _("With a finding"),
        _("Half have one by (years)"),
        _("Weibull scale (years)"),
        _("Weibull shape"),
    )
    return Section(title, table=Table(headings, rows, 2), is_wide=True)


def _interval(estimate: Estimate | None) -> str:
    if estimate is None:
        return UNKNOWN
    return f"{estimate.value:.1f} ({estimate.low:.1f}–{estimate.high:.1f})"


def _chart(title: str, fits: dict[str, Fit]) -> Section | None:
    lines = {}
    for name, fit in fits.items():
        if life := fit.life:
            ages = np.linspace(0, fit.oldest_years, 61, dtype=np.float64)
            lines[name] = list(zip(ages, -100 * np.expm1(-life.hazard(ages)), strict=True))
    if not lines:
        return None
    note = _("Each line ends at the oldest age on record. A study extends it further.")
    return Section(title, note, chart=share_chart(list(lines), list(lines.values())))


def _notes() -> list[str]:
    least = {"repeated": LEAST_REPEATED, "findings": LEAST_FINDINGS}
    return [
        _(
            "A fit needs %(repeated)s heads seen more than once and %(findings)s findings. "
            "With fewer, studies use the stated intervals."
        )
        % least,
        _(
            "Brackets are 90 percent intervals. They allow for anchors that share a site; from a "
            "single site, they hold for that site alone."
        ),
        _(
            "Ages count from installation or the last recorded renewal. Grease that was changed "
            "without a record makes its life look longer."
        ),
        _("Only recorded looks count. Record the sound parts too, or the life looks shorter."),
        _("These rules are this product's own."),
    ]
