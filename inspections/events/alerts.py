"""Owners and managers hear of each site once an event, in one notice a file."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.claims import dispatch
from inspections.events.exposures import worst_first
from inspections.events.models import Event, Exposure
from inspections.models import Notice, UrgentAlert
from inspections.reminders.delivery import deliver_notice


def alert_managers(event: Event, exposures: Sequence[Exposure]) -> None:
    told = set(event.alerted)
    new = [it for it in exposures if _is_alarming(event, it) and it.site_id not in told]
    if not new:
        return
    event.alerted += [each.site_id for each in new]
    event.save(update_fields=["alerted"])
    items = [_item(event, each) for each in worst_first(new)]
    UrgentAlert.objects.bulk_create(
        UrgentAlert(site_id=item["site_id"], event_id=event.pk, items=[item])
        for item in reversed(items)
    )
    members = event.organisation.members.filter(is_active=True, role__in=(Role.OWNER, Role.MANAGER))
    for member in members:
        notice = Notice.objects.create(
            member=member, kind=Notice.Kind.EVENT, day=timezone.localdate(), items=items
        )
        dispatch(deliver_notice, notice.pk)


def withdraw_alerts(event: Event) -> None:
    """Nobody need acknowledge them, and a report that follows alerts anew."""
    UrgentAlert.objects.filter(event_id=event.pk, acknowledged_at=None).delete()
    event.alerted = []
    event.save(update_fields=["alerted"])


def _is_alarming(event: Event, exposure: Exposure) -> bool:
    if exposure.over_threshold is not None:
        return exposure.over_threshold
    # Other rain that cannot be told would alert on every dry day too.
    return event.kind == Event.Kind.QUAKE or exposure.doubt == Exposure.Doubt.LOST_IN_STORM


def _item(event: Event, exposure: Exposure) -> dict[str, Any]:
    return {
        "site_id": exposure.site_id,
        "site": exposure.site.name,
        "event_id": event.pk,
        "event": str(event),
        "kind": event.kind,
        "intensity": exposure.intensity,
        "rain_mm": exposure.rain_mm,
        "doubt": exposure.doubt,
    }
