"""Asking why: the history keeps the answer."""

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.models import Inspection


class WhyForm(forms.Form):
    why = forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 2}))


def ask_reason_if_approved(form: forms.BaseForm, inspection: Inspection) -> None:
    if inspection.is_approved:
        form.fields["reason"] = forms.CharField(label=_("Reason for the correction"))
