from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.calculators.sheets import sheets_pdf
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from inspections.design.models import ConstructionTest


def construction_test_job(actor: Actor, job: Job) -> Outcome:
    """The sheet as it was stored, under the verdict that the test's page shows."""
    test = ConstructionTest.objects.seen_by(actor).get(pk=job.parameters["test"])
    kind = test.get_kind_display()
    content = sheets_pdf(
        [test.printout],
        title=f"{kind} · {test.current_verdict.label}",
        subject=f"{test.anchor} {test.tested_on} {test.tested_by}",
        note="\n".join(filter(None, (test.verdict_note, test.note))),
        organisation=actor.organisation,
    )
    return Outcome(file_name=f"{kind}_{test.tested_on}.pdf", content=content)
