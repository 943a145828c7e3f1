from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.reports.pdf import render_pdf
from lcc.comparison import compare
from lcc.forms import ComparisonForm


def comparison_job(actor: Actor, job: Job) -> Outcome:
    actor.require(Role.MANAGER)
    form = ComparisonForm(QueryDict(job.parameters["query"]), actor)
    if not form.is_valid():
        raise Refusal(*(f"{field.label}: {error}" for field in form for error in field.errors))
    content = render_pdf("lcc/report.html", compare(form) | {"organisation": actor.organisation})
    return Outcome(file_name=f"{_('Life-cycle cost')}_{timezone.localdate()}.pdf", content=content)
