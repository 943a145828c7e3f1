from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.lookups import anchor_or_404, site_or_404
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import form_page, posted
from inspections.assessment.wording import describe
from inspections.forms.orders import result_form, ticks
from inspections.forms.reasons import GapForm, WhyForm
from inspections.site_summary import anchors_in_service
from inspections.vocabulary import ACTIONS
from inspections.writes.gaps import close_gap, possible_successors
from inspections.writes.work import Closing, close_actions, record_work, take_back


@for_role(Role.MANAGER)
def work_form(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)

    def save(values: dict[str, Any]) -> str:
        record_work(actor, [(anchor, values)])
        messages.success(request, _("The work was recorded."))
        return anchor.get_absolute_url()

    form = result_form(posted(request), Makes(actor.organisation.pk))
    form.initial["action"] = request.GET.get("action")
    intro = _("Renewing an anchor retires it. Register its replacement under a new number.")
    return form_page(request, form, save, _("Record work"), subject=anchor, intro=intro)


def _closing_page(
    request: HttpRequest, actor: Actor, offered: dict[str, tuple[str, Closing]], **page: Any
) -> HttpResponse:
    if not offered:
        messages.info(request, _("Nothing is left to close."))
        return redirect(page["subject"])

    def save(values: dict[str, Any]) -> str:
        close_actions(actor, [offered[each][1] for each in values["chosen"]], values["why"])
        messages.success(request, _("Closed."))
        return page["subject"].get_absolute_url()

    form = WhyForm(posted(request))
    choices = ((value, label) for value, (label, _closing) in offered.items())
    form.fields["chosen"] = ticks(_("What to close"), choices, page.pop("ticked"))
    form.order_fields(["chosen"])
    form.fields["why"].label = page.pop("why", _("Reason"))
    page = {"title": _("Close with a reason"), "button": _("Close with a reason")} | page
    return form_page(request, form, save, **page)


def _open_actions(anchor: Anchor, only: str | None) -> dict[str, tuple[str, Closing]]:
    return {
        f"{action}@{reason['key']}": (
            f"{local(ACTIONS[action].name)} — {reason['on']} {describe(reason)}",
            Closing(anchor, reason["key"], action),
        )
        for reason in anchor.assessment.reasons
        for action in reason["actions"]
        if only in (None, action)
    }


@for_role(Role.MANAGER)
def close_form(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)
    only, ticked = request.GET.get("action"), request.GET.getlist("chosen")
    page = {"intro": _("A force out of range keeps its condition until a new force is recorded.")}
    if only == "investigate_cause":
        page = {
            "title": _("Record the cause"),
            "intro": _("Say what changed the force, and how that is known (KJS 4.7(6))."),
            "why": _("Cause"),
            "button": _("Save"),
        }
    offered = _open_actions(anchor, only)
    return _closing_page(request, actor, offered, subject=anchor, ticked=ticked, **page)


@for_role(Role.MANAGER)
def gap_form(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)

    def save(values: dict[str, Any]) -> str:
        close_gap(actor, anchor, values["why"], values["successor"])
        return anchor.site.get_absolute_url()

    intro = _(
        "A new anchor that is registered at the same row and column closes the gap by itself. "
        "Otherwise name its successor, or say why the site holds without one."
    )
    form = GapForm(posted(request), possible_successors(anchor))
    return form_page(request, form, save, _("Close the gap"), subject=anchor, intro=intro)


@for_role(Role.MANAGER)
def close_contradicted(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    offered = {
        f"{anchor.pk}@{reason['key']}": (
            f"{anchor.number} — {reason['on']} {describe(reason)}",
            Closing(anchor, reason["key"]),
        )
        for anchor in anchors_in_service(site).filter(assessment__is_contradicted=True)
        for reason in anchor.assessment.reasons
        if reason["contradicted"]
    }
    intro = _(
        "These were not seen at a later inspection, but no repair is on record. "
        "Untick any that you do not know to be repaired."
    )
    return _closing_page(request, actor, offered, subject=site, intro=intro, ticked=list(offered))


@for_role(Role.MANAGER)
def take_back_form(request: HttpRequest, actor: Actor, model: Any, **ids: int) -> HttpResponse:
    record = get_object_or_404(model.objects.seen_by(actor), pk__in=ids.values())
    name = _("Change of head") if model is HeadChange else record.action_name

    def save(values: dict[str, Any]) -> str:
        take_back(actor, record, values["why"])
        return record.anchor.get_absolute_url()

    intro = _("“%(action)s” is withdrawn, and opens again if it is still called for.")
    page = {"subject": record.anchor, "intro": intro % {"action": name}, "button": _("Take back")}
    return form_page(request, WhyForm(posted(request)), save, _("Take back"), **page)
