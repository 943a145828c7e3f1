"""From the one-pass design's page to anchors in the register."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.calculators.forms import CalculationForm
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import local, yen
from anchors_mgmt.ui.forms import form_page
from calc_core.design.slope_design import SLOPE_DESIGN
from calc_core.design.slope_records import SlopeDesignResult
from calc_core.heads import HEADS
from inspections.design.writes import Placing, register_design

_PLACE: dict[str, Any] = {"min_value": 0, "max_value": 9000, "initial": 1}


def placing_form(actor: Actor, design: SlopeDesignResult, data: Any) -> forms.Form:
    sites = Site.objects.seen_by(actor).filter(retired_on=None).order_by("sort_key")
    costs = design.total_yen.items()
    heads = [(code, f"{local(HEADS[code].name)} · {yen(total)}") for code, total in costs]
    form = forms.Form(data, prefix="placing")
    form.fields = {
        "site": forms.ModelChoiceField(sites, label=_("Site"), empty_label="—"),
        "head": forms.ChoiceField(
            choices=heads,
            widget=forms.RadioSelect,
            initial=design.cheapest_head,
            label=_("Head grade, with its life-cycle cost"),
        ),
        "prefix": forms.CharField(required=False, max_length=30, label=_("Number prefix")),
        "first_row": forms.IntegerField(label=_("Number of the lowest row"), **_PLACE),
        "first_column": forms.IntegerField(label=_("Number of the first column"), **_PLACE),
    }
    if not design.ok:
        label = _("Why the design stands although checks are not met")
        form.fields["why"] = forms.CharField(label=label, widget=forms.Textarea({"rows": 2}))
    return form


@for_role(Role.MANAGER)
def register_form(request: HttpRequest, actor: Actor) -> HttpResponse:
    """Takes the calculator's own fields, and carries them along hidden."""
    texts = {
        name: text
        for name, text in request.POST.dict().items()
        if not name.startswith(("placing-", "_", "csrf"))
    }
    calculator = CalculationForm(SLOPE_DESIGN, actor, texts)
    design = calculator.result
    if not isinstance(design, SlopeDesignResult):
        # Back with all that was typed, for the calculator to say what is wrong.
        url = reverse("calculator", args=[SLOPE_DESIGN.name])
        return redirect(url, preserve_request=bool(texts))

    def save(chosen: dict[str, Any]) -> str:
        values = dict(chosen)
        site, why = values.pop("site"), values.pop("why", "")
        anchors = register_design(actor, site, calculator.values, Placing(**values), why)
        messages.success(request, _("Anchors created: %(count)s.") % {"count": len(anchors)})
        return site.get_absolute_url()

    form = placing_form(actor, design, request.POST if "placing-head" in request.POST else None)
    form.initial["site"] = texts.get("sheet-site")
    failed = [check for check in design.checks if check.verdict == "ng"]
    page = {"design": design, "texts": texts, "failed": failed}
    return form_page(request, form, save, _("Create the anchors"), "design/register.html", **page)
