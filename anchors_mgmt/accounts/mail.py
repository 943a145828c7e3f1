"""Mail to members, and the folder that stands in for a mail server."""

import uuid
from collections.abc import Mapping, Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from anchors_mgmt.accounts.models import Member


class FolderBackend(BaseEmailBackend):
    """One file a message. Django's file backend can put several in one."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        settings.KARTE_MAIL_DIR.mkdir(exist_ok=True)
        for message in email_messages:
            name = f"{timezone.localtime():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:8]}.eml"
            (settings.KARTE_MAIL_DIR / name).write_bytes(message.message().as_bytes())
        return len(email_messages)


def send_to(member: Member, template: str, context: Mapping[str, Any]) -> None:
    """The template's first line is the subject; users' text in it cannot add a header."""
    with translation.override(member.mail_language):
        text = render_to_string(template, {"member": member, "url": settings.KARTE_URL, **context})
    subject, _, body = text.strip().partition("\n")
    EmailMessage(" ".join(subject.split()), body.strip() + "\n", to=[member.email]).send()


def password_link(member: Member) -> str:
    """Works once, for three days."""
    uid = urlsafe_base64_encode(force_bytes(member.pk))
    token = default_token_generator.make_token(member)
    return settings.KARTE_URL + reverse("password-set", args=[uid, token])


def send_password_link(member: Member) -> None:
    send_to(member, "accounts/password_link.txt", {"link": password_link(member)})
