from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _


class SettlingForm(forms.Form):
    """`kept` is an inspection's id, or 0 for all of them."""

    kept = forms.TypedChoiceField(label=_("Which is right?"), coerce=int, widget=forms.RadioSelect)
    reason = forms.CharField(label=_("Reason"))
    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, records: Iterable[tuple[int, str]], version: str) -> None:
        super().__init__(data, initial={"version": version})
        kept: Any = self.fields["kept"]
        kept.choices = [*records, (0, _("Keep them all: the worse counts"))]


class ContactForm(forms.Form):
    id = forms.UUIDField()
    # Given once the phone has wiped itself.
    unsent = forms.IntegerField(required=False, min_value=0, max_value=1_000_000)


class PhotoArchiveForm(forms.Form):
    job_name = forms.CharField(label=_("Job name"), max_length=60, required=False)
    day = forms.ChoiceField(label=_("Inspected on"), required=False)

    def __init__(self, data: Any, days: Sequence[date]) -> None:
        choices = [(day.isoformat(), day.isoformat()) for day in days]
        super().__init__(data, initial={"day": choices[0][0] if choices else ""})
        field: Any = self.fields["day"]
        field.choices = [*choices, ("", _("All"))]
