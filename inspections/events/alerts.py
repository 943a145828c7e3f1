"""Owners and managers hear of each site once an event, in one notice a file."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.claims import dispatch
from inspections.events.exposures import worst_first
from inspections.events.models import Event, Exposure
from inspections.models import Notice, UrgentAlert
from inspections.reminders.delivery import deliver_notice


def alert_managers(event: Event, exposures: Sequence[Exposure]) -> None:
    # Rain that cannot be told would alert on every dry day too.
    alarming = (True, None) if event.kind == Event.Kind.QUAKE else (True,)
    told = {*event.alerted, *_in_yesterdays_storm(event, exposures)}
    new = [it for it in exposures if it.over_threshold in alarming and it.site_id not in told]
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


def _in_yesterdays_storm(event: Event, exposures: Sequence[Exposure]) -> list[int]:
    """Rain stays in the 24-hour sum into the next day, and is no news unless the sum has grown."""
    if event.kind != Event.Kind.RAIN:
        return []
    yesterday = event.organisation.events.filter(kind=event.kind, at=event.at - timedelta(days=1))
    over = Exposure.objects.filter(event__in=yesterday, over_threshold=True)
    peaks = dict(over.values_list("site", "rain_mm"))
    return [it.site_id for it in exposures if (it.rain_mm or 0) <= (peaks.get(it.site_id) or -1)]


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
