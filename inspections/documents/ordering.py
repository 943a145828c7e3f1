"""A document about one site, made in the background."""

from typing import Any

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.register.models import Site


def order_document(actor: Actor, site: Site, kind: str, title: str, **parameters: Any) -> Job:
    parameters["site"] = site.pk
    return start_job(actor, kind, f"{title}: {site}", parameters, site_id=site.pk)


def site_of(actor: Actor, job: Job) -> Site:
    return Site.objects.seen_by(actor).get(pk=job.parameters["site"])
