"""A force test from its raw readings, and an engineer's correction of what they give."""

import re
import unicodedata
from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from anchors_mgmt.ui.forms import fields_of
from inspections.forms.number_lines import as_lines, columns_box, parse_lines
from inspections.forms.reasons import ask_reason_if_approved
from inspections.models import ForceTest, Jack
from inspections.raw_readings import MOST_PRESSURE_MPA, RawReadings
from inspections.writes.entries import Entry
from inspections.writes.force_tests import LINES, is_answer_given

_SPAN = re.compile(r"(\d{1,5})\s*[-~〜]\s*(\d{1,5})")
_DETAILS = ("kind", "grip", "temperature_c", "note")
_UNITS = {"kN": "load_kn", "MPa": "pressure_mpa"}
_GAUGES = ("displacement_mm", "second_gauge_mm")
_AS_STORED = "stored"

Points = list[dict[str, float]]


def parse_readings(text: str, unit: str = "kN", gauges: int = 1) -> Points:
    if (unit, gauges) == ("kN", 1):
        error = gettext("Line %(line)s is not a load in kN and a displacement in mm: %(text)s")
    else:
        error = gettext("Line %(line)s does not hold the columns chosen above: %(text)s")
    keys = [_UNITS[unit], *_GAUGES[:gauges], "held_s"]
    return parse_lines(text, keys, error)


def as_text(readings: Points) -> str:
    return as_lines(readings, [*_UNITS.values(), *_GAUGES, "held_s"])


def line_through(readings: Points) -> Points:
    """The least-squares line, as its points at the least and the greatest load."""
    loads = [each["load_kn"] for each in readings]
    slope, offset = np.polyfit(loads, [each["displacement_mm"] for each in readings], 1)
    return [
        {"load_kn": load, "displacement_mm": round(float(slope * load + offset), 6)}
        for load in (min(loads), max(loads))
    ]


class CurveForm(forms.Form):
    jack = forms.ChoiceField(label=_("Jack"), required=False)
    unit = forms.ChoiceField(
        label=_("Load read in"), choices=[(unit, unit) for unit in _UNITS], required=False
    )
    gauges = forms.TypedChoiceField(
        label=_("Displacement gauges"),
        choices=[(1, _("One gauge")), (2, _("Two gauges"))],
        coerce=int,
        required=False,
    )
    readings = forms.CharField(
        label=_("Jack readings"),
        help_text=_(
            "The load or pressure, then each gauge in mm: a line for each reading, in the order "
            "taken. A reading in a hold may end in its time, such as 60s."
        ),
        widget=columns_box(14),
    )
    first_line = forms.CharField(label=_("First line through readings"), required=False)
    second_line = forms.CharField(label=_("Second line through readings"), required=False)
    keep_lines = forms.BooleanField(label=_("Keep the lines as they were moved"), required=False)
    outcome = forms.ChoiceField(
        label=_("Outcome"),
        choices=[("", _("As the curve gives")), *ForceTest.Outcome.choices],
        required=False,
    )
    liftoff_force_kn = forms.FloatField(label=_("Lift-off force (kN)"), required=False)
    based_on = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: Any, entry: Entry, index: int) -> None:
        self.entry, self.index = entry, index
        self.stored = entry.tests[index] if index < len(entry.tests) else {}
        self.stored_raw = ForceTest(**self.stored).raw_readings
        super().__init__(data, initial=self._as_stored())
        self._offer_jacks()
        self.fields.update(fields_of(ForceTest, _DETAILS))
        for name, example in zip(LINES, ("2-14", "17-21"), strict=True):
            self.fields[name].widget.attrs["placeholder"] = example
        if not self.stored.get("lines"):
            del self.fields["keep_lines"]
        ask_reason_if_approved(self, entry.inspection)

    def _offer_jacks(self) -> None:
        """The stored calibration stays unless another is chosen, whatever became of its jack."""
        organisation_id = self.entry.inspection.site.organisation_id
        jacks = Jack.objects.filter(organisation=organisation_id, in_use=True).order_by("name")
        self.jacks = {str(jack.pk): jack.as_calibration() for jack in jacks}
        labels = {key: jack.name for key, jack in self.jacks.items()}
        if used := self.stored_raw and self.stored_raw.jack:
            self.jacks[_AS_STORED] = used
            labels[_AS_STORED] = gettext("%(jack)s, as on the day") % {"jack": used.name}
        field: Any = self.fields["jack"]
        field.choices = [("", gettext("Not specified")), *labels.items()]

    def _as_stored(self) -> dict[str, Any]:
        stored = self.stored
        initial = {name: stored[name] for name in _DETAILS if name in stored}
        if stored.get("readings") and is_answer_given(ForceTest(**stored)):
            initial |= {name: stored[name] for name in ("outcome", "liftoff_force_kn")}
        if raw := self.stored_raw:
            initial["jack"] = _AS_STORED if raw.jack else ""
            initial["unit"] = "MPa" if raw.is_in_mpa else "kN"
            initial["gauges"] = 2 if raw.has_two_gauges else 1
        readings = as_text((stored.get("raw") or stored).get("readings", []))
        return initial | {
            "readings": readings,
            "keep_lines": True,
            "based_on": self.entry.fingerprint,
        }

    def clean_readings(self) -> Points:
        """In kN and mm. What was typed goes to `raw`, where it says more."""
        values = self.cleaned_data
        unit, gauges = values.get("unit") or "kN", values.get("gauges") or 1
        jack = self.jacks.get(values.get("jack", ""))
        if unit == "MPa" and jack is None:
            raise forms.ValidationError(gettext("Choose the jack that the pressures were read on."))
        rows = parse_readings(values["readings"], unit, gauges)
        if not rows:
            return rows
        try:
            raw = RawReadings.model_validate({"jack": jack, "readings": rows})
        except ValidationError:
            message = gettext("A value is out of range. A pressure is from 0 to %(most)s MPa.")
            raise forms.ValidationError(message % {"most": MOST_PRESSURE_MPA}) from None
        readings = raw.converted()
        if jack or readings != rows:
            values["raw"] = raw.as_stored()
        return readings

    def instruments(self) -> list[forms.BoundField]:
        return [self[name] for name in ("jack", "unit", "gauges")]

    def details(self) -> list[forms.BoundField]:
        return [self[name] for name in (*_DETAILS, "reason") if name in self.fields]

    def corrections(self) -> list[forms.BoundField]:
        names = (*LINES, "outcome", "liftoff_force_kn", "keep_lines")
        return [self[name] for name in names if name in self.fields]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        values["lines"] = self.stored["lines"] if values.get("keep_lines") else {}
        if values.get("readings") and any(values.get(name) for name in LINES):
            values["lines"] = {name: self._line(name) for name in LINES}
        return values

    def _line(self, name: str) -> Points:
        readings = self.cleaned_data["readings"]
        span = _SPAN.fullmatch(unicodedata.normalize("NFKC", self.cleaned_data.get(name, "")))
        first, last = map(int, span.groups()) if span else (0, 0)
        chosen = readings[first - 1 : last] if 0 < first < last <= len(readings) else []
        if len({each["load_kn"] for each in chosen}) < 2:
            self.add_error(
                name, gettext("Give two reading numbers, such as 2-14, at different loads.")
            )
            return []
        return line_through(chosen)

    def test(self) -> dict[str, Any]:
        names = (*_DETAILS, "readings", "lines", "liftoff_force_kn")
        test = {name: self.cleaned_data[name] for name in names}
        test["raw"] = self.cleaned_data.get("raw")
        if test["readings"] == self.stored.get("readings"):
            # It may have been typed, and this form has no field for it.
            test["highest_load_kn"] = self.stored["highest_load_kn"]
        return test | {"outcome": self.cleaned_data["outcome"] or None}
