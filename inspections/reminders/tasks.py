from datetime import date
from typing import NamedTuple

from celery import shared_task
from django.utils import timezone

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.jobs.health import note_alive
from inspections.models import Notice
from inspections.reminders.acknowledging import escalate_alerts
from inspections.reminders.delivery import deliver_notice
from inspections.reminders.digests import write_digests


class Delivery(NamedTuple):
    sent: int
    kept: int


def deliver_waiting(organisation: Organisation) -> Delivery:
    waiting = Notice.objects.waiting().filter(member__organisation=organisation).order_by("pk")
    taken = [deliver_notice(pk) for pk in list(waiting.values_list("pk", flat=True))]
    return Delivery(taken.count(True), taken.count(False))


def sweep(today: date, organisation: Organisation) -> Delivery:
    write_digests(today, organisation)
    escalate_alerts(organisation)
    return deliver_waiting(organisation)


@shared_task(name="reminders.sweep")
def sweep_all() -> None:
    for organisation in Organisation.objects.all():
        sweep(timezone.localdate(), organisation)
    note_alive("sweep")
