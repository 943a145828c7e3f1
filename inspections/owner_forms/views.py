from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, posted, reporting
from inspections.filters import SiteFilter, listed_in_service
from inspections.owner_forms.documents import order_filled_form
from inspections.owner_forms.example import example_form, example_name
from inspections.owner_forms.forms import FillForm, UploadForm
from inspections.owner_forms.groups import GROUPS
from inspections.owner_forms.writes import remove_form, save_form


@for_role(Role.VIEWER)
def form_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {"forms": actor.organisation.owner_forms.order_by("name"), "groups": GROUPS}
    return render(request, "owner_forms/list.html", context)


@for_role(Role.OWNER)
def upload(request: HttpRequest, actor: Actor) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        file = values["file"]
        save_form(actor, values["name"] or PurePath(file.name).stem, file)
        messages.success(request, _("The form is ready to be filled."))
        return reverse("owner-forms")

    form = UploadForm(posted(request), request.FILES or None)
    back = reverse("owner-forms")
    return form_page(request, form, save, _("Upload a form"), back=back, button=_("Upload"))


@for_role(Role.VIEWER)
def blank(request: HttpRequest, actor: Actor, owner_form_id: int) -> FileResponse:
    form = get_object_or_404(actor.organisation.owner_forms, pk=owner_form_id)
    return download(open_checked(form.file), f"{form.name}.xlsx")


@for_role(Role.VIEWER)
def example(request: HttpRequest, actor: Actor) -> FileResponse:
    return download(example_form(), f"{example_name()}.xlsx")


@for_role(Role.OWNER)
@require_POST
def remove(request: HttpRequest, actor: Actor, owner_form_id: int) -> HttpResponse:
    form = get_object_or_404(actor.organisation.owner_forms, pk=owner_form_id)
    with reporting(request, _("The form has been removed.")):
        remove_form(actor, form)
    return redirect("owner-forms")


@for_role(Role.VIEWER)
def fill_for_site(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = get_object_or_404(Site.objects.seen_by(actor), pk=site_id)
    return _fill_page(request, actor, [site], subject=site)


@for_role(Role.VIEWER)
def fill_for_sites(request: HttpRequest, actor: Actor) -> HttpResponse:
    """For the sites that the list's filter shows."""
    sites = list(SiteFilter(listed_in_service(request.GET), actor).qs)
    intro = _("Sites in the list: %(count)s. Each gets a workbook, and several come in one ZIP.")
    back = f"{reverse('sites')}?{request.GET.urlencode()}"
    return _fill_page(request, actor, sites, intro=intro % {"count": len(sites)}, back=back)


def _fill_page(
    request: HttpRequest, actor: Actor, sites: Sequence[Site], **context: Any
) -> HttpResponse:
    return form_page(
        request,
        FillForm(posted(request), actor),
        lambda values: order_filled_form(actor, values["form"], sites).get_absolute_url(),
        _("Fill an Excel form"),
        "owner_forms/fill.html",
        button=_("Fill the form"),
        **context,
    )
