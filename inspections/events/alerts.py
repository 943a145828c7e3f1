"""Owners and managers hear of each site once an event, in one notice a file."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.claims import dispatch
from inspections.events.exposures import worst_first
from inspections.events.models import Event, Exposure
from inspections.models import Notice
from inspections.reminders.delivery import deliver_notice


def alert_managers(event: Event, exposures: Sequence[Exposure]) -> None:
    # Rain that cannot be told would alert on every dry day too.
    alarming = (True, None) if event.kind == Event.Kind.QUAKE else (True,)
    told = set(event.alerted)
    new = [it for it in exposures if it.over_threshold in alarming and it.site_id not in told]
    if not new:
        return
    event.alerted += [each.site_id for each in new]
    event.save(update_fields=["alerted"])
    items = [_item(event, each) for each in worst_first(new)]
    members = event.organisation.members.filter(is_active=True, role__in=(Role.OWNER, Role.MANAGER))
    for member in members:
        notice = Notice.objects.create(
            member=member, kind=Notice.Kind.EVENT, day=timezone.localdate(), items=items
        )
        dispatch(deliver_notice, notice.pk)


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
