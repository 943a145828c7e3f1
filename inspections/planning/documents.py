"""The survey plan, on screen and as a PDF."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.register.models import Site
from anchors_mgmt.reports.pdf import render_pdf
from inspections.documents.ordering import site_of
from inspections.figures.face_map import face_map
from inspections.planning.colourings import by_plan
from inspections.planning.survey import propose

COLUMNS_ON_PAPER = 20


def plan_context(actor: Actor, site: Site, widest: int = 10_000) -> dict[str, Any]:
    proposal = propose(site)
    return {
        "site": site,
        "organisation": actor.organisation,
        "proposal": proposal,
        "effort": proposal.effort(),
        # An inspector may be the contractor who will quote for the work.
        "shows_cost": actor.manages,
        "face": face_map(proposal.anchors, by_plan(proposal.planned), widest),
    }


def survey_plan_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    content = render_pdf("planning/survey_pdf.html", plan_context(actor, site, COLUMNS_ON_PAPER))
    name = f"{_('Survey plan')}_{site.name}_{timezone.localdate()}.pdf"
    return Outcome(file_name=name, content=content)
