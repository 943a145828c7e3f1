"""Issuing, recognising and revoking tokens. Only a hash of each is stored."""

import hashlib
import secrets

from django.db.models import QuerySet
from django.utils import timezone

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Member, Role
from anchors_mgmt.api.models import Token
from anchors_mgmt.refusal import assign, refuse_any

# Lets secret scanners, and people, tell what a leaked string is.
PREFIX = "karte_"


def tokens_seen_by(actor: Actor) -> QuerySet[Token]:
    """One's own; an owner sees everyone's."""
    tokens = Token.objects.filter(member__organisation=actor.organisation)
    return tokens if actor.owns else tokens.filter(member=actor.member)


def issue_token(actor: Actor, member: Member, name: str) -> str:
    """The secret, which cannot be had again."""
    secret = PREFIX + secrets.token_hex(32)
    with writing(actor, Role.VIEWER):
        actor.require_control_of(member)
        token = Token(member=member, sha256=hashed(secret), ending=secret[-4:])
        refuse_any(assign(token, {"name": name}))
        token.save()
        history.log(actor, token, None, {"name": token.name})
    return secret


def revoke_token(actor: Actor, token: Token) -> None:
    with writing(actor, Role.VIEWER):
        token = tokens_seen_by(actor).get(pk=token.pk)
        if token.revoked_on is None:
            token.revoked_on = timezone.localdate()
            token.save(update_fields=["revoked_on"])
            history.log(actor, token, {"revoked_on": None}, {"revoked_on": token.revoked_on})


def bearer_of(secret: str) -> Member | None:
    valid = Token.objects.filter(revoked_on=None, member__is_active=True)
    token = valid.select_related("member__organisation").filter(sha256=hashed(secret)).first()
    if token is None:
        return None
    # By the day, so that reading does not queue for the write lock.
    if token.last_used_on != (today := timezone.localdate()):
        Token.objects.filter(pk=token.pk).update(last_used_on=today)
    return token.member


def hashed(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
