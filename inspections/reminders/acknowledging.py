"""Someone acknowledges each urgent alert, on record, or else the owners are told."""

from collections.abc import Iterable
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Organisation, Role
from inspections.models import Notice, UrgentAlert


def alerts_to_acknowledge(actor: Actor) -> QuerySet[UrgentAlert]:
    """Managers answer for every site, and an inspector for the anchors of those that name them."""
    waiting = UrgentAlert.objects.seen_by(actor).filter(acknowledged_at=None)
    if actor.manages:
        return waiting
    if actor.inspects and actor.member:
        return waiting.filter(site__in=actor.member.reminded_sites.all(), event_id=None)
    return waiting.none()


def acknowledge(actor: Actor, alert_ids: Iterable[int], note: str = "") -> int:
    """Gives how many were still waiting. The first to acknowledge stays on record."""
    waiting = alerts_to_acknowledge(actor).filter(pk__in=alert_ids).select_related("site")
    with writing(actor, Role.INSPECTOR, at=waiting):
        alerts = list(waiting.filter(pk__in=[alert.pk for alert in waiting]))
        UrgentAlert.objects.filter(pk__in=[alert.pk for alert in alerts]).update(
            acknowledged_at=timezone.now(), acknowledged_by=actor.member, note=note
        )
        before, after = {"acknowledged": False}, {"acknowledged": True}
        history.log_all(history.change_of(actor, alert, before, after, note) for alert in alerts)
    return len(alerts)


def escalate_alerts(organisation: Organisation) -> None:
    """One notice an owner, of the alerts that have waited too long. Each alert goes once."""
    if not organisation.escalation_minutes:
        return
    actor, now = Actor.operator(organisation), timezone.now()
    overdue = alerts_to_acknowledge(actor).filter(
        escalated_at=None, raised_at__lte=now - timedelta(minutes=organisation.escalation_minutes)
    )
    if not (alerts := list(overdue)):
        return
    with writing(actor, Role.OWNER, at=alerts):
        overdue = overdue.filter(pk__in=[alert.pk for alert in alerts])
        items = [item for alert in overdue.order_by("pk") for item in alert.items]
        overdue.update(escalated_at=now)
        for owner in organisation.members.filter(is_active=True, role=Role.OWNER) if items else ():
            Notice.objects.create(
                member=owner, kind=Notice.Kind.ESCALATION, day=timezone.localdate(), items=items
            )
