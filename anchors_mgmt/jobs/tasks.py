import logging
from collections import ChainMap
from dataclasses import dataclass, field
from typing import IO, Any

from celery import shared_task
from django.apps import apps
from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist, PermissionDenied
from django.core.files.base import ContentFile, File
from django.db import transaction
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.claims import dispatch
from anchors_mgmt.jobs.health import check_storage
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.media import StorageUnavailable
from anchors_mgmt.refusal import Refusal

logger = logging.getLogger(__name__)

MOST_TRIES = 3


@dataclass(frozen=True)
class Outcome:
    """What a handler gives back. It may run twice, so it must be safe to."""

    result: dict[str, Any] = field(default_factory=dict)
    file_name: str = ""
    content: bytes = b""
    # In place of `content`, for more than memory should hold. It is closed once stored.
    file: IO[bytes] | None = None


def start_job(actor: Actor, kind: str, title: str, parameters: dict[str, Any], **more: Any) -> Job:
    assert actor.member
    with transaction.atomic():
        job = Job.objects.create(
            member=actor.member,
            kind=kind,
            title=title,
            parameters=parameters,
            language=translation.get_language() or settings.LANGUAGE_CODE,
            **more,
        )
        dispatch(run_job, job.pk)
    return job


@shared_task(name="jobs.run")
def run_job(job_id: int) -> None:
    if not Job.objects.claim(job_id):
        return
    job = Job.objects.select_related("member__organisation").get(pk=job_id)
    with translation.override(job.language), Job.objects.claim_kept(job_id):
        try:
            _carry_out(job)
        except Refusal as refusal:
            job.error = str(refusal)
        except StorageUnavailable as error:
            logger.warning("Job %s could not reach the storage: %s", job_id, error)
            job.error = error.advice()
        except (PermissionDenied, ObjectDoesNotExist):
            job.error = _("You no longer have access to these records.")
        except Exception:
            logger.exception("Job %s failed", job_id)
            job.error = _("The work failed and nothing was changed. The server's log says why.")
    job.finished_at = timezone.now()
    job.save()


def _handler(kind: str) -> Any:
    """Each app's AppConfig names its handlers in `job_handlers`."""
    declared = ChainMap(*(getattr(app, "job_handlers", {}) for app in apps.get_app_configs()))
    return import_string(declared[kind])


def _carry_out(job: Job) -> None:
    if job.tries > MOST_TRIES:
        raise Refusal(_("The work was interrupted three times and has been given up."))
    if not job.member.is_active:
        raise PermissionDenied
    outcome: Outcome = _handler(job.kind)(Actor.of(job.member), job)
    job.result, job.output_name = outcome.result, outcome.file_name
    if outcome.file_name:
        with File(outcome.file) if outcome.file else ContentFile(outcome.content) as output:
            job.output.save("output", output, save=False)


@shared_task(name="jobs.sweep")
def sweep_jobs() -> None:
    for job_id in Job.objects.waiting().values_list("pk", flat=True):
        dispatch(run_job, job_id)
    check_storage()
