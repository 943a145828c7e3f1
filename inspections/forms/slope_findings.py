from operator import attrgetter
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import record_form
from inspections.assessment.sites import counted_findings
from inspections.forms.reasons import ask_reason_if_approved
from inspections.models import Inspection, SlopeFinding
from inspections.vocabulary.slope import ELEMENTS, STATES, WHOLE_SLOPE

# Not its size, which must be measured again.
_CARRIED_OVER = ("number", "element", "state", "row", "column", "place")


class PhotosInput(forms.FileInput):
    allow_multiple_selected = True


def slope_finding_form(
    data: Any, inspection: Inspection, finding: SlopeFinding | None, again: str = ""
) -> forms.Form:
    form = record_form(data, SlopeFinding, (*SlopeFinding.FIELDS[1:], "number"), finding)
    if again and (last := counted_findings([inspection.site_id]).filter(number=again).last()):
        form.initial = forms.model_to_dict(last, _CARRIED_OVER)
    elements = [(code, local(name)) for code, name in (ELEMENTS | {"": WHOLE_SLOPE}).items()]
    states = [("", _("Choose…")), *((code, local(name)) for code, name in STATES.items())]
    fields = form.fields
    fields["element"] = forms.ChoiceField(
        label=fields["element"].label, choices=elements, required=False, initial="ground"
    )
    fields["state"] = forms.ChoiceField(label=fields["state"].label, choices=states)
    fields["place"].help_text = _("Such as: above the crest, or the second berm.")
    fields["number"].help_text = _("Only for a defect that was recorded before.")
    # The view takes the files from the request.
    pictures = PhotosInput({"accept": "image/*"})
    fields["photos"] = forms.Field(label=_("Photos"), required=False, widget=pictures)
    if finding:
        fields["based_on"] = forms.CharField(widget=forms.HiddenInput, initial=finding.fingerprint)
    if finding and finding.photos.exists():
        fields["remove"] = _photo_ticks(finding)
    ask_reason_if_approved(form, inspection)
    return form


def _photo_ticks(finding: SlopeFinding) -> forms.Field:
    field: Any = forms.ModelMultipleChoiceField(
        finding.photos.all(),
        label=_("Photos to remove"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    field.label_from_instance = attrgetter("name")
    return field
