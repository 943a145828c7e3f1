"""A force test from its raw readings, and an engineer's correction of what they give."""

import re
import unicodedata
from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.ui.forms import fields_of
from inspections.forms.reasons import ask_reason_if_approved
from inspections.models import ForceTest
from inspections.writes.entries import Entry
from inspections.writes.force_tests import LINES, is_answer_given

_NUMBER = re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?")
_SPAN = re.compile(r"(\d{1,5})\s*[-~〜]\s*(\d{1,5})")
_DETAILS = ("kind", "grip", "temperature_c", "note")

Points = list[dict[str, float]]


def parse_readings(text: str) -> Points:
    """A load and a displacement on each line, as typed or as pasted from a spreadsheet."""
    readings: Points = []
    errors: list[str] = []
    lines = unicodedata.normalize("NFKC", text).replace("−", "-").splitlines()
    for number, line in enumerate(lines, 1):
        cells = [each.rstrip(",") for each in line.split()]
        if len(cells) == 1:
            cells = cells[0].split(",")
        if len(cells) == 2 and all(_is_number(each) for each in cells):
            load, displacement = (float(each.replace(",", "")) for each in cells)
            readings.append({"load_kn": load, "displacement_mm": displacement})
        elif line.strip() and (readings or errors or not _is_header(line)):
            message = gettext(
                "Line %(line)s is not a load in kN and a displacement in mm: %(text)s"
            )
            errors.append(message % {"line": number, "text": line[:60]})
    if errors:
        raise forms.ValidationError(errors[:5])
    return readings


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) and re.search(r"\d", cell))


def _is_header(line: str) -> bool:
    """Only one that bears out the order and the units."""
    return bool(re.search(r"kN.*mm", line, re.IGNORECASE))


def as_text(readings: Points) -> str:
    return "\n".join(f"{each['load_kn']:.10g}\t{each['displacement_mm']:.10g}" for each in readings)


def line_through(readings: Points) -> Points:
    """The least-squares line, as its points at the least and the greatest load."""
    loads = [each["load_kn"] for each in readings]
    slope, offset = np.polyfit(loads, [each["displacement_mm"] for each in readings], 1)
    return [
        {"load_kn": load, "displacement_mm": round(float(slope * load + offset), 6)}
        for load in (min(loads), max(loads))
    ]


class CurveForm(forms.Form):
    readings = forms.CharField(
        label=_("Jack readings"),
        help_text=_(
            "Load in kN, then displacement in mm: a line for each reading, in the order taken."
        ),
        widget=forms.Textarea({"rows": 14, "spellcheck": "false"}),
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
        super().__init__(data, initial=self._as_stored())
        self.fields.update(fields_of(ForceTest, _DETAILS))
        for name, example in zip(LINES, ("2-14", "17-21"), strict=True):
            self.fields[name].widget.attrs["placeholder"] = example
        if not self.stored.get("lines"):
            del self.fields["keep_lines"]
        ask_reason_if_approved(self, entry.inspection)

    def _as_stored(self) -> dict[str, Any]:
        stored = self.stored
        initial = {name: stored[name] for name in _DETAILS if name in stored}
        if stored.get("readings") and is_answer_given(ForceTest(**stored)):
            initial |= {name: stored[name] for name in ("outcome", "liftoff_force_kn")}
        readings = as_text(stored.get("readings", []))
        return initial | {
            "readings": readings,
            "keep_lines": True,
            "based_on": self.entry.fingerprint,
        }

    def clean_readings(self) -> Points:
        return parse_readings(self.cleaned_data["readings"])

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
        if test["readings"] == self.stored.get("readings"):
            # It may have been typed, and this form has no field for it.
            test["highest_load_kn"] = self.stored["highest_load_kn"]
        return test | {"outcome": self.cleaned_data["outcome"] or None}
