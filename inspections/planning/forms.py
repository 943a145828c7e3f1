from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.tables import match_key
from anchors_mgmt.ui.forms import record_form
from inspections.planning.area import Area, position_of
from inspections.planning.bands import BASES, COLOURS, COMPARISONS, Band
from inspections.planning.models import Callout, PlannedAnchor
from inspections.planning.survey import fingerprint_of_plan


class AreaForm(forms.Form):
    route = forms.ChoiceField(label=_("Route"), required=False)
    address = forms.CharField(
        label=_("Address contains"),
        required=False,
        max_length=1000,
        help_text=_("Any of these words."),
    )
    radius_km = forms.FloatField(
        label=_("Within (km)"), required=False, min_value=0, max_value=20_000
    )
    around = forms.ModelChoiceField(
        Site.objects.none(), label=_("Of this site"), required=False, empty_label="—"
    )
    latitude = forms.FloatField(
        label=_("Or of latitude (°)"), required=False, min_value=-90, max_value=90
    )
    longitude = forms.FloatField(
        label=_("and longitude (°)"), required=False, min_value=-180, max_value=180
    )

    def __init__(self, data: Any, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        routes = {match_key(each): each for each in sites.values_list("route", flat=True) if each}
        named = [(each, each) for each in sorted(routes.values())]
        fields["route"].choices = [("", gettext("All")), *named]
        fields["around"].queryset = sites.exclude(latitude=None).exclude(longitude=None)

    def clean(self) -> None:
        if self.errors:
            return
        values = self.cleaned_data
        given = [values[name] is not None for name in ("latitude", "longitude")]
        if any(given) and (values["around"] or not all(given)):
            raise forms.ValidationError(_("Give either a site, or both latitude and longitude."))
        if (values["radius_km"] is None) == bool(values["around"] or any(given)):
            raise forms.ValidationError(
                _("Give both a distance and the point it is measured from.")
            )

    def area(self) -> Area:
        values = self.cleaned_data
        if values["radius_km"] is None:
            return Area(values["route"], values["address"])
        site = values["around"]
        centre = position_of(site) if site else (values["latitude"], values["longitude"])
        return Area(values["route"], values["address"], centre, values["radius_km"])


def callout_form(data: Any, sites: QuerySet[Site], callout: Callout | None) -> forms.Form:
    """Adding sites to a call-out leaves its name and date as they are."""
    form = record_form(data, Callout, ("name", "opened_on"), callout)
    form.initial.setdefault("opened_on", timezone.localdate())
    for field in form.fields.values():
        field.disabled = callout is not None
    form.fields["sites"] = forms.ModelMultipleChoiceField(sites, required=False)
    return form


class PlanForm(forms.Form):
    """The anchors of each survey. Its page draws the three fields as one table."""

    SURVEYS = ("head", "back", "force")

    based_on = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: Any, anchors: Sequence[Anchor], plan: Sequence[PlannedAnchor]) -> None:
        super().__init__(data, initial={"based_on": fingerprint_of_plan(plan)})
        choices = [(anchor.pk, anchor.number) for anchor in anchors]
        for survey in self.SURVEYS:
            ids = [planned.anchor_id for planned in plan if survey in planned.surveys]
            self.fields[survey] = forms.TypedMultipleChoiceField(
                choices=choices, coerce=int, initial=ids, required=False
            )

    def ticked(self) -> dict[str, set[str]]:
        return {survey: set(map(str, self[survey].value())) for survey in self.SURVEYS}


class ClosingForm(forms.Form):
    reason = forms.CharField(label=_("Reason"))


class BandForm(forms.Form):
    """One line of the table. With no name and no multiple, it is left out."""

    name = forms.CharField(label=_("Band"), required=False)
    comparison = forms.ChoiceField(label=_("The force is"), required=False, choices=COMPARISONS)
    factor = forms.FloatField(label=_("Multiple"), required=False)
    basis = forms.ChoiceField(label=_("Of the"), required=False, choices={"": "—", **BASES})
    colour = forms.ChoiceField(
        label=_("Colour"),
        required=False,
        choices={"": "—"} | {code: name for code, (name, _fill) in COLOURS.items()},
    )

    def band(self) -> Band | None:
        band = Band(**self.cleaned_data)
        return band if band.name or band.factor is not None else None
