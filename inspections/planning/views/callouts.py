from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import form_page, posted
from anchors_mgmt.ui.lists import page_of
from inspections.planning.area import sites_to_call
from inspections.planning.forms import AreaForm, ClosingForm, callout_form
from inspections.planning.models import CalledSite
from inspections.planning.progress import callouts_seen_by, site_progress
from inspections.planning.writes.callouts import call_out, close_callout, reopen_draft

SITES_ON_A_PAGE = 200


@for_role(Role.VIEWER)
def callout_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = page_of(request, callouts_seen_by(actor))
    return render(request, "planning/callouts.html", {"page": page})


@for_role(Role.VIEWER)
def callout_page(request: HttpRequest, actor: Actor, callout_id: int) -> HttpResponse:
    callout = get_object_or_404(callouts_seen_by(actor), pk=callout_id)
    page = page_of(request, site_progress(actor, callout), SITES_ON_A_PAGE)
    return render(request, "planning/callout.html", {"callout": callout, "page": page})


@for_role(Role.MANAGER)
def new_callout(request: HttpRequest, actor: Actor, callout_id: int | None = None) -> HttpResponse:
    """The query string chooses the area; the posted form opens the ticked sites."""
    callout = get_object_or_404(callouts_seen_by(actor), pk=callout_id) if callout_id else None
    sites = sites_to_call(actor)
    area = AreaForm(request.GET or None, sites)
    found = area.area().find(sites) if area.is_valid() else None
    form = callout_form(posted(request), sites, callout)

    def save(values: dict[str, Any]) -> str:
        return call_out(actor, list(values["sites"]), values).get_absolute_url()

    certain = [str(each.site.pk) for each in found or () if each.is_certain]
    return form_page(
        request,
        form,
        save,
        _("Add sites") if callout else _("Inspect after a quake or storm"),
        "planning/callout_form.html",
        subject=callout,
        area=area,
        found=found,
        in_doubt=len(found or ()) - len(certain),
        ticked=set(request.POST.getlist("sites") if form.is_bound else certain),
    )


@for_role(Role.MANAGER)
def close_form(request: HttpRequest, actor: Actor, callout_id: int) -> HttpResponse:
    callout = get_object_or_404(callouts_seen_by(actor), pk=callout_id)

    def save(values: dict[str, Any]) -> str:
        close_callout(actor, callout, values["reason"])
        return callout.get_absolute_url()

    form = ClosingForm(posted(request))
    intro = _("It leaves the home page, though some sites are not inspected. Their drafts stay.")
    title = _("Close with a reason")
    return form_page(request, form, save, title, subject=callout, intro=intro, button=_("Close"))


@require_POST
@for_role(Role.INSPECTOR)
def reopen(request: HttpRequest, actor: Actor, callout_id: int, site_id: int) -> HttpResponse:
    called = get_object_or_404(CalledSite.objects.seen_by(actor), callout=callout_id, site=site_id)
    return redirect(reopen_draft(actor, called))
