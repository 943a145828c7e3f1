"""Assessing whole sites again, after the rules have changed or a force has grown old."""

from collections.abc import Iterator

from celery import shared_task
from django.db.models import Q, QuerySet
from django.utils import timezone

from anchors_mgmt.accounts.locks import holding
from anchors_mgmt.jobs.claims import dispatch
from anchors_mgmt.register.models import Anchor
from inspections.assessment.rules import RULES_VERSION
from inspections.assessment.store import BATCH, reassess
from inspections.models import SiteStatus
from inspections.reminders.rejudged import telling_of_changes


def outdated_sites() -> QuerySet[SiteStatus]:
    has_expired = Q(outdated_on__lte=timezone.localdate())
    return SiteStatus.objects.filter(Q(rules_version__lt=RULES_VERSION) | has_expired)


def mark_outdated(statuses: QuerySet[SiteStatus]) -> int:
    return statuses.update(rules_version=0)


@shared_task(name="assessment.reassess_sites")
def reassess_sites(organisation_id: int, site_ids: list[int], waits: bool = False) -> None:
    """Safe to send twice: the mark in the database is the work's only memory.

    Unless it `waits`, a site that someone holds is left for the next sweep.
    """
    with holding(organisation_id, site_ids, skips_busy=not waits) as hold:
        unclaimed = outdated_sites().filter(site__in=hold.site_ids or ())
        if sites := list(unclaimed.values_list("site", flat=True)):
            anchors = Anchor.objects.filter(site__in=sites).values_list("pk", flat=True)
            # What new rules make of old readings is no news, so it comes as one list.
            with telling_of_changes(organisation_id, sites):
                reassess(anchors, sites, urgent_only=True)
            SiteStatus.objects.filter(site__in=sites).update(rules_version=RULES_VERSION)


@shared_task(name="assessment.sweep")
def hand_out() -> None:
    for share in _shares():
        dispatch(reassess_sites, *share)


def reassess_outdated() -> None:
    """Here and now, beside any workers, so that no command shows a condition of older rules."""
    for share in reversed(list(_shares())):
        reassess_sites(*share)
    for share in list(_shares()):
        reassess_sites(*share, waits=True)


def _shares() -> Iterator[tuple[int, list[int]]]:
    """Small sites go together, since a share costs some fifty queries whatever its size."""
    rows = outdated_sites().order_by("site__organisation", "site")
    owner, sites, size = 0, list[int](), 0
    for organisation, site, anchors in rows.values_list("site__organisation", "site", "anchors"):
        if sites and (organisation != owner or size + anchors > BATCH or len(sites) == BATCH):
            yield owner, sites
            sites, size = [], 0
        owner, size = organisation, size + anchors
        sites.append(site)
    if sites:
        yield owner, sites
