from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.ui.forms import DayInput, fields_of, record_form
from inspections.forms.reasons import WhyForm
from inspections.models import Calibration, LoadCell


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


class CalibrationForm(forms.Form):
    """With a zero for each gauge. A new calibration starts from the cell's latest."""

    def __init__(self, data: Any, cell: LoadCell, calibration: Calibration | None) -> None:
        shown = calibration or cell.calibrations.order_by("valid_from").last()
        initial = forms.model_to_dict(shown) if shown else {}
        if not calibration:
            initial["valid_from"] = None
        if not shown and (first := cell.raw_readings.order_by("at").first()):
            initial = {"valid_from": timezone.localdate(first.at), "unit": first.unit}
        super().__init__(data, initial=initial)
        self.zeros = {f"zero{index}": name for index, name in enumerate(cell.gauges)}
        self.fields.update(fields_of(Calibration, ["valid_from", "unit"]))
        for key, name in self.zeros.items():
            label = _("%(gauge)s at no load") % {"gauge": name}
            zero = shown.zeros.get(name) if shown else None
            self.fields[key] = forms.FloatField(label=label, required=False, initial=zero)
        self.fields.update(fields_of(Calibration, Calibration.FIELDS[3:]))
        self.fields["kn_per_unit"].help_text = _(
            "Negative where the reading falls under load, as a vibrating wire's does. "
            "Hertz are turned into digits first: Hz² ÷ 1,000."
        )
        self.fields["why"] = forms.CharField(label=_("Reason"), required=False, max_length=500)
        if cell.last_at and self.is_bound:
            self.fields["accepts_loss"] = forms.BooleanField(
                label=_("Save even if readings lose their force"), required=False
            )
        self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, initial=cell.version)

    def values(self) -> dict[str, Any]:
        zeros = {name: self.cleaned_data[key] for key, name in self.zeros.items()}
        return self.cleaned_data | {"zeros": zeros}


class PeriodForm(forms.Form):
    first = forms.DateField(label=_("From"), widget=DayInput, required=False)
    last = forms.DateField(label=_("Until"), widget=DayInput, required=False)
