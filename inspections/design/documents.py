from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.calculators.sheets import sheets_pdf
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from inspections.design.models import ConstructionTest


def construction_test_job(actor: Actor, job: Job) -> Outcome:
    """The sheet as it was stored, so that the paper never disagrees with the verdict on record."""
    test = ConstructionTest.objects.seen_by(actor).get(pk=job.parameters["test"])
    kind = test.get_kind_display()
    content = sheets_pdf(
        [test.printout],
        title=f"{kind} · {test.get_verdict_display()}",
        subject=f"{test.anchor} {test.tested_on} {test.tested_by}",
        note=test.note,
        organisation=actor.organisation,
    )
    return Outcome(file_name=f"{kind}_{test.tested_on}.pdf", content=content)
