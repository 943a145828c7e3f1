from typing import Any

from django.http import FileResponse, QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome, start_job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.reports.pdf import render_pdf
from anchors_mgmt.ui.downloads import download
from lcc.comparison import compare
from lcc.forms.comparison import ComparisonForm
from lcc.long_life.documents import plan_paper, plan_report
from lcc.long_life.saved import SavedPlan
from lcc.long_life.workbook import plan_workbook
from lcc.models import Study
from lcc.reports import budget, conversion, scenario
from lcc.reports.parts import Report
from lcc.reports.workbook import workbook_of

_REPORTS = {
    "scenario": scenario.report,
    "conversion": conversion.report,
    "budget": budget.report,
    "plan": plan_report,
}


def report_of(actor: Actor, study: Study) -> Report:
    return _REPORTS[study.kind](actor, study)


def workbook_download(actor: Actor, study: Study) -> FileResponse:
    if study.kind == Study.Kind.PLAN:
        content = plan_workbook(SavedPlan(study))
    else:
        content = workbook_of(study, report_of(actor, study))
    return download(content, f"{study.name}.xlsx")


def order_pdf(actor: Actor, study: Study) -> Job:
    return start_job(actor, "cost_study", study.name, {"study": study.pk})


def study_job(actor: Actor, job: Job) -> Outcome:
    actor.require(Role.MANAGER)
    study = Study.objects.seen_by(actor).get(pk=job.parameters["study"])
    context: dict[str, Any] = {"study": study, "organisation": actor.organisation}
    if study.kind == Study.Kind.PLAN:
        content = render_pdf("lcc/plan_paper.html", context | plan_paper(SavedPlan(study)))
    else:
        content = render_pdf("lcc/committee.html", context | {"report": report_of(actor, study)})
    return Outcome(file_name=f"{study.name}.pdf", content=content)


def comparison_job(actor: Actor, job: Job) -> Outcome:
    actor.require(Role.MANAGER)
    form = ComparisonForm(QueryDict(job.parameters["query"]), actor)
    if not form.is_valid():
        raise Refusal(*(f"{field.label}: {error}" for field in form for error in field.errors))
    content = render_pdf("lcc/report.html", compare(form) | {"organisation": actor.organisation})
    return Outcome(file_name=f"{_('Life-cycle cost')}_{timezone.localdate()}.pdf", content=content)
