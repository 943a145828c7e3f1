from django import forms
from django.utils.translation import gettext_lazy as _


class TargetForm(forms.Form):
    target = forms.FloatField(label=_("Target force (kN)"), min_value=0, required=False)
