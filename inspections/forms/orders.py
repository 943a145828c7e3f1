from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.db.models.fields import BLANK_CHOICE_DASH
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.register.forms import head_choices
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import record_form
from inspections.assessment.evidence import LOCKING_OFF
from inspections.models import WorkOrder
from inspections.vocabulary import ACTIONS, WORK_ACTIONS


def action_field() -> forms.ChoiceField:
    choices = [
        *BLANK_CHOICE_DASH,
        *((code, local(each.name)) for code, each in WORK_ACTIONS.items()),
    ]
    return forms.ChoiceField(label=_("Action"), choices=choices)


def _order_form(data: Any, names: Sequence[str], order: WorkOrder | None) -> forms.Form:
    form = record_form(data, WorkOrder, names, order)
    # "Note" is 所見 in Japanese, which is said of an inspection only.
    form.fields["note"].label = _("Remarks")
    return form


def result_form(data: Any, makes: Makes, order: WorkOrder | None = None) -> forms.Form:
    """For an order, only the results that its action can have."""
    form = _order_form(data, WorkOrder.RESULT_FIELDS, order)
    form.initial["done_on"] = timezone.localdate()
    form.fields["force_after_kn"].help_text = _("Needed for any change of force.")
    heads = [("", _("The same") if order else _("As ordered, or the same")), *head_choices(makes)]
    form.fields["new_head"] = forms.TypedChoiceField(
        label=_("New head grade"), choices=heads, required=False, empty_value="" if order else None
    )
    form.initial["new_head"] = order and order.planned_head
    if order is None:
        form.fields["action"] = action_field()
    elif order.action != "replace_cap":
        del form.fields["new_head"]
    if order and order.action == "force_test":
        del form.fields["nut_travel_mm"]
        form.fields["force_after_kn"].label = _("Lift-off force (kN)")
        form.fields["force_after_kn"].help_text = _(
            "Leave it blank if an inspection holds the test."
        )
    elif order and not (ACTIONS[order.action].sets_force or order.action in LOCKING_OFF):
        del form.fields["force_after_kn"], form.fields["nut_travel_mm"]
    form.order_fields(["action", *(name for name in form.fields if name != "note")])
    return form


def plan_form(data: Any, order: WorkOrder | None = None) -> forms.Form:
    form = _order_form(data, (*WorkOrder.PLAN_FIELDS, "note"), order)
    if not (order and ACTIONS[order.action].sets_force):
        del form.fields["target_force_kn"]
    return form


def ticks(label: str, choices: Iterable[tuple[Any, str]], ticked: Iterable[Any]) -> forms.Field:
    return forms.MultipleChoiceField(
        label=label,
        choices=list(choices),
        initial=list(ticked),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one.")},
    )
