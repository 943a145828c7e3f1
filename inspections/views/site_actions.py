from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.ui.forms import fields_of, form_page, posted
from inspections.assessment.wording import describe
from inspections.forms.orders import ticks
from inspections.forms.reasons import WhyForm
from inspections.models import SiteClosure
from inspections.writes import site_actions as writes


def _question_on(action: str) -> tuple[str, str, str, list[tuple[str, str]]] | None:
    """A field's name and label, the refusal if it is left blank, and its choices."""
    return {
        "investigate_ground": (
            "result",
            _("If an investigation of the ground is ticked"),
            _("Say what the investigation found."),
            [
                ("confirmed", _("Trouble in the ground was confirmed: the slope needs works")),
                ("ruled_out", _("It was ruled out, or has been put right")),
            ],
        ),
        "repair_slope": (
            "outcome",
            _("If a repair of the slope is ticked"),
            _("Say whether the defect was repaired."),
            [("repaired", _("Repaired")), ("left", _("Not repaired: keep watching it"))],
        ),
    }.get(action)


@for_role(Role.MANAGER)
def close_form(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    closable = writes.closable_actions(site.status)
    offered = {f"{action}@{key}": (key, action) for key, action in closable}
    questions = {action: one for _key, action in closable if (one := _question_on(action))}

    def save(values: dict[str, Any]) -> str:
        chosen = [offered[each] for each in values["chosen"]]
        for action, (name, _label, refusal, _choices) in questions.items():
            if not values[name] and any(each == action for _key, each in chosen):
                raise Refusal(refusal)
        writes.close_site_actions(
            actor,
            site,
            chosen,
            values["why"],
            values["based_on"] or None,
            is_repaired=values.get("outcome") == "repaired",
            is_confirmed=values.get("result") == "confirmed",
            closed_on=values["closed_on"],
        )
        messages.success(request, _("Saved."))
        return site.get_absolute_url()

    choices = (
        (value, f"{SiteClosure.describe_action(action)} — {describe(closable[key, action])}")
        for value, (key, action) in offered.items()
    )
    asked = [value for value, (key, _action) in offered.items() if key == request.GET.get("reason")]
    form = WhyForm(posted(request))
    form.fields["why"].label = _("Result or reason")
    form.fields["chosen"] = ticks(_("What to close"), choices, asked[:1])
    form.fields["based_on"] = forms.CharField(
        widget=forms.HiddenInput, initial=writes.evidence_fingerprint(closable), required=False
    )
    for name, label, _refusal, answers in questions.values():
        form.fields[name] = forms.ChoiceField(
            label=label, choices=answers, widget=forms.RadioSelect, required=False
        )
    form.fields.update(fields_of(SiteClosure, ["closed_on"]))
    form.fields["closed_on"].label, form.fields["closed_on"].required = _("Done on"), False
    form.order_fields(["chosen", "result", "outcome", "closed_on"])
    intro = _("Say what was found or done, or why nothing is needed. New evidence opens it again.")
    page: dict[str, Any] = {
        "subject": site,
        "intro": intro if offered else _("Nothing is left to close."),
        "closures": site.closures.reverse(),
    }
    title = _("Close the site's own actions")
    return form_page(request, form, save, title, "inspections/site_actions.html", **page)


@for_role(Role.MANAGER)
def take_back_form(request: HttpRequest, actor: Actor, site_closure_id: int) -> HttpResponse:
    closure = get_object_or_404(SiteClosure.objects.seen_by(actor), pk=site_closure_id)

    def save(values: dict[str, Any]) -> str:
        writes.take_back_site_closure(actor, closure, values["why"])
        return closure.site.get_absolute_url()

    intro = _("“%(action)s” is withdrawn, and opens again if it is still called for.")
    page: dict[str, Any] = {
        "subject": closure.site,
        "intro": intro % {"action": closure.action_name},
    }
    title = _("Take back")
    return form_page(request, WhyForm(posted(request)), save, title, button=title, **page)
