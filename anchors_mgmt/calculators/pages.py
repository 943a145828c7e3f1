"""A calculation's page: its form, the live result, and the buttons that save or print it."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.calculators.forms import CalculationForm
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.calculators.sheets import printout_of
from anchors_mgmt.calculators.writes import save_sheet
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.tables import match_key
from anchors_mgmt.ui.filters import local
from calc_core.catalogue import CATALOGUE
from calc_core.sources import PUBLISHED_EXAMPLES


class PlaceForm(forms.Form):
    """What a sheet is about. `cleaned_data["place"]` is the anchor, else the site, else None."""

    prefix = "sheet"

    site = forms.ModelChoiceField(
        Site.objects.none(), required=False, label=gettext_lazy("Site"), empty_label="—"
    )
    anchor = forms.CharField(required=False, max_length=50, label=gettext_lazy("Anchor number"))
    subject = forms.CharField(
        required=False, max_length=200, label=gettext_lazy("Subject of the sheet")
    )

    def __init__(self, actor: Actor, data: Any = None, place: Site | Anchor | None = None) -> None:
        initial: dict[str, Any] = {"site": place}
        if isinstance(place, Anchor):
            initial = {"site": place.site, "anchor": place.number}
        super().__init__(data, initial=initial)
        sites: Any = self.fields["site"]
        sites.queryset = Site.objects.seen_by(actor).order_by("sort_key")

    def clean(self) -> dict[str, Any]:
        place, number = self.cleaned_data.get("site"), self.cleaned_data.get("anchor")
        if number:
            place = place and place.anchors.filter(number_key=match_key(number)).first()
            if not place:
                self.add_error("anchor", _("The chosen site has no anchor of this number."))
        return self.cleaned_data | {"place": place}


def calculator_page(
    request: HttpRequest,
    actor: Actor,
    form: CalculationForm,
    template: str = "calculators/calculator.html",
    place: Site | Anchor | None = None,
    **context: Any,
) -> HttpResponse:
    calculation, action = form.calculation, request.POST.get("_action")
    place_form = PlaceForm(actor, request.POST or None, place)
    context["notice"] = form.edit_rows(request.POST)
    form.marks_blanks = action in ("calculate", "save", "pdf")
    is_listed = CATALOGUE.get(calculation.name) is calculation
    if action == "example":
        form = CalculationForm.of(calculation, actor, calculation.example)
    elif action in ("save", "pdf") and is_listed and form.result and place_form.is_valid():
        if action == "pdf":
            return redirect(_print(actor, form, place_form))
        if sheet := _save(actor, form, place_form):
            return redirect(sheet)
    context |= {
        "calculation": calculation,
        "form": form,
        "is_example": action == "example",
        "printout": form.result and printout_of(calculation, form.values, form.result),
        "place": place,
        "place_form": place_form,
        "published": PUBLISHED_EXAMPLES.get(calculation.name),
    }
    return render(request, "calculators/live.html" if action == "live" else template, context)


def _save(actor: Actor, form: CalculationForm, place_form: PlaceForm) -> SavedSheet | None:
    place, subject = place_form.cleaned_data["place"], place_form.cleaned_data["subject"]
    if place is None:
        place_form.add_error("site", _("Choose the site to save the sheet to."))
        return None
    return save_sheet(actor, place, form.calculation.name, form.values, subject)


def _print(actor: Actor, form: CalculationForm, place_form: PlaceForm) -> Job:
    chosen, calculation = place_form.cleaned_data, form.calculation
    parameters = {
        "name": calculation.name,
        "values": form.values,
        "subject": f"{chosen['place'] or ''} {chosen['subject']}",
    }
    title, site_id = local(calculation.title), chosen["site"] and chosen["site"].pk
    return start_job(actor, "calculation_sheet", title, parameters, site_id=site_id)
