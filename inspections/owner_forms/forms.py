from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import Actor
from inspections.owner_forms.example import example_name


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Excel workbook"), widget=forms.FileInput({"accept": ".xlsx"}))
    name = forms.CharField(
        label=_("Name of the form"),
        required=False,
        help_text=_("By default the file's name. It replaces a form of the same name."),
    )


class FillForm(forms.Form):
    def __init__(self, data: Any, actor: Actor) -> None:
        own = actor.organisation.owner_forms.order_by("name")
        super().__init__(data, initial={"form": own.first()})
        self.fields["form"] = forms.ModelChoiceField(
            own, label=_("Excel form"), required=False, empty_label=example_name()
        )
