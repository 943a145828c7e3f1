"""A notice is claimed, mailed, and only then marked as sent."""

import logging
from datetime import datetime, timedelta
from enum import Enum, auto

from celery import shared_task
from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from anchors_mgmt.accounts.mail import MailRefused, send_to
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.jobs.health import note_failure, note_success
from anchors_mgmt.outside import Unavailable
from inspections.models import Notice

logger = logging.getLogger(__name__)

MOST_SWEEPS_BETWEEN_TRIES = 15
# For a mail that the server keeps putting off (RFC 5321, 4.5.4.1).
GIVE_UP_AFTER = timedelta(days=5)


class Result(Enum):
    SENT = auto()
    NOT_OURS = auto()  # another worker has it, or it needs no mail
    PUT_OFF = auto()
    GIVEN_UP = auto()
    SERVER_AWAY = auto()


def due_notices() -> QuerySet[Notice]:
    return Notice.objects.waiting().exclude(retry_at__gt=timezone.now())


def undelivered(organisation: Organisation) -> QuerySet[Notice]:
    """Those whose mail failed, and that their member has not read in the app either."""
    unread = Notice.objects.filter(member__organisation=organisation, read_at=None)
    return unread.filter(member__is_active=True).exclude(failure="")


@shared_task(name="reminders.deliver")
def deliver_notice(notice_id: int) -> bool:
    """False if the mail server did not take it."""
    is_due = due_notices().filter(pk=notice_id).exists()
    return not is_due or try_delivery(notice_id) in (Result.SENT, Result.NOT_OURS)


def try_delivery(notice_id: int) -> Result:
    if not Notice.objects.claim(notice_id):
        return Result.NOT_OURS
    with Notice.objects.claim_kept(notice_id):
        return _deliver(notice_id)


def _deliver(notice_id: int) -> Result:
    stored = Notice.objects.filter(pk=notice_id)
    notice = stored.select_related("member__organisation").get()
    if not notice.member.is_active:
        stored.update(finished_at=timezone.now())
        return Result.NOT_OURS
    try:
        send_to(notice.member, f"reminders/{notice.kind}.txt", {"notice": notice})
    except Unavailable as error:
        note_failure("mail", error)
        stored.update(claimed_until=None, retry_at=None)
        # All wait with it, or each would hold a worker for a deadline of its own.
        due_notices().update(retry_at=_next_try(notice), failure=str(error))
        return Result.SERVER_AWAY
    except MailRefused as error:
        logger.warning("Mail to %s was refused: %s", notice.member.email, error)
        note_success("mail")
        return _put_off_or_give_up(notice, str(error), error.is_permanent)
    except Exception as error:
        logger.exception("The mail of notice %s could not be written", notice_id)
        return _put_off_or_give_up(notice, type(error).__name__, is_permanent=False)
    stored.update(finished_at=timezone.now(), failure="")
    note_success("mail")
    return Result.SENT


def _put_off_or_give_up(notice: Notice, cause: str, is_permanent: bool) -> Result:
    stored, now = Notice.objects.filter(pk=notice.pk), timezone.now()
    if is_permanent or now - notice.created_at > GIVE_UP_AFTER:
        stored.update(claimed_until=None, finished_at=now, failure=cause)
        return Result.GIVEN_UP
    stored.update(claimed_until=None, retry_at=_next_try(notice), failure=cause)
    return Result.PUT_OFF


def _next_try(notice: Notice) -> datetime:
    """After as long again as it has waited, so that the pauses double."""
    now, sweep = timezone.now(), timedelta(seconds=settings.KARTE_SWEEP_SECONDS)
    return now + min(max(now - notice.created_at, sweep), sweep * MOST_SWEEPS_BETWEEN_TRIES)


def send_again(organisation: Organisation) -> int:
    """At the next sweep, for when an address or the mail server has been put right."""
    return undelivered(organisation).update(finished_at=None, retry_at=None, failure="")
