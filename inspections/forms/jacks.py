from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.ui.forms import record_form
from inspections.forms.number_lines import Row, as_lines, columns_box, parse_lines
from inspections.models import Jack

_COLUMNS = ("pressure_mpa", "load_kn")


class CalibrationField(forms.Field):
    def prepare_value(self, value: Any) -> Any:
        return as_lines(value, _COLUMNS) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[Row]:
        error = gettext("Line %(line)s is not a pressure in MPa and a load in kN: %(text)s")
        return parse_lines(value or "", _COLUMNS, error)


def jack_form(data: Any, jack: Jack | None) -> forms.Form:
    form = record_form(data, Jack, Jack.FIELDS, jack)
    form.fields["calibration"] = CalibrationField(
        label=_("Calibration table"),
        help_text=_(
            "Pressure in MPa, then load in kN: a line for each row of the certificate. "
            "With a table, the ram area is not used."
        ),
        required=False,
        widget=columns_box(10),
    )
    return form
