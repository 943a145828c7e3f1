"""Owners and managers hear of each site once an event, or again if it gets worse."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.history import Snapshot
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.claims import dispatch
from inspections.events.exposures import worst_first
from inspections.events.models import Event, Exposure
from inspections.events.telegrams import rank
from inspections.models import Inspection, Notice, UrgentAlert
from inspections.planning.models import CalledSite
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
        UrgentAlert(site_id=item["site_id"], event_id=event.pk, items=[item], awaits_callout=True)
        for item in reversed(items)
    )
    _tell_managers(event, Notice.Kind.EVENT, items)


def tell_of_corrections(
    event: Event, before: Mapping[int, Snapshot], exposures: Sequence[Exposure]
) -> None:
    """Of the sites told of that a later report lowers or clears, so that no crew goes in vain."""
    now, items = {each.site_id: each for each in exposures}, []
    told = before.keys() & set(event.alerted)
    for site in event.organisation.sites.filter(pk__in=told).order_by("sort_key"):
        exposure = now.get(site.pk) or Exposure(site=site)
        is_clear = exposure.over_threshold is False
        is_lower = exposure.intensity and rank(exposure.intensity) < rank(
            before[site.pk]["intensity"]
        )
        if is_clear or is_lower:
            items.append(
                _item(event, exposure) | {"is_clear": is_clear, "is_withdrawn": event.is_withdrawn}
            )
    if items:
        _tell_managers(event, Notice.Kind.CORRECTION, items)


def _tell_managers(event: Event, kind: str, items: list[dict[str, Any]]) -> None:
    members = event.organisation.members.filter(is_active=True, role__in=(Role.OWNER, Role.MANAGER))
    for member in members:
        notice = Notice.objects.create(
            member=member, kind=kind, day=timezone.localdate(), items=items
        )
        dispatch(deliver_notice, notice.pk)


def revise_alerts(
    event: Event, before: Mapping[int, Snapshot], exposures: Sequence[Exposure]
) -> None:
    """What a manager made of a site's earlier value does not hold for a later report's.

    One that is now worse is told again unless a crew is to go, and one now clear needs no answer.
    """
    alarming = {it.site_id: it for it in exposures if _is_alarming(event, it)}
    # Rain that has gone missing clears nothing.
    unclear = {it.site_id for it in exposures if it.over_threshold is not False}
    cleared = UrgentAlert.objects.filter(event_id=event.pk).exclude(site__in=unclear)
    cleared.filter(acknowledged_at=None).delete()
    cleared.update(awaits_callout=False)
    awaited = CalledSite.objects.filter(
        callout__events=event, callout__closed_on=None, inspection__status=Inspection.Status.DRAFT
    )
    called = unclear.intersection(awaited.values_list("site", flat=True))

    def is_still_told(site_id: int) -> bool:
        now, then = alarming.get(site_id), before.get(site_id)
        if not now or not then:
            return False
        is_worse = rank(now.intensity) > rank(then["intensity"])
        return not is_worse and (then["over_threshold"] or not now.over_threshold)

    event.alerted = [pk for pk in event.alerted if pk in called or is_still_told(pk)]
    event.save(update_fields=["alerted"])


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
