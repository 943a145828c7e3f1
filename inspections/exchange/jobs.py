from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from inspections.exchange.kinds import import_file

PROBLEMS_ON_THE_PAGE = 500


def import_job(actor: Actor, job: Job) -> Outcome:
    with job.source.open("rb") as file:
        data = file.read()
    report = import_file(actor, job.parameters["kind"], data, dry_run=job.parameters["dry_run"])
    result = report.as_json(PROBLEMS_ON_THE_PAGE)
    if not result["problem_count"]:
        return Outcome(result)
    every_problem = "".join(f"{each}\r\n" for each in report.problems)
    return Outcome(result, "errors.txt", every_problem.encode("utf-8-sig"))
