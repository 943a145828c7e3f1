"""Connecting a phone."""

import segno
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from anchors_mgmt import tls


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
