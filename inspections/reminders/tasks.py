import logging
from datetime import date
from typing import NamedTuple

from celery import shared_task
from django.utils import timezone

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.jobs.health import note_alive
from inspections.models import Notice
from inspections.reminders.acknowledging import escalate_alerts
from inspections.reminders.delivery import Result, due_notices, try_delivery
from inspections.reminders.digests import write_digests

logger = logging.getLogger(__name__)


class Delivery(NamedTuple):
    sent: int
    kept: int


def deliver_waiting(organisation: Organisation, only_due: bool = False) -> Delivery:
    """A command tries all at once. Beat keeps to each mail's pause."""
    waiting = due_notices() if only_due else Notice.objects.waiting()
    waiting = waiting.filter(member__organisation=organisation)
    # Least tried first, so that one mail on which the server chokes holds up no other.
    ids, results = list(waiting.order_by("tries", "pk").values_list("pk", flat=True)), []
    for notice_id in ids:
        results.append(try_delivery(notice_id))
        if results[-1] is Result.SERVER_AWAY:
            break
    return Delivery(results.count(Result.SENT), waiting.count())


def sweep(today: date, organisation: Organisation, only_due: bool = False) -> Delivery:
    write_digests(today, organisation)
    escalate_alerts(organisation)
    return deliver_waiting(organisation, only_due)


@shared_task(name="reminders.sweep")
def sweep_all() -> None:
    is_whole = True
    for organisation in Organisation.objects.all():
        try:
            sweep(timezone.localdate(), organisation, only_due=True)
        except Exception:
            logger.exception("The reminder sweep of %s failed", organisation)
            is_whole = False
    if is_whole:
        note_alive("sweep")
