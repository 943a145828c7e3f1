"""The pages about the API: its schema, its reference and the members' tokens."""

import json
from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from drf_spectacular.generators import SchemaGenerator

from anchors_mgmt.accounts.access import for_role, member_of
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.forms import token_form
from anchors_mgmt.api.tokens import issue_token, revoke_token, tokens_seen_by
from anchors_mgmt.ui.forms import posted, reporting


@cache
def openapi_json() -> str:
    with translation.override("en"):
        schema = SchemaGenerator().get_schema(public=True)
        return json.dumps(schema, cls=DjangoJSONEncoder, ensure_ascii=False)


@login_not_required
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(openapi_json(), content_type="application/json")


@login_not_required
@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")


@never_cache
@for_role(Role.VIEWER)
def token_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    form, secret = token_form(posted(request)), ""
    if form.is_valid():
        # Shown in this answer: after a redirect it would have to wait in a cookie or the session.
        secret = issue_token(actor, member_of(request), form.cleaned_data["name"])
        form = token_form(None)
    tokens = tokens_seen_by(actor).filter(revoked_on=None).select_related("member").order_by("-pk")
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "tokens": tokens})


@require_POST
@for_role(Role.VIEWER)
def revoke(request: HttpRequest, actor: Actor, token_id: int) -> HttpResponse:
    token = get_object_or_404(tokens_seen_by(actor), pk=token_id)
    with reporting(request, _("The token was revoked.")):
        revoke_token(actor, token)
    return redirect("api-tokens")
