"""Optional two-step sign-in with an authenticator app (TOTP, RFC 6238)."""

import unicodedata
from hmac import compare_digest

import pyotp
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Member, Role
from anchors_mgmt.refusal import Fault, Refusal


def _step_of(secret: str, code: str) -> int | None:
    """The 30-second step that has this code, allowing one step of drift either way."""
    generator = pyotp.TOTP(secret)
    typed = "".join(unicodedata.normalize("NFKC", code).split()).encode()
    now = generator.timecode(timezone.now())
    steps = (now + 1, now, now - 1)
    return next(
        (each for each in steps if compare_digest(generator.generate_otp(each).encode(), typed)),
        None,
    )


def accepts(member: Member, code: str) -> bool:
    """Each code works once."""
    step = _step_of(member.totp_secret, code)
    unused = Member.objects.filter(pk=member.pk, totp_step__lt=step or 0)
    return bool(unused.update(totp_step=step)) if step else False


def turn_on(actor: Actor, member: Member, secret: str, code: str) -> None:
    step = _step_of(secret, code)
    if step is None:
        raise Refusal(Fault(_("This code is wrong or has been used."), "code"))
    _store(actor, member, secret, step)


def turn_off(actor: Actor, member: Member) -> None:
    """An owner does this for a member who has lost their phone."""
    _store(actor, member, "", 0)


def _store(actor: Actor, member: Member, secret: str, step: int) -> None:
    with writing(actor, Role.VIEWER):
        actor.require_control_of(member)
        stored = actor.organisation.members.get(pk=member.pk)
        history.log(
            actor, stored, {"totp_secret": bool(stored.totp_secret)}, {"totp_secret": bool(secret)}
        )
        member.totp_secret, member.totp_step = secret, step
        member.save(update_fields=["totp_secret", "totp_step"])
