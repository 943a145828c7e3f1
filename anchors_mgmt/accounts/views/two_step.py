from typing import Any

import pyotp
import segno
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts import two_step
from anchors_mgmt.accounts.access import for_role, member_of
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.forms import TwoStepForm
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import form_page, posted, reporting

_PENDING = "pending_totp_secret"


@never_cache
@for_role(Role.VIEWER)
def two_step_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    member = member_of(request)
    secret = (
        "" if member.totp_secret else request.session.setdefault(_PENDING, pyotp.random_base32())
    )

    def save(values: dict[str, Any]) -> str:
        if secret:
            two_step.turn_on(actor, member, secret, values["code"])
            del request.session[_PENDING]
        else:
            two_step.turn_off(actor, member)
        messages.success(request, _("Saved."))
        return reverse("profile")

    page: dict[str, Any] = {"secret": secret, "button": _("Turn on") if secret else _("Turn off")}
    page["back"] = reverse("profile")
    if secret:
        link = pyotp.TOTP(secret, name=member.email, issuer="Anchor Karte").provisioning_uri()
        page["picture"] = segno.make(link).png_data_uri(scale=4)
    form = TwoStepForm(posted(request), member)
    return form_page(request, form, save, _("Two-step sign-in"), "accounts/two_step.html", **page)


@require_POST
@for_role(Role.OWNER)
def turn_off_for_member(request: HttpRequest, actor: Actor, member_id: int) -> HttpResponse:
    # One's own needs the password, so that a borrowed browser cannot turn it off.
    others = actor.organisation.members.exclude(pk=member_of(request).pk)
    member = get_object_or_404(others, pk=member_id)
    with reporting(request, _("Saved.")):
        two_step.turn_off(actor, member)
    return redirect("members")
