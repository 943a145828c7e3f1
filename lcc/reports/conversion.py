from collections import Counter

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.filters import UNKNOWN, local, number, yen
from calc_core.cost.conversion import ConversionInput, ConversionResult
from lcc.chart import cumulative_charts
from lcc.models import Study
from lcc.rate_names import label_of
from lcc.reports import parts
from lcc.reports.parts import Report, Section, Table, signed_yen


def report(actor: Actor, study: Study) -> Report:
    given = ConversionInput.model_validate(study.inputs)
    result = ConversionResult.model_validate(study.result)
    # Keeping, changing now, and the best time to change.
    shown = [result.options[index] for index in sorted({0, 1, result.cheapest})]
    names, curves = [local(each.name) for each in shown], [each.cumulative_yen for each in shown]
    sections = [
        _comparison(result),
        Section(
            _("Cumulative present value"),
            chart=cumulative_charts(names, [curves], _("Years from the start"))[0],
        ),
        _terms(study, given),
        parts.by_item_section(shown),
        parts.effort_section(shown),
        parts.left_out_section(result.left_out),
        parts.by_year_section(shown),
        parts.rates_section(given.rates),
    ]
    return Report(_verdict(result), [_tie(result)], sections, result)


def _verdict(result: ConversionResult) -> str:
    keep, best = result.options[0], result.options[result.cheapest]
    if result.cheapest == 0:
        message = _("Keeping the heads costs least: %(value)s in present value.")
        return message % {"value": yen(keep.present_value_yen)}
    saving = yen(keep.present_value_yen - best.present_value_yen)
    message = _("%(option)s: this costs least, and saves %(saving)s in present value.")
    return message % {"option": local(best.name), "saving": saving}


def _tie(result: ConversionResult) -> str:
    price = result.tie_price_per_anchor_yen[1] or 0
    if price <= 0:
        return _("Changing now would not pay at any price.")
    return _("Changing now pays at a price under %(price)s a head.") % {"price": yen(price)}


def _comparison(result: ConversionResult) -> Section:
    keep = result.options[0].present_value_yen
    rows = [
        (
            local(each.name),
            yen(each.present_value_yen),
            yen(each.annual_value_yen),
            UNKNOWN if tie is None else signed_yen(keep - each.present_value_yen),
            number(payback),
            UNKNOWN if tie is None else signed_yen(tie),
        )
        for each, tie, payback in zip(
            result.options, result.tie_price_per_anchor_yen, result.payback_years, strict=True
        )
    ]
    headings = (
        _("Option"),
        _("Present value"),
        _("Annual value"),
        _("Saving"),
        _("Paid back in year"),
        _("Price per head to tie"),
    )
    note = _("Only the greased heads are counted. Later changes fall in the years of inspection.")
    table = Table(headings, rows, marked_row=result.cheapest)
    return Section(_("The options compared"), note, table, is_wide=True)


def _terms(study: Study, given: ConversionInput) -> Section:
    heads: Counter[str] = Counter()
    for group in given.groups:
        heads[local(group.head.name)] += round(group.anchors)
    today = _(", ").join(f"{name} × {count}" for name, count in heads.items())
    facts = [
        (_("Its heads today"), today),
        (_("New head grade"), local(given.new_head.name)),
        *(
            (label_of(ConversionInput, key), number(getattr(given, key)))
            for key in ("conversion_per_anchor_yen", "remaining_years")
        ),
        (label_of(ConversionInput, "replaces_seal"), parts.yes_or_no(given.replaces_seal)),
        *parts.shared_facts(given),
    ]
    return parts.terms_section(study, facts)
