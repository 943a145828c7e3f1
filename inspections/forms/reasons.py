"""Asking why: the history keeps the answer."""

from operator import attrgetter
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.register.models import Anchor
from inspections.models import Inspection


class WhyForm(forms.Form):
    why = forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 2}))


class GapForm(forms.Form):
    successor: Any = forms.ModelChoiceField(
        None, label=_("Successor"), required=False, empty_label=_("None: accept the gap")
    )
    why = forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 2}), required=False)

    def __init__(self, data: Any, successors: QuerySet[Anchor]) -> None:
        super().__init__(data)
        field: Any = self.fields["successor"]
        field.queryset, field.label_from_instance = successors, attrgetter("number")


def ask_reason_if_approved(form: forms.BaseForm, inspection: Inspection) -> None:
    if inspection.is_approved:
        form.fields["reason"] = forms.CharField(label=_("Reason for the correction"))
