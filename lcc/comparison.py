"""The head grades side by side, on the manual's basis and on the owner's own."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import local
from calc_core.cost.book import MANUAL_PRICE_YEAR, Wages
from calc_core.cost.lcc import LccInput, LccResult, lcc
from calc_core.cost.prices import MANUAL_PRICES
from calc_core.heads import Head
from lcc.chart import Chart, cumulative_charts
from lcc.forms.comparison import ComparisonForm
from lcc.price_year import this_year


class Row(NamedTuple):
    name: str
    price_basis: str
    construction_yen: float
    survey_yen: int
    maintenance_yen: float
    total_yen: float
    ratio: float | None
    is_cheapest: bool


@dataclass(frozen=True)
class Basis:
    title: str
    terms: str
    given: LccInput
    result: LccResult
    rows: list[Row]
    chart: Chart


def compare(form: ComparisonForm) -> dict[str, Any]:
    prices = {head.code: form.value_of(f"price_{head.code}") for head in form.heads}
    priced = [head for head in form.heads if prices[head.code] is not None]
    shared = {name: form.value_of(name) for name in ("anchors", "service_years", "interval_years")}
    shared["options"] = [
        {"head": head, "construction_yen": round(prices[head.code] * shared["anchors"])}
        for head in priced
    ]
    percent = form.value_of("discount_percent")
    wages = Wages(**{trade: form.value_of(trade) for trade in Wages.model_fields})
    inputs = [
        LccInput(**shared, discount_rate=0),
        LccInput(**shared, discount_rate=percent / 100, wages_yen=wages),
    ]
    results = [lcc(each) for each in inputs]
    bases = [_price_basis(form, head.code) for head in priced]
    names, curves = [local(head.name) for head in priced], [each.cumulative_yen for each in results]
    charts = cumulative_charts(names, curves, _("Years in service"))
    site = form.cleaned_data["site"]
    return {
        **shared,
        "site": site,
        "default_age": _default_age(form, priced),
        "present_heads": _present_heads(site) if site else [],
        "unpriced": [local(head.name) for head in form.heads if head not in priced],
        "wages": [(field.label, getattr(wages, field.name)) for field in form.wage_fields()],
        "bases": [
            Basis(title, terms, given, result, _rows(given, result, bases), chart)
            for (title, terms), given, result, chart in zip(
                _titles(percent, wages), inputs, results, charts, strict=True
            )
        ],
    }


def _default_age(form: ComparisonForm, heads: list[Head]) -> int | None:
    """In years, where "your basis" still has one of the manual's wages or prices."""
    names = (*Wages.model_fields, *(f"price_{head.code}" for head in heads))
    is_default = any(form.cleaned_data[name] is None for name in names)
    return this_year() - MANUAL_PRICE_YEAR if is_default else None


def _titles(percent: float, wages: Wages) -> list[tuple[str, str]]:
    if wages == Wages():
        terms = _("Discounted at %(percent)s percent a year; Tokyo wages of March 2022.")
    else:
        terms = _("Discounted at %(percent)s percent a year; your wages.")
    return [
        (_("The manual's basis"), _("Not discounted; Tokyo wages of March 2022.")),
        (_("Your basis"), terms % {"percent": f"{percent:g}"}),
    ]


def _price_basis(form: ComparisonForm, code: str) -> str:
    if form.cleaned_data[f"price_{code}"] is not None:
        return _("your price")
    return _("printed price") if MANUAL_PRICES[code].basis == "printed" else _("estimated price")


def _rows(given: LccInput, result: LccResult, price_bases: list[str]) -> list[Row]:
    return [
        Row(
            name=local(option.head.name),
            price_basis=price_bases[index],
            construction_yen=option.construction_yen,
            survey_yen=result.cost_per_anchor_yen[index],
            maintenance_yen=result.maintenance_yen[index],
            total_yen=result.total_yen[index],
            ratio=result.ratio_to_cheapest[index],
            is_cheapest=result.total_yen[index] == min(result.total_yen),
        )
        for index, option in enumerate(given.options)
    ]


def _present_heads(site: Site) -> list[tuple[str, int]]:
    makes = Makes(site.organisation_id)
    heads = site.anchors.filter(retired_on=None).values_list("head", flat=True)
    return Counter(makes.head_name(head) or _("Unknown") for head in heads).most_common()
