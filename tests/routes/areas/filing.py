from django.core.files.base import ContentFile
from django.utils import timezone

from anchors_mgmt.jobs.models import Job
from inspections.filing.models import Report
from inspections.models import Inspection

ROUTES = {
    "report-edit": "inspector",
    "report-draft": "viewer POST",
    "report-issue": "manager POST",
    "report-file": "viewer",
    "api-report-list": "viewer/inspector",
    "api-report-detail": "viewer/inspector",
    "api-report-issue": "manager POST",
    "api-report-file": "viewer",
    "api-document-list": "viewer",
    "api-document-detail": "viewer",
    "api-document-file": "viewer",
}


def furnish(world):
    """Stored directly, since a PDF for each test would take too long."""
    text, file = world.text, ContentFile(b"-", "pdf")

    def report():
        inspection = Inspection.objects.get(pk=world.arguments["inspection_id"])
        return Report.objects.create(
            site=world.site,
            inspected_on=inspection.inspected_on,
            issued_on=timezone.localdate(),
            file=file,
            **dict.fromkeys(("project", "client", "opinion", "correction"), text),
        ).pk

    job = Job.objects.create(
        member=world.member, kind="site_report", title=text, site_id=world.site.pk, output=file
    )
    return {"report_id": report, "document_id": job.pk}
