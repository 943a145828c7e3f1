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
from inspections.planning.survey import as_started, propose, survey_under_way

COLUMNS_ON_PAPER = 20


def plan_context(actor: Actor, site: Site, widest: int = 10_000) -> dict[str, Any]:
    proposal, under_way = propose(site), survey_under_way(site)
    if under_way:
        proposal = as_started(proposal, under_way)
    return {
        "site": site,
        "organisation": actor.organisation,
        "proposal": proposal,
        "under_way": under_way,
        "cautions": proposal.cautions() + (proposal.shortfalls() if under_way else []),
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
