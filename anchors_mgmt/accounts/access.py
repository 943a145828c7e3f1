"""Turns a request into an actor."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.http import HttpRequest
from django.http.response import HttpResponseBase

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member

View = Callable[..., HttpResponseBase]


def member_of(request: HttpRequest) -> Member:
    return cast(Member, request.user)


def for_role(role: str) -> Callable[[View], View]:
    """Lets `role` and those above it in, and gives the view its actor after the request."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            actor = Actor.of(member_of(request))
            actor.require(role)
            return view(request, actor, **arguments)

        return guarded

    return decorate


def actor_context(request: HttpRequest) -> dict[str, Actor]:
    user = getattr(request, "user", None)
    return {"actor": Actor.of(user)} if isinstance(user, Member) else {}
