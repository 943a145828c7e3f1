"""Telling managers which conditions new rules have changed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.utils import timezone

from anchors_mgmt.accounts.models import Member, Role
from anchors_mgmt.register.models import Site
from inspections.assessment.evidence import SEVERITY
from inspections.models import Assessment, Notice, SiteStatus


class Judged(NamedTuple):
    """An anchor, or with no `anchor_id` a site."""

    site_id: int
    anchor_id: int | None = None
    number: str = ""


@contextmanager
def telling_of_changes(organisation_id: int, site_ids: Sequence[int]) -> Iterator[None]:
    before = _conditions(site_ids)
    yield
    changed = {
        judged: {"before": before[judged], "after": after}
        for judged, after in _conditions(site_ids).items()
        if before.get(judged, after) != after
    }
    if not changed:
        return
    sites = Site.objects.in_bulk({judged.site_id for judged in changed})
    items = [
        judged._asdict() | change | {"site": sites[judged.site_id].name}
        for judged, change in changed.items()
    ]
    managers = Member.objects.filter(
        organisation=organisation_id, is_active=True, role__in=(Role.OWNER, Role.MANAGER)
    )
    for member_id in managers.order_by("pk").values_list("pk", flat=True):
        _add_to_todays_notice(member_id, items)


def _conditions(site_ids: Sequence[int]) -> dict[Judged, str]:
    statuses = SiteStatus.objects.filter(site__in=site_ids)
    in_service = Assessment.objects.filter(anchor__site__in=site_ids, anchor__retired_on=None)
    rows = in_service.order_by("anchor__sort_key").values_list(
        "anchor__site", "anchor", "anchor__number", "condition"
    )
    of_sites = {Judged(status.site_id): status.worst for status in statuses}
    return of_sites | {Judged(*row[:3]): row[3] for row in rows}


def _add_to_todays_notice(member_id: int, items: list[dict[str, Any]]) -> None:
    """Sites are assessed in shares, and the next sweep mails the list once."""
    notice, _created = Notice.objects.select_for_update().get_or_create(
        member_id=member_id, kind=Notice.Kind.REJUDGED, day=timezone.localdate()
    )
    notice.items = sorted([*notice.items, *items], key=lambda item: -SEVERITY[item["after"]])
    notice.read_at = None
    notice.save(update_fields=["items", "read_at"])
