"""Urgent anchors and moving forces are told at once, and each reason only once."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils import timezone

from anchors_mgmt.bulk import batches
from anchors_mgmt.jobs.claims import dispatch
from anchors_mgmt.register.models import Anchor
from inspections.assessment.evidence import SEVERITY, Reason
from inspections.models import Alerted, Notice, UrgentAlert
from inspections.reminders.delivery import deliver_notice
from inspections.reminders.recipients import recipients


class Alarm(NamedTuple):
    anchor: Anchor
    reason: Reason
    in_draft: bool


def raise_alerts(alarms: Sequence[Alarm], urgent_only: bool = False) -> None:
    """One notice a member for one write, however many anchors it made urgent.

    With `urgent_only`, the others count as told.
    """
    if not alarms:
        return
    sites = {alarm.anchor.site for alarm in alarms}
    # By id, not by site: for that join PostgreSQL may read every anchor before these.
    told = {
        pair
        for some in batches({alarm.anchor.pk for alarm in alarms}, 5000)
        for pair in Alerted.objects.filter(anchor__in=some).values_list("anchor", "reason_key")
    }
    new = [each for each in alarms if (each.anchor.pk, each.reason.key) not in told]
    Alerted.objects.bulk_create(
        Alerted(anchor=each.anchor, reason_key=each.reason.key) for each in new
    )
    if urgent_only:
        new = [alarm for alarm in new if alarm.reason.condition == "urgent"]
    members_of, items, urgent = recipients(sites), defaultdict(list), defaultdict(list)
    for alarm in sorted(new, key=lambda each: -SEVERITY[each.reason.condition]):
        for member in members_of[alarm.anchor.site_id]:
            items[member].append(_item(alarm))
        if alarm.reason.condition == "urgent":
            urgent[alarm.anchor.site_id].append(_item(alarm))
    UrgentAlert.objects.bulk_create(UrgentAlert(site_id=pk, items=urgent[pk]) for pk in urgent)
    for member, listed in items.items():
        notice = Notice.objects.create(
            member=member, kind=Notice.Kind.ALERT, day=timezone.localdate(), items=listed
        )
        dispatch(deliver_notice, notice.pk)


def _item(alarm: Alarm) -> dict[str, Any]:
    return {
        "site_id": alarm.anchor.site_id,
        "site": alarm.anchor.site.name,
        "anchor_id": alarm.anchor.pk,
        "number": alarm.anchor.number,
        "reason": alarm.reason.as_json(),
        "in_draft": alarm.in_draft,
    }
