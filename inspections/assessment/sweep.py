"""Assessing whole sites again, after the rules have changed. Workers share them out."""

from celery import shared_task
from django.db.models import QuerySet

from anchors_mgmt.accounts.actor import holding_still
from anchors_mgmt.jobs.claims import dispatch
from anchors_mgmt.register.models import Anchor
from inspections.assessment.rules import RULES_VERSION
from inspections.assessment.store import reassess
from inspections.models import SiteStatus


def outdated_sites() -> QuerySet[SiteStatus]:
    return SiteStatus.objects.filter(rules_version__lt=RULES_VERSION)


def mark_outdated(statuses: QuerySet[SiteStatus]) -> int:
    return statuses.update(rules_version=0)


@shared_task(name="assessment.reassess_site")
def reassess_site(site_id: int) -> None:
    """Safe to send twice: the mark in the database is the work's only memory."""
    status = outdated_sites().filter(site=site_id)
    organisation_id = status.values_list("site__organisation", flat=True).first()
    if organisation_id is None:
        return
    with holding_still(organisation_id):
        if status.select_for_update(skip_locked=True).exists():
            reassess(Anchor.objects.filter(site=site_id).values_list("pk", flat=True), [site_id])
            status.update(rules_version=RULES_VERSION)


@shared_task(name="assessment.sweep")
def hand_out() -> None:
    for site_id in outdated_sites().values_list("site", flat=True):
        dispatch(reassess_site, site_id)


def reassess_outdated() -> None:
    """Here and now, beside any workers, so that no command shows a condition of older rules."""
    for site_id in list(outdated_sites().order_by("-site").values_list("site", flat=True)):
        reassess_site(site_id)
