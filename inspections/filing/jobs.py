from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.register.models import Site
from inspections.documents.ordering import order_document, site_of
from inspections.filing.documents import Paper
from inspections.filing.occasions import inspections_on, next_report
from inspections.filing.writes import issue_report, require_issuable


def order_draft(actor: Actor, site: Site, day: date) -> Job:
    return _order(actor, site, day, "report_draft", _("Draft report"))


def order_issue(actor: Actor, site: Site, day: date, based_on: str) -> Job:
    require_issuable(next_report(site, day))
    return _order(actor, site, day, "report_issue", _("Issued report"), based_on=based_on)


def _order(actor: Actor, site: Site, day: date, kind: str, title: str, **more: Any) -> Job:
    inspection = inspections_on(site, day)[0]
    parameters = {"day": day.isoformat(), "inspection": inspection.pk, **more}
    return order_document(actor, site, kind, f"{title} {day}", **parameters)


def draft_job(actor: Actor, job: Job) -> Outcome:
    report = next_report(site_of(actor, job), date.fromisoformat(job.parameters["day"]))
    paper = Paper(report)
    return Outcome({"fingerprint": paper.fingerprint()}, report.file_name, paper.pdf())


def issue_job(actor: Actor, job: Job) -> Outcome:
    day = date.fromisoformat(job.parameters["day"])
    report = issue_report(actor, site_of(actor, job), day, job.parameters["based_on"])
    with open_checked(report.file) as file:
        return Outcome({"report_id": report.pk}, report.file_name, file.read())
