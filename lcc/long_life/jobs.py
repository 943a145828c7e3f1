"""Making and adopting a large estate's plan take longer than a page may."""

from collections.abc import Mapping
from typing import Any

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome, start_job
from anchors_mgmt.register.models import Site
from inspections.exchange.progress import telling
from lcc.long_life.inputs import checked_terms
from lcc.long_life.writes import adopt
from lcc.models import RateBook, Study
from lcc.writes import make_study, unsaved_study


def order_plan(actor: Actor, values: Mapping[str, Any]) -> Job:
    """Takes what `make_study` does."""
    study = unsaved_study(actor, values)
    checked_terms(actor, study)
    asked = {"terms": study.terms, "site": study.site_id, "rate_book": study.rate_book_id}
    return start_job(actor, "long_life_plan", study.name, asked)


def plan_job(actor: Actor, job: Job) -> Outcome:
    values = {"kind": Study.Kind.PLAN, "name": job.title, "terms": job.parameters["terms"]}
    # A worker that died after saving the plan must not leave two.
    mine = Study.objects.seen_by(actor).filter(
        created_by=job.member, created_at__gte=job.created_at
    )
    study = mine.filter(**values).first() if job.tries > 1 else None
    if study is None:
        for name, model in (("site", Site), ("rate_book", RateBook)):
            if pk := job.parameters[name]:
                values[name] = model.objects.seen_by(actor).get(pk=pk)
        with telling(job.pk) as tell:
            study = make_study(actor, values, tell)
    return Outcome({"study": study.pk})


def order_adoption(actor: Actor, study: Study) -> Job:
    return start_job(actor, "plan_adoption", study.name, {"study": study.pk})


def adoption_job(actor: Actor, job: Job) -> Outcome:
    study = Study.objects.seen_by(actor).get(pk=job.parameters["study"])
    return Outcome({"study": study.pk, **adopt(actor, study)._asdict()})
