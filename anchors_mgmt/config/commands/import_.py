import argparse
from pathlib import Path

from django.db import transaction
from django.utils.translation import gettext as _

from anchors_mgmt.config.commands.records import (
    add_organisation_option,
    on_records,
    operator_for,
    say,
)
from anchors_mgmt.tables import MAX_BYTES
from inspections.exchange.kinds import KINDS, import_file
from inspections.reminders.tasks import deliver_waiting


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("file", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="check the file and store nothing")
    add_organisation_option(parser)


@on_records
def run(options: argparse.Namespace) -> int:
    with options.file.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    with transaction.atomic():
        actor = operator_for(options)
        report = import_file(actor, options.kind, data, dry_run=options.dry_run)
        # Not even a new organisation is left behind.
        transaction.set_rollback(options.dry_run or bool(report.problems))
    for line in (*report.table.notes, *report.warnings, *report.problems):
        say(line)
    if report.problems:
        say(_("Nothing was imported. Errors: %(count)s.") % {"count": len(report.problems)})
        return 1
    print(report.summary)
    if options.dry_run:
        say(_("This was a dry run: nothing was stored."))
    else:
        # Urgent anchors alert at once, even where no worker is running.
        deliver_waiting(actor.organisation)
    return 0
