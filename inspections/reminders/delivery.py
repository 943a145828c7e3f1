"""A notice is claimed, mailed, and only then marked as sent."""

import logging

from celery import shared_task
from django.utils import timezone

from anchors_mgmt.accounts.mail import send_to
from inspections.models import Notice

logger = logging.getLogger(__name__)


@shared_task(name="reminders.deliver")
def deliver_notice(notice_id: int) -> bool:
    """False if the mail server did not take it; the next sweep tries again."""
    if not Notice.objects.claim(notice_id):
        return True
    stored = Notice.objects.filter(pk=notice_id)
    notice = stored.select_related("member__organisation").get()
    try:
        if notice.member.is_active:
            send_to(notice.member, f"reminders/{notice.kind}.txt", {"notice": notice})
    except OSError as error:
        logger.warning("Mail to %s is kept for the next sweep: %s", notice.member.email, error)
        stored.update(claimed_until=None)
        return False
    stored.update(finished_at=timezone.now())
    return True
