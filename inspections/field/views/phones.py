"""Connecting a phone, and wiping one that is lost."""

import segno
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from anchors_mgmt import tls
from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Role
from inspections.field.forms import ContactForm
from inspections.field.models import Phone
from inspections.field.writes import phones

SYSTEMS = ("iPhone", "iPad", "Android", "Windows", "Macintosh", "Linux")


@login_not_required
def connect_page(request: HttpRequest) -> HttpResponse:
    """Public: nobody should type a password before the phone trusts the server."""
    url = settings.KARTE_URL + reverse("connect")
    context = {
        "url": url,
        "picture": segno.make_qr(url).svg_data_uri(scale=5, light="#fff"),
        "fingerprint": settings.KARTE_SERVES_TLS and tls.fingerprint(settings.KARTE_TLS_DIR),
    }
    return render(request, "field/connect.html", context)


@login_not_required
@never_cache
def authority(request: HttpRequest) -> HttpResponse:
    if not settings.KARTE_SERVES_TLS:
        raise Http404
    content = (settings.KARTE_TLS_DIR / tls.AUTHORITY).read_bytes()
    # With this type, and not as an attachment, Safari offers to install it.
    return HttpResponse(content, content_type="application/x-x509-ca-cert")


@login_not_required
@csrf_exempt
@require_POST
def contact(request: HttpRequest) -> HttpResponse:
    """Public, since an owner shuts a lost phone out. Its id stands in for the CSRF token."""
    form = ContactForm(request.POST)
    if not form.is_valid():
        raise Http404
    client_id, unsent = form.cleaned_data["id"], form.cleaned_data["unsent"]
    is_ordered = phones.awaiting_wipe(client_id).exists()
    if is_ordered and unsent is not None:
        phones.note_wiped(client_id, unsent)
        logout(request)
        # The browser's own cache holds photos too.
        return JsonResponse({"wipe": False}, headers={"Clear-Site-Data": '"cache"'})
    if isinstance(request.user, Member):
        agent = request.headers.get("User-Agent", "")
        name = next((each for each in SYSTEMS if each in agent), "?")
        phones.note_contact(request.user, client_id, name)
    return JsonResponse({"wipe": is_ordered})


@require_POST
@for_role(Role.OWNER)
def order_wipe(request: HttpRequest, actor: Actor, phone_id: int) -> HttpResponse:
    phone = get_object_or_404(Phone, pk=phone_id, member__organisation=actor.organisation)
    phones.order_wipe(actor, phone, is_ordered="cancel" not in request.POST)
    return redirect(reverse("member-edit", args=[phone.member_id]) + "#phones")
