from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import local
from calc_core.cost.book import Wages
from calc_core.cost.discounting import LONGEST_LIFE_YEARS
from calc_core.cost.prices import MANUAL_PRICES, MODEL_ANCHORS
from calc_core.declaration import labels_of

_YEARS: dict[str, Any] = {"min_value": 1, "max_value": LONGEST_LIFE_YEARS, "required": False}


class ComparisonForm(forms.Form):
    """Every field may be blank, and then has the default that it shows in grey."""

    site = forms.ModelChoiceField(
        Site.objects.none(), label=_("Site"), empty_label=_("A planned site"), required=False
    )
    anchors = forms.FloatField(
        label=_("Number of anchors"), min_value=0.01, max_value=1e7, required=False
    )
    service_years = forms.IntegerField(label=_("Service life (years)"), **_YEARS)
    interval_years = forms.IntegerField(label=_("Inspection interval (years)"), **_YEARS)
    discount_percent = forms.FloatField(
        label=_("Discount rate (percent)"), min_value=0, max_value=30, required=False
    )

    def __init__(self, data: QueryDict, actor: Actor) -> None:
        super().__init__(data)
        sites = Site.objects.seen_by(actor).filter(status__anchors__gt=0).order_by("sort_key")
        self.fields["site"].queryset = sites  # type: ignore[attr-defined]
        self.heads = Makes(actor.organisation.pk).heads
        self.defaults: dict[str, float] = {
            "anchors": MODEL_ANCHORS,
            "service_years": 50,
            "interval_years": 5,
            "discount_percent": 4,
        }
        for head in self.heads:
            self._add_yen(f"price_{head.code}", local(head.name), 1e9)
            if price := MANUAL_PRICES.get(head.code):
                self.defaults[f"price_{head.code}"] = price.per_anchor_yen
        for trade, (label, _unit) in labels_of(Wages).items():
            self._add_yen(trade, local(label), 1e7)
            self.defaults[trade] = getattr(Wages(), trade)
        if self.is_valid() and (site := self.cleaned_data["site"]):
            self.defaults |= {"anchors": site.status.anchors, "interval_years": site.interval_years}
        for name, default in self.defaults.items():
            shown = f"{default:g}" if default < 1000 else f"{default:,.0f}"
            self.fields[name].widget.attrs["placeholder"] = shown

    def _add_yen(self, name: str, label: str, most: float) -> None:
        self.fields[name] = forms.FloatField(
            label=label, min_value=0, max_value=most, required=False
        )

    def value_of(self, name: str) -> Any:
        typed = self.cleaned_data[name]
        return self.defaults.get(name) if typed is None else typed

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields]

    def price_fields(self) -> list[forms.BoundField]:
        return [self[f"price_{head.code}"] for head in self.heads]

    def wage_fields(self) -> list[forms.BoundField]:
        return [self[trade] for trade in Wages.model_fields]
