import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.models import Member
from anchors_mgmt.jobs.claims import Claimable


def job_file_path(job: "Job", filename: str) -> str:
    """Users' file names are kept as text only, and never reach the disk."""
    return f"jobs/{uuid.uuid4().hex}"


class Job(Claimable):
    """Runs with the rights that its member has when it starts; only they see it."""

    WAITING_LABEL = _("Reports and imports not finished")

    member = models.ForeignKey(Member, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=50)
    title = models.TextField()
    language = models.CharField(max_length=5)
    parameters = models.JSONField(default=dict)
    # The job is hidden from a member who has since lost sight of this site.
    site_id = models.BigIntegerField(null=True)
    source = models.FileField(upload_to=job_file_path, blank=True)
    output = models.FileField(upload_to=job_file_path, blank=True)
    output_name = models.TextField(blank=True)
    result = models.JSONField(default=dict)
    error = models.TextField(blank=True)

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])


class Heartbeat(models.Model):
    name = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()


class ServiceStatus(models.Model):
    """How the last use of something outside the product went: mail, the storage, a backup."""

    name = models.CharField(max_length=20, primary_key=True)
    tried_at = models.DateTimeField(null=True)
    succeeded_at = models.DateTimeField(null=True)
    # Blank after a success.
    failure = models.TextField(blank=True)
