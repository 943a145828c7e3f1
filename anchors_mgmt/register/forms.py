from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models.fields import BLANK_CHOICE_DASH
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.register.makes import HEAD_FIELDS, SPEC_FIELDS, Makes
from anchors_mgmt.register.models import Anchor, OwnHead, OwnSpec, Site
from anchors_mgmt.register.writes.anchors import DESIGN_FIELDS, FORM_FIELDS
from anchors_mgmt.register.writes.sites import SITE_FIELDS
from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import DayInput, SuggestingInput, name_blank, record_form


def site_form(data: Any, organisation: Organisation, site: Site | None) -> forms.Form:
    form = record_form(data, Site, (*SITE_FIELDS, "reminded"), site)
    form.fields["reminded"] = forms.ModelMultipleChoiceField(
        organisation.members.filter(is_active=True).order_by("email"),
        label=_("Who is reminded"),
        help_text=_("With no one ticked, all owners and managers are."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    for name in ("emergency_route", "detour", "below"):
        name_blank(form, name, _("Unknown"))
    form.fields["below"].help_text = _(
        "Choose the most serious. The long-life plan scores what is unknown as the worst."
    )
    return form


def head_choices(makes: Makes) -> list[tuple[str, str]]:
    return [(head.code, local(head.name)) for head in makes.all_heads]


def anchor_form(
    data: Any, makes: Makes, anchor: Anchor | None, names: Sequence[str] = FORM_FIELDS
) -> forms.Form:
    form = record_form(data, Anchor, names, anchor)
    form.fields["spec"].widget = SuggestingInput(makes.spec_names)
    form.fields["spec"].help_text = _("Such as EHD5-4H, EHD6-5, K5-3H or 12.7x4.")
    heads = {"": _("Unknown"), **dict(head_choices(makes))}
    if anchor:
        heads.setdefault(anchor.head, anchor.head)
        form.fields["head"].help_text = _(
            "This corrects the record. For a new cap, use Change head."
        )
    form.fields["head"].widget = forms.Select(choices=list(heads.items()))
    if "old_type_mark" in names:
        name_blank(form, "old_type_mark", _("By the year of installation"))
    if "row" in names:
        form.fields["row"].help_text = _("Row 1 is the lowest.")
    return form


def grid_form(data: Any, makes: Makes) -> forms.Form:
    form = anchor_form(data, makes, None, DESIGN_FIELDS)
    within: dict[str, Any] = {"min_value": 1, "max_value": 9999}
    form.fields = {
        "rows": forms.IntegerField(label=_("Rows"), **within),
        "columns": forms.IntegerField(label=_("Columns"), **within),
        "first_row": forms.IntegerField(label=_("First row"), initial=1, **within),
        "first_column": forms.IntegerField(label=_("First column"), initial=1, **within),
        "prefix": forms.CharField(
            label=_("Number prefix"),
            help_text=_("Anchors are numbered row-column, as in 2-10. Row 1 is the lowest."),
            required=False,
            max_length=20,
        ),
        **form.fields,
    }
    return form


def spec_form(data: Any, spec: OwnSpec | None) -> forms.Form:
    form = record_form(data, OwnSpec, ("name", *SPEC_FIELDS), spec)
    form.fields["name"].disabled = spec is not None
    name_blank(form, "bond_type", _("Unknown (counts as ECF strand)"))
    form.fields["restraint_length_m"].help_text = _(
        "For a compression type: the bonded length of its restraint body. "
        "Give that body's perimeter as the perimeter."
    )
    return form


def head_form(data: Any, head: OwnHead | None) -> forms.Form:
    form = record_form(data, OwnHead, HEAD_FIELDS, head)
    form.fields["code"].disabled = head is not None
    return form


class RetireForm(forms.Form):
    retired_on = forms.DateField(label=_("Retired on"), initial=timezone.localdate, widget=DayInput)
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 2}))

    def __init__(self, data: Any, is_retired: bool) -> None:
        super().__init__(data)
        if is_retired:
            del self.fields["retired_on"]


class HeadChangeForm(forms.Form):
    head = forms.ChoiceField(label=_("New head grade"))
    changed_on = forms.DateField(label=_("Changed on"), initial=timezone.localdate, widget=DayInput)

    def __init__(self, data: Any, makes: Makes) -> None:
        super().__init__(data)
        # None is preselected, since a new cap answers the old one's findings.
        self.fields["head"].choices = [*BLANK_CHOICE_DASH, *head_choices(makes)]  # type: ignore[attr-defined]
