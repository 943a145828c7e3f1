from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import local, number
from calc_core.cost.back_test import FEWEST_CHANGES, WINNERS
from calc_core.cost.condition_model import CONDITIONS, ConditionModel, Group, GroupFit, GroupHazards
from calc_core.heads import find_head
from inspections.models import Condition
from lcc.reports.parts import Section, Table


def sections(model: ConditionModel) -> list[Section]:
    groups = [fit.group for fit in model.groups if fit.group.corrosion_class is not None]
    used = {
        group: model.hazards_for(group.head or "", group.corrosion_class or "", group.greased)
        for group in groups
    }
    if not used:
        return []
    tested = {each.fit.group: each.fit for each in used.values() if each.fit.back_test}
    return [_lives(used, model.repairs_left_out), _back_tests(list(tested.values()))]


def _name(group: Group) -> str:
    if group.head is None:
        return _("All greased or unknown heads") if group.greased else _("All greaseless heads")
    head = find_head(group.head)
    name = local(head.name) if head else group.head or _("Unknown head")
    classes = dict(Site.Corrosion.choices) | {"": _("Corrosion class unknown")}
    if group.corrosion_class is None:
        return _("%(head)s, in every corrosion class") % {"head": name}
    return f"{name} / {classes[group.corrosion_class]}"


def _lives(used: dict[Group, GroupHazards], repairs: int) -> Section:
    rows = [
        (
            _name(group),
            _basis(group, each),
            number(each.fit.pairs),
            *(_years(each, place) for place in range(len(each.hazards))),
        )
        for group, each in used.items()
    ]
    names = (str(Condition(name).label) for name in CONDITIONS[:-1])
    headings = (_("Anchors"), _("What the years rest on"), _("Pairs of inspections"), *names)
    note = _(
        "Without repair. Brackets are 90 percent intervals, which allow for anchors that share a "
        "site. Stated lives are assumed, not measured. Pairs left out for a repair or an "
        "improvement: %(repairs)s."
    ) % {"repairs": number(repairs)}
    table = Table(headings, rows, 2, widths=(22, 0, 8, 14, 14, 14))
    return Section(_("Mean years in each condition"), note, table, is_wide=True)


def _basis(group: Group, used: GroupHazards) -> str:
    if not used.fitted:
        is_borrowed = used.fit.group != group and used.fit.back_test
        why = f"{_name(used.fit.group)}: {local(used.why)}" if is_borrowed else local(used.why)
        if used.is_hopeful:
            why += " " + _("But the records show faster ageing: consider shorter stated lives.")
        return _("Stated lives. %(why)s") % {"why": why}
    basis = _("Fitted to their own records.")
    if used.fit.group != group:
        basis = _("Fitted to the records of: %(group)s") % {"group": _name(used.fit.group)}
    if used.shortened:
        basis += " " + _("They rule out a stated life, so the longest that they allow is used.")
    return basis


def _years(used: GroupHazards, place: int) -> str:
    if place in used.shortened:
        return _("%(years)s (at most)") % {"years": number(round(1 / used.hazards[place], 1))}
    if place >= used.fitted:
        return _("%(years)s (stated)") % {"years": number(round(1 / used.hazards[place], 1))}
    return _fitted_years(used.fit, place)


def _fitted_years(fit: GroupFit, place: int) -> str:
    return f"{1 / fit.hazards[place]:.1f} ({1 / fit.high[place]:.1f}–{1 / fit.low[place]:.1f})"


def _back_tests(fits: list[GroupFit]) -> Section:
    title = _("How each fit did against “nothing changes”")
    if not fits:
        note = _(
            "No fit could test itself. That takes more than one site, and %(changes)s changes of "
            "condition in the latest years besides those of earlier years."
        )
        return Section(title, note % {"changes": FEWEST_CHANGES}, is_wide=True)
    rows = [
        (
            _name(fit.group),
            local(WINNERS[test.winner]),
            test.fitted_up_to,
            *map(_counts, (test.observed_counts, test.fit_counts, test.unchanged_counts)),
            _counts([test.fit_error, test.unchanged_error]),
            _fitted_years(fit, 0),
        )
        for fit in fits
        if (test := fit.back_test)
    ]
    headings = (
        *(_("Anchors"), _("Closer forecast"), _("Fitted up to"), _("Found later")),
        *(_("By the fit"), _("If nothing changes"), _("Error: fit / nothing changes")),
        _("Years sound, by the fit"),
    )
    note = _(
        "Each fit is made again without the latest inspections, and foretells them. Counts run "
        "from sound, and the last takes in every worse condition."
    )
    return Section(title, note, Table(headings, rows, 2, widths=(22, 10, 8)), is_wide=True)


def _counts(counts: list[float]) -> str:
    return " / ".join(number(round(count)) for count in counts)
