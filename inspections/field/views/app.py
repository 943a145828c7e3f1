"""The app's files, and the three requests that it makes."""

from dataclasses import replace

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role, member_of
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role, Route
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.register.models import Site
from inspections.field import shell
from inspections.field.bundle import bundle_of
from inspections.field.items import read_item
from inspections.field.writes.receiving import overtaken_by, receive


@login_not_required
def app_page(request: HttpRequest) -> HttpResponse:
    """Public, so that a phone whose sign-in has expired still gets updates."""
    return render(request, "field/app.html", {"settings": shell.app_settings()})


@login_not_required
@never_cache
def worker(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.worker_script(), content_type="text/javascript; charset=utf-8")


@login_not_required
def manifest(request: HttpRequest) -> HttpResponse:
    size = f"{shell.ICON_PIXELS}x{shell.ICON_PIXELS}"
    content = {
        "name": "Anchor Karte",
        "start_url": reverse("field"),
        # The sign-in page must open inside the installed app, which may have cookies of its own.
        "scope": reverse("home"),
        "display": "standalone",
        "background_color": "#ffffff",
        "theme_color": "#1f4e6b",
        "icons": [{"src": reverse("field-icon"), "sizes": size, "type": "image/png"}],
    }
    return JsonResponse(content, content_type="application/manifest+json")


@login_not_required
def icon(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.icon(), content_type="image/png")


@never_cache
@for_role(Role.INSPECTOR)
def session(request: HttpRequest, actor: Actor) -> HttpResponse:
    member = member_of(request)
    sites = Site.objects.seen_by(actor).filter(retired_on=None, status__anchors__gt=0)
    return JsonResponse(
        {
            "member": {"id": member.pk, "name": str(member), "language": get_language()},
            "csrf_token": get_token(request),
            "now": timezone.now(),
            "sites": list(sites.order_by("sort_key").values("id", "name", "code")),
        }
    )


@never_cache
@for_role(Role.INSPECTOR)
def bundle(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    content = bundle_of(site_or_404(actor, site_id)) | {"member": member_of(request).pk}
    return JsonResponse(content, json_dumps_params={"ensure_ascii": False})


@require_POST
@for_role(Role.INSPECTOR)
def items(request: HttpRequest, actor: Actor) -> HttpResponse:
    try:
        item = read_item(request.POST.get("item", ""))
        if item.member != member_of(request).pk:
            return JsonResponse({"cause": _("Another member recorded this.")}, status=409)
        visit = receive(replace(actor, route=Route.FIELD), item, request.FILES.get("file"))
    except Refusal as refusal:
        return JsonResponse({"cause": str(refusal)}, status=400)
    answer = {
        "stored": item.id,
        "drafts_lost": visit.inspections_opened - visit.inspections.count(),
    }
    if later := overtaken_by(visit, item):
        answer["overtaken_by"] = later
    return JsonResponse(answer)
