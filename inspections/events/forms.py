from django import forms
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.ui.forms import DayInput


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("A quake's telegram (XML), or a table of rain (CSV).")
    )
    day = forms.DateField(
        label=_("Day of the rain"),
        required=False,
        widget=DayInput(),
        help_text=_("Only if the file's name does not give it."),
    )
