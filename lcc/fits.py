"""What the Deterioration page shows. A large estate's fits take longer than a page may."""

from datetime import datetime
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.jobs.views import jobs_of
from anchors_mgmt.register.models import Anchor, Site
from calc_core.cost.condition_model import ConditionModel, StatedLives
from lcc.ageing import HeadFits, fits_of
from lcc.forecast import fit_conditions
from lcc.models import Study

JOB = "deterioration_fits"
MOST_ANCHORS_AT_ONCE = 2000


class Fits(NamedTuple):
    heads: list[HeadFits]
    model: ConditionModel


def latest_plan_terms(actor: Actor) -> dict[str, Any]:
    plans = Study.objects.seen_by(actor).filter(kind=Study.Kind.PLAN).order_by("pk")
    return plans.values_list("terms", flat=True).last() or {}


def is_large(actor: Actor) -> bool:
    return Anchor.objects.seen_by(actor).count() > MOST_ANCHORS_AT_ONCE


def fit_now(actor: Actor) -> Fits:
    lives = StatedLives.model_validate(latest_plan_terms(actor).get("lives", {}))
    return Fits(fits_of(actor), fit_conditions(Site.objects.seen_by(actor), lives))


def fits_job(actor: Actor, job: Job) -> Outcome:
    actor.require(Role.MANAGER)
    return Outcome({"fits": TypeAdapter(Fits).dump_python(fit_now(actor), mode="json")})


def last_fitted(actor: Actor) -> tuple[Fits | None, datetime | None]:
    job = jobs_of(actor).filter(kind=JOB, error="").exclude(finished_at=None).order_by("pk").last()
    if job is None:
        return None, None
    return TypeAdapter(Fits).validate_python(job.result["fits"]), job.finished_at
