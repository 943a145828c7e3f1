from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.calculators.sheets import printout_of, sheets_pdf
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.ui.filters import local
from calc_core.catalogue import find


def sheet_job(actor: Actor, job: Job) -> Outcome:
    """A saved sheet, dated the day it was saved, or one straight from a form."""
    given = job.parameters
    if "sheet" in given:
        sheet = SavedSheet.objects.seen_by(actor).get(pk=given["sheet"])
        printout, day = sheet.printout, timezone.localdate(sheet.saved_at)
        subject = f"{sheet.place} {sheet.subject}"
    else:
        printout, day = printout_of(find(given["name"]), given["values"]), timezone.localdate()
        subject = given["subject"]
    content = sheets_pdf(
        [printout], subject=subject.strip(), organisation=actor.organisation, printed_on=day
    )
    return Outcome(file_name=f"{local(printout.title)}_{day}.pdf", content=content)
