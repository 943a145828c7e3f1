"""Mail to members, and the folder that stands in for a mail server."""

import re
import threading
import uuid
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, wait
from email.utils import quote, unquote
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.message import sanitize_address
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from anchors_mgmt.accounts.models import Member
from anchors_mgmt.outside import Unavailable, calling

DEADLINE_SECONDS, PAGE_DEADLINE_SECONDS = 30.0, 8.0
# "Closing down" and "log in first" may answer any command.
_OF_THE_SERVER = (421, 530)


class FolderBackend(BaseEmailBackend):
    """One file a message. Django's file backend can put several in one."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        settings.KARTE_MAIL_DIR.mkdir(exist_ok=True)
        for message in email_messages:
            name = f"{timezone.localtime():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:8]}.eml"
            (settings.KARTE_MAIL_DIR / name).write_bytes(message.message().as_bytes())
        return len(email_messages)


class MailRefused(OSError):
    """This one mail cannot go. Others can."""

    def __init__(self, cause: str, is_permanent: bool) -> None:
        super().__init__(cause)
        self.is_permanent = is_permanent


def can_be_mailed(address: str) -> bool:
    """Django's validator lets through some that its mailer cannot write, such as `a@b．.jp`."""
    try:
        sanitize_address(address, "utf-8")
    except ValueError:
        return False
    return True


def send_to(
    member: Member, template: str, context: Mapping[str, Any], seconds: float | None = None
) -> None:
    """The template's first line is the subject; users' text in it cannot add a header.

    Raises MailRefused, or Unavailable where no mail can go now.
    """
    if not can_be_mailed(member.email):
        raise MailRefused(f"Invalid address: {member.email}", is_permanent=True)
    with translation.override(member.mail_language):
        text = render_to_string(template, {"member": member, "url": settings.KARTE_URL, **context})
    subject, _, body = text.strip().partition("\n")
    subject, body = " ".join(subject.split()), body.strip() + "\n"
    message = EmailMessage(subject, body, _sender(), [member.email])
    try:
        _send_within(seconds or DEADLINE_SECONDS, message)
    except Exception as error:
        raise _sorted_out(error) from error


def _sender() -> str:
    """Quotes the name, in which a comma or a bracket would end the address."""
    sender = settings.DEFAULT_FROM_EMAIL.strip().replace("＜", "<").replace("＞", ">")
    if named := re.fullmatch(r"(.*)<(.+)>", sender):
        name = unquote(named[1].strip())
        sender = f'"{quote(name)}" <{named[2]}>' if name else named[2]
    if not can_be_mailed(sender):
        raise Unavailable(f"KARTE_FROM_EMAIL: invalid address: {sender}")
    return sender


def _send_within(seconds: float, message: EmailMessage) -> None:
    """EMAIL_TIMEOUT bounds each read, but not the name's look-up or a server that only trickles."""
    sent: Future[int] = Future()

    def send() -> None:
        try:
            sent.set_result(message.send())
        except Exception as error:
            sent.set_exception(error)

    threading.Thread(target=send, daemon=True).start()
    if not wait([sent], seconds).done:
        raise TimeoutError(f"No answer within {seconds:g} s")
    sent.result()


def _sorted_out(error: Exception) -> OSError:
    """By RFC 5321, 4.2.1: 4xx may pass and 5xx will not. A refused sender or login stops all."""
    if isinstance(error, SMTPRecipientsRefused):
        [(code, reply)] = error.recipients.values()
    elif isinstance(error, SMTPResponseException):
        code, reply = error.smtp_code, force_bytes(error.smtp_error)
    else:
        return Unavailable(str(error) or type(error).__name__)
    cause = f"{code} {reply.decode(errors='replace')}".replace("\0", "")[:500]
    if isinstance(error, SMTPRecipientsRefused | SMTPDataError) and code not in _OF_THE_SERVER:
        return MailRefused(cause, is_permanent=code >= 500)
    return Unavailable(cause)


def password_link(member: Member) -> str:
    """Works once, for three days."""
    uid = urlsafe_base64_encode(force_bytes(member.pk))
    token = default_token_generator.make_token(member)
    return settings.KARTE_URL + reverse("password-set", args=[uid, token])


def send_password_link(member: Member) -> None:
    """Someone is waiting for the page, so this waits less."""
    with calling("mail", Unavailable):
        context = {"link": password_link(member)}
        send_to(member, "accounts/password_link.txt", context, PAGE_DEADLINE_SECONDS)
