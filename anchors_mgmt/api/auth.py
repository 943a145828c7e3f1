from django.utils import translation
from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Route
from anchors_mgmt.api.tokens import bearer_of


class TokenAuthentication(authentication.TokenAuthentication):
    """`Authorization: Token …`. The request's `auth` is the actor."""

    def authenticate_credentials(self, key: str) -> tuple[Member, Actor]:
        member = bearer_of(key)
        if member is None:
            raise AuthenticationFailed(_("This token is unknown or has been revoked."))
        if member.language:
            translation.activate(member.language)
        return member, Actor.of(member, Route.API)
