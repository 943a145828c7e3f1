from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.ui.forms import DayInput, record_form
from inspections.forms.reasons import WhyForm
from inspections.models import LoadCell


def settings_form(data: Any, cell: LoadCell) -> forms.Form:
    form = record_form(data, LoadCell, LoadCell.SETTINGS, cell)
    form.fields["silent_after_days"].help_text = _(
        "If blank, three usual intervals, and at least 7 days."
    )
    form.fields["ended_on"].help_text = _(
        "For a cell that failed or was removed: later readings do not count."
    )
    return form


class RemovalForm(WhyForm):
    first = forms.DateField(label=_("From"), widget=DayInput)
    last = forms.DateField(label=_("Until"), widget=DayInput)
    field_order = ["first", "last"]
