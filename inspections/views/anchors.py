from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.register.lookups import anchor_or_404
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.lists import listing
from inspections.filters import AnchorFilter, listed_in_service
from inspections.forms.retension import TargetForm
from inspections.karte import karte_of
from inspections.models import Photo

_NATURAL = ["site__sort_key", "sort_key"]
SORTS = {
    "site": _NATURAL,
    "number": _NATURAL[::-1],
    "spec": ["spec", *_NATURAL],
    "head": ["head", *_NATURAL],
    "condition": ["assessment__severity", *_NATURAL],
    "design": ["design_force_kn", *_NATURAL],
    "force": ["assessment__current_force_kn", *_NATURAL],
    "next": ["assessment__next_inspection_on", *_NATURAL],
}
LISTED = (
    *("number", "spec", "head", "design_force_kn", "installed_on", "retired_on", "site__name"),
    *("old_type_mark", "site__organisation"),
    *(f"assessment__{name}" for name in ("condition", "action_codes", "next_inspection_on")),
    *("assessment__current_force_kn", "assessment__current_stage"),
)


@for_role(Role.VIEWER)
def anchor_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    query = listed_in_service(request.GET)
    chosen = AnchorFilter(query, actor)
    anchors = listing(
        request,
        chosen.qs.select_related("site", "assessment").only(*LISTED),
        SORTS,
        "site",
    )
    for anchor in anchors.page:
        anchor.site.organisation = actor.organisation
    context = {
        "filter": chosen,
        "listing": anchors,
        "rows": [(anchor, chosen.makes.head_name(anchor.head)) for anchor in anchors.page],
        "query": query.urlencode(),
    }
    return render(request, "inspections/anchor_list.html", context)


@for_role(Role.VIEWER)
def karte_page(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchors = Anchor.objects.seen_by(actor).select_related("site", "assessment")
    anchor, form = get_object_or_404(anchors, pk=anchor_id), TargetForm(request.GET)
    anchor.site.organisation = actor.organisation
    target = form.cleaned_data["target"] if form.is_valid() else None
    neighbours = (
        anchor.site.anchors.filter(retired_on=None).only("site", "number").order_by("sort_key")
    )
    context = karte_of(anchor, target) | {
        "target_form": form,
        "previous": neighbours.filter(sort_key__lt=anchor.sort_key).last(),
        "next": neighbours.filter(sort_key__gt=anchor.sort_key).first(),
    }
    return render(request, "inspections/karte.html", context)


@require_POST
@for_role(Role.VIEWER)
def order_karte(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)
    title, parameters = f"{gettext('Karte')}: {anchor}", {"anchor": anchor.pk}
    return redirect(start_job(actor, "karte_report", title, parameters, site_id=anchor.site_id))


@for_role(Role.VIEWER)
def photo_preview(request: HttpRequest, actor: Actor, photo_id: int) -> FileResponse:
    photo = get_object_or_404(Photo.objects.seen_by(actor), pk=photo_id)
    headers = {"Cache-Control": "private, max-age=3600"}
    return FileResponse(open_checked(photo.preview), content_type="image/jpeg", headers=headers)


@for_role(Role.VIEWER)
def photo_original(request: HttpRequest, actor: Actor, photo_id: int) -> FileResponse:
    photo = get_object_or_404(Photo.objects.seen_by(actor), pk=photo_id)
    return download(open_checked(photo.original), photo.download_name)
