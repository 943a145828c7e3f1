from datetime import timedelta

from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.lists import page_of

LONG_WAIT = timedelta(seconds=30)


def jobs_of(actor: Actor) -> QuerySet[Job]:
    in_sight = Q(site_id=None) | Q(site_id__in=Site.objects.seen_by(actor).values("pk"))
    return Job.objects.filter(in_sight, member=actor.member)


@for_role(Role.VIEWER)
def job_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = page_of(request, jobs_of(actor).defer("result").order_by("-pk"))
    return render(request, "jobs/list.html", {"page": page})


@for_role(Role.VIEWER)
def job_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = get_object_or_404(jobs_of(actor), pk=job_id)
    waited = timezone.now() - job.created_at
    context = {
        "job": job,
        "seconds": waited.seconds,
        "stalled": not job.tries and waited > LONG_WAIT,
    }
    return render(request, [f"jobs/{job.kind}.html", "jobs/job.html"], context)


@for_role(Role.VIEWER)
def job_output(request: HttpRequest, actor: Actor, job_id: int) -> FileResponse:
    job = get_object_or_404(jobs_of(actor).exclude(output=""), pk=job_id)
    return download(job.output.open("rb"), job.output_name)
