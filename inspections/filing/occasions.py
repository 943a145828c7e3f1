"""All of a site's inspections of one day are one occasion, with one report."""

import hashlib
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Site
from inspections.filing.models import Report
from inspections.models import Inspection
from inspections.writes.inspections import fingerprint_of


def _submitted(site: Site) -> QuerySet[Inspection]:
    return site.inspections.exclude(status=Inspection.Status.DRAFT)


def inspections_on(site: Site, day: date) -> list[Inspection]:
    """Refuses a day without any, and names the days that there are."""
    if inspections := list(_submitted(site).filter(inspected_on=day).order_by("pk")):
        return inspections
    days = ", ".join(map(str, _submitted(site).dates("inspected_on", "day")))
    message = (
        _("%(site)s has no submitted inspection on %(day)s. It has some on: %(days)s")
        if days
        else _("%(site)s has no submitted inspection.")
    )
    raise Refusal(Fault(message % {"site": site, "day": day, "days": days}, "inspected_on"))


def previous_day(site: Site, day: date) -> date | None:
    """Of the same kind where there is one, so that a patrol between two hides nothing."""
    earlier = _submitted(site).filter(inspected_on__lt=day).order_by("-inspected_on")
    days = earlier.values_list("inspected_on", flat=True)
    kinds = _submitted(site).filter(inspected_on=day).values("kind")
    return days.filter(kind__in=kinds).first() or days.first()


def records_fingerprint(site: Site, day: date) -> str:
    prints = "".join(map(fingerprint_of, inspections_on(site, day)))
    return hashlib.sha256(prints.encode()).hexdigest()[:20]


def issued_reports(site: Site, day: date) -> QuerySet[Report]:
    """The latest revision first."""
    return site.reports.filter(inspected_on=day).exclude(issued_on=None).order_by("-revision")


def next_report(site: Site, day: date) -> Report:
    """The draft that is stored, or an unsaved one that goes on from the latest issue."""
    latest = site.reports.filter(inspected_on=day).order_by("revision").last()
    if latest is None:
        return Report(site=site, inspected_on=day, client=site.organisation.name, version=0)
    if not latest.issued_on:
        return latest
    kept = history.snapshot(latest, Report.COVER_FIELDS)
    kept["opinion"] = "" if latest.is_opinion_drafted else latest.opinion
    kept["opinion_basis"] = latest.opinion_basis
    return Report(
        site=site, inspected_on=day, revision=latest.revision + 1, version=latest.version, **kept
    )
