"""An inspection's list, its own fields and its steps."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.ui.forms import form_page, posted, record_form, reporting
from anchors_mgmt.ui.lists import listing
from inspections.filters import InspectionFilter
from inspections.forms.reasons import ask_reason_if_approved
from inspections.models import Inspection
from inspections.writes import inspections as writes

SORTS = {
    "date": ["inspected_on"],
    "site": ["site__sort_key", "-inspected_on"],
    "status": ["status", "-inspected_on"],
}


def inspection_or_404(actor: Actor, inspection_id: int) -> Inspection:
    inspections = Inspection.objects.seen_by(actor).select_related("site__status", "approved_by")
    return get_object_or_404(inspections, pk=inspection_id)


@for_role(Role.VIEWER)
def inspection_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    chosen = InspectionFilter(request.GET, actor)
    inspections = listing(request, chosen.qs.select_related("site"), SORTS, "-date")
    return render(request, "inspections/list.html", {"filter": chosen, "listing": inspections})


@for_role(Role.INSPECTOR)
def new_inspection(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)

    def save(values: dict[str, Any]) -> str:
        return writes.open_inspection(actor, site, values).get_absolute_url()

    form = record_form(posted(request), Inspection, writes.HEADER_FIELDS)
    form.initial = {"inspected_on": timezone.localdate(), "inspector": actor.member}
    return form_page(request, form, save, _("New inspection"), subject=site, button=_("Start"))


@for_role(Role.INSPECTOR)
def edit_inspection(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    actor.require(Role.INSPECTOR if inspection.is_draft else Role.MANAGER)

    def save(values: dict[str, Any]) -> str:
        writes.update_inspection(actor, inspection, values, values.get("reason", ""))
        return inspection.get_absolute_url()

    form = record_form(posted(request), Inspection, writes.HEADER_FIELDS, inspection)
    ask_reason_if_approved(form, inspection)
    return form_page(request, form, save, _("Edit details"), subject=inspection)


@require_POST
@for_role(Role.INSPECTOR)
def submit(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    with reporting(request, _("Submitted. The anchors' conditions are up to date.")):
        writes.submit_inspection(actor, inspection)
        return redirect(inspection.site)
    return redirect(inspection)


@require_POST
@for_role(Role.MANAGER)
def approve(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    with reporting(request, _("Approved.")):
        writes.approve_inspection(actor, inspection, request.POST.get("based_on"))
    return redirect(inspection)


@require_POST
@for_role(Role.INSPECTOR)
def discard(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    with reporting(request, _("The draft was discarded.")):
        writes.discard_draft(actor, inspection)
    return redirect(inspection.site)
