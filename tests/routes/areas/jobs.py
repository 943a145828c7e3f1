from django.core.files.base import ContentFile
from django.utils import timezone

from anchors_mgmt.jobs.models import Job

ROUTES = {"jobs": "viewer", "job": "viewer", "job-output": "viewer"}


def furnish(world):
    job = Job.objects.create(
        member=world.member,
        kind="import",
        title=world.text,
        language="en",
        site_id=world.site.pk,
        parameters={"kind": "findings", "dry_run": True, "file_name": world.text},
        output=ContentFile(b"-", "output"),
        output_name=f"{world.text}.txt",
        finished_at=timezone.now(),
    )
    return {"job_id": job.pk}
