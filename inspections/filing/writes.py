import hashlib
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media import NewFile
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_version
from anchors_mgmt.register.models import Site
from inspections.assessment.schedule import fiscal_year
from inspections.filing.documents import Paper, is_opinion_stale, opinion_basis
from inspections.filing.models import Report
from inspections.filing.occasions import (
    inspections_on,
    issued_reports,
    next_report,
    records_fingerprint,
)
from inspections.models import Inspection
from inspections.writes.inspections import approve_inspection


def save_report(actor: Actor, site: Site, day: date, values: Mapping[str, Any]) -> Report:
    """Changes the draft. After an issue, this begins the next revision."""
    with writing(actor, Role.INSPECTOR, at=[site]):
        actor.require_sight_of(site)
        inspections_on(site, day)
        report = next_report(site, day)
        require_version(report, values)
        before = history.snapshot(report, Report.FIELDS) if report.pk else None
        faults = assign(report, {name: values[name] for name in Report.FIELDS if name in values})
        refuse_any([*faults, *_faults(report)])
        if values.get("opinion"):
            report.opinion_basis = opinion_basis(site, day)
        report.version += 1
        report.save()
        history.log(actor, report, before, history.snapshot(report, Report.FIELDS))
    return report


def _faults(report: Report) -> Iterator[Fault]:
    if report.period_from and report.period_to and report.period_to < report.period_from:
        yield Fault(_("The period ends before it begins."), "period_to")
    if report.revision and not report.correction.strip():
        message = _("This report has been issued. Say what its revision corrects, and why.")
        yield Fault(message, "correction")


def require_issuable(report: Report) -> None:
    refuse_any(_faults(report))
    of_the_day = report.site.inspections.filter(inspected_on=report.inspected_on)
    if of_the_day.filter(status=Inspection.Status.DRAFT).exists():
        raise Refusal(_("An inspection of that day is still a draft. Submit or discard it first."))


def issue_report(actor: Actor, site: Site, day: date, based_on: str) -> Report:
    """Approves the day's inspections and freezes the report. A repeat changes nothing.

    `based_on` is the fingerprint of the draft that the manager read. The PDF is made before the
    lock is taken, and made again if another report has taken its number by then.
    """
    actor.require(Role.MANAGER)
    actor.require_sight_of(site)
    while not (issued := issued_reports(site, day).filter(draft_fingerprint=based_on).first()):
        report, content = _as_approved(actor, site, day, based_on)
        with NewFile(Report, "file", content) as pdf, writing(actor, Role.MANAGER):
            if report.number == _number(report):
                pdf.attach_to(report)
                _store(actor, report)
    return issued


def _as_approved(actor: Actor, site: Site, day: date, based_on: str) -> tuple[Report, bytes]:
    """Unsaved, with its PDF. One reading of the records is both checked and printed."""
    report, records = next_report(site, day), records_fingerprint(site, day)
    require_issuable(report)
    paper = Paper(report)
    if paper.fingerprint() != based_on:
        raise _changed_since()
    if is_opinion_stale(report):
        message = _(
            "The diagnosis has changed since the overall opinion was edited. "
            "Bring the opinion up to date and save it, then read a new draft."
        )
        raise Refusal(Fault(message, "opinion"))
    report.draft_fingerprint, report.records_fingerprint = based_on, records
    report.number, report.language = _number(report), str(get_language())
    report.issued_on, report.approved_by = timezone.localdate(), actor.member
    report.is_opinion_drafted, report.opinion = not report.opinion, paper.opinion
    content = paper.pdf()
    report.sha256 = hashlib.sha256(content).hexdigest()
    return report, content


def _store(actor: Actor, report: Report) -> None:
    site, day = report.site, report.inspected_on
    is_same_text = next_report(site, day).version == report.version
    if not is_same_text or records_fingerprint(site, day) != report.records_fingerprint:
        raise _changed_since()
    require_issuable(report)
    for inspection in inspections_on(site, day):
        if not inspection.is_approved:
            approve_inspection(actor, inspection)
    report.version += 1
    report.save()
    issue = history.snapshot(report, ("number", "revision", "issued_on", "sha256"))
    history.log(actor, report, None, issue, report.correction)


def _number(report: Report) -> str:
    """The inspection's fiscal year, and the organisation's count of reports on that year."""
    if replaced := issued_reports(report.site, report.inspected_on).first():
        return replaced.number
    year = f"{fiscal_year(report.inspected_on)}-"
    firsts = Report.objects.filter(site__organisation=report.site.organisation_id, revision=0)
    return f"{year}{firsts.filter(number__startswith=year).count() + 1:03}"


def _changed_since() -> Refusal:
    return Refusal(
        _("The report has changed since that draft, and was not issued. Read a new draft.")
    )
