from datetime import timedelta
from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.db.models import F, Q, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.claims import Claimable
from anchors_mgmt.jobs.health import pulses, services
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.lists import page_of

LONG_WAIT = timedelta(seconds=30)


def jobs_of(actor: Actor) -> QuerySet[Job]:
    in_sight = Q(site_id=None) | Q(site_id__in=Site.objects.seen_by(actor).values("pk"))
    jobs = Job.objects.filter(in_sight, member=actor.member)
    return jobs.filter(Q(member__narrowed_at=None) | Q(member__narrowed_at__lt=F("created_at")))


@for_role(Role.VIEWER)
def job_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    # An import that ran to its end may still have refused the file.
    jobs = jobs_of(actor).annotate(
        problems=F("result__problem_count"), refusal=F("result__refusal")
    )
    page = page_of(request, jobs.defer("result").order_by("-pk"))
    return render(request, "jobs/list.html", {"page": page})


@for_role(Role.VIEWER)
def job_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = get_object_or_404(jobs_of(actor), pk=job_id)
    waited = timezone.now() - job.created_at
    context = {
        "job": job,
        "seconds": int(waited.total_seconds()),
        "stalled": not job.tries and waited > LONG_WAIT,
    }
    return render(request, [f"jobs/{job.kind}.html", "jobs/job.html"], context)


@for_role(Role.VIEWER)
def job_output(request: HttpRequest, actor: Actor, job_id: int) -> FileResponse:
    job = get_object_or_404(jobs_of(actor).exclude(output=""), pk=job_id)
    return download(open_checked(job.output), job.output_name)


@for_role(Role.OWNER)
def health_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    labels = (_("Worker"), _("Scheduler"), _("Due dates and reminders"))
    kinds: list[Any] = [model for model in apps.get_models() if issubclass(model, Claimable)]
    waiting = [
        (
            model.WAITING_LABEL,
            model.objects.filter(finished_at=None, member__organisation=actor.organisation).count(),
        )
        for model in kinds
    ]
    context = {
        "pulses": list(zip(pulses(), labels, strict=True)),
        "waiting": waiting,
        "services": services(),
        "has_mail_server": not settings.EMAIL_BACKEND.endswith("FolderBackend"),
        "has_backups": bool(settings.KARTE_BACKUP_DIR),
    }
    return render(request, "jobs/health.html", context)


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    """200 while pages can be served. A monitor reads the body for everything else."""
    try:
        states = {each.name: "ok" if each.is_alive else "stopped" for each in pulses()}
        states |= {service.name: service.state for service in services()}
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok", **states})
