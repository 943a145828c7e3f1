import argparse
import os
from pathlib import Path

from django.db import transaction
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.config.commands.records import (
    add_organisation_option,
    on_records,
    operator_for,
    say,
)
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables import MAX_BYTES
from inspections.exchange.choices import Choices
from inspections.exchange.importing import NotUnderstood
from inspections.exchange.kinds import IMPORTS, import_file
from inspections.exchange.report import Report
from inspections.reminders.tasks import deliver_waiting


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=IMPORTS)
    parser.add_argument("file", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="check the file and store nothing")
    parser.add_argument("--site", default="", help="for rows that name none, and for --channel")
    pairs = {
        "--channel": ("CHANNEL=NUMBER", "a logger's force channel and its anchor; remembered"),
        "--temperature": ("CHANNEL=OTHER", "a force channel and its temperature; remembered"),
    }
    for flag, (shape, words) in pairs.items():
        parser.add_argument(
            flag, type=_pair, action="append", default=[], metavar=shape, help=words
        )
    add_organisation_option(parser)


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text!r} has no =")
    return name.strip(), value.strip()


def _import(actor: Actor, options: argparse.Namespace, data: bytes) -> Report:
    choices = Choices(None, options.site.strip(), dict(options.channel), dict(options.temperature))
    # A name that is not UTF-8 cannot be stored as it is.
    name = os.fsencode(options.file.name).decode(errors="replace")
    try:
        return import_file(
            actor, options.kind, data, dry_run=options.dry_run, name=name, choices=choices
        )
    except NotUnderstood as refusal:
        if "logger" in refusal.reading:
            advice = _("Map a channel with --site SITE --channel CHANNEL=NUMBER.")
        else:
            advice = _("The columns can be chosen on the import page, which remembers them.")
        raise Refusal(*refusal.faults, advice) from None


@on_records
def run(options: argparse.Namespace) -> int:
    with options.file.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    with transaction.atomic():
        actor = operator_for(options)
        report = _import(actor, options, data)
        # Not even a new organisation is left behind.
        transaction.set_rollback(options.dry_run or bool(report.problems))
    for line in (*report.table.notes, *report.warnings, *report.problems):
        say(line)
    if report.problems:
        say(_("Nothing was imported. Errors: %(count)s.") % {"count": len(report.problems)})
        return 1
    for line in report.site_notes:
        say(line)
    print(report.summary)
    if options.dry_run:
        say(_("This was a dry run: nothing was stored."))
    else:
        # Urgent anchors alert at once, even where no worker is running.
        deliver_waiting(actor.organisation)
    return 0
