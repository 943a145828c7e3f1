from django.http import QueryDict

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.tables.sheets import Sheet
from inspections.exchange.choices import Choices
from inspections.exchange.importing import Import, NotUnderstood
from inspections.exchange.kinds import EXPORTS, IMPORTS
from inspections.exchange.progress import telling
from inspections.exchange.uploads import unbundled

PROBLEMS_ON_THE_PAGE = 500


def choices_of(job: Job) -> Choices:
    return Choices.from_json(job.parameters.get("choices", {}))


def sheets_of(job: Job) -> list[Sheet]:
    """Their first rows, as a check kept them."""
    return [Sheet(**each) for each in job.result.get("sheets", [])]


def import_job(actor: Actor, job: Job) -> Outcome:
    kind, name, dry_run = (job.parameters[key] for key in ("kind", "file_name", "dry_run"))
    with job.source.open("rb") as file, telling(job.pk) as tell:
        work = Import(actor, kind, IMPORTS.get(kind), name, choices_of(job), tell, previews=dry_run)
        try:
            names = job.parameters.get("file_names", [name])
            report = work.run_files(unbundled(file.read(), names), dry_run)
        except NotUnderstood as refusal:
            return Outcome(refusal.reading | {"refusal": str(refusal)})
    result = report.as_json(PROBLEMS_ON_THE_PAGE)
    if result["problem_count"]:
        every_problem = "".join(f"{each}\r\n" for each in report.problems)
        return Outcome(result, "errors.txt", every_problem.encode("utf-8-sig"))
    if report.preview and report.preview.changed:
        return Outcome(result, "changes.csv", report.preview.as_csv())
    return Outcome(result)


def export_job(actor: Actor, job: Job) -> Outcome:
    export, file_format = EXPORTS[job.parameters["kind"]], job.parameters["format"]
    actor.require(export.role)
    picked = export.pick(QueryDict(job.parameters["query"]), actor)
    with telling(job.pk) as tell:
        content = export.write(picked, file_format, job.language, tell)
    return Outcome({}, job.parameters["file_name"], content)
