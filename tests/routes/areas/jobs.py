from django.core.files.base import ContentFile
from django.utils import timezone

from anchors_mgmt.jobs.models import Job

ROUTES = {"jobs": "viewer", "job": "viewer", "job-output": "viewer"}


def furnish(world):
    """A finished check, with as much of a table and of a logger as the import pages need."""
    text = world.text
    change = {"label": text, "kind": text, "differences": [[text, text, text]]}
    result = {
        "summary": text,
        "notes": [text],
        "warnings": [text],
        "preview": {"created": [change], "changed": [change]},
        "sheets": [{"name": text, "lines": [[1, [text]], [2, [text]]]}],
        "logger": {"station": text, "units": [[text, "kN"]]},
    }
    job = Job.objects.create(
        member=world.member,
        kind="import",
        title=world.text,
        language="en",
        site_id=world.site.pk,
        parameters={"kind": "findings", "dry_run": True, "file_name": world.text},
        result=result,
        source=ContentFile(text.encode(), "source"),
        output=ContentFile(b"-", "output"),
        output_name=f"{world.text}.txt",
        finished_at=timezone.now(),
    )
    return {"job_id": job.pk}
