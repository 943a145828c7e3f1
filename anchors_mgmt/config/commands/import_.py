import argparse
import os
from contextlib import nullcontext, suppress
from datetime import date
from pathlib import Path

from django.db import transaction
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.config.commands.records import (
    add_organisation_option,
    existing_organisation,
    on_records,
    operator_for,
    say,
)
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables import MAX_BYTES
from inspections.events.models import Event
from inspections.events.writes import import_event
from inspections.exchange.choices import MOST_RAM_AREA_CM2, Choices
from inspections.exchange.importers import AUTO
from inspections.exchange.importing import NotUnderstood
from inspections.exchange.kinds import IMPORTS, import_files, kind_name_of
from inspections.exchange.report import Report
from inspections.exchange.uploads import File
from inspections.reminders.tasks import deliver_waiting

EVENT_KINDS = {"quakes": Event.Kind.QUAKE, "rain": Event.Kind.RAIN}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "kind", choices=[AUTO, *IMPORTS, *EVENT_KINDS], help="auto takes all that the files hold"
    )
    parser.add_argument("file", type=Path, nargs="+")
    parser.add_argument("--dry-run", action="store_true", help="check the files and store nothing")
    parser.add_argument("--site", default="", help="for rows that name none, and for --channel")
    parser.add_argument("--anchor", default="", metavar="NUMBER", help="for rows that name none")
    parser.add_argument(
        "--date",
        type=_day,
        default="",
        metavar="YYYY-MM-DD",
        help="for forces, findings and rain that have none",
    )
    parser.add_argument("--ram-area", type=_area, metavar="CM2", help="for a jack's loads in MPa")
    parser.add_argument(
        "--circle", choices=("trouble", "fine"), default="", help="what ○ means under a defect"
    )
    parser.add_argument(
        "--leave-out",
        action="append",
        default=[],
        metavar="SHEET[!ROWS]",
        help="as in Sheet1!3,7-9",
    )
    pairs = {
        "--column": ("HEADER=MEANING", "text, defect, a column's key or a part; remembered"),
        "--word": ("WORD=MEANING", "none, a part, or part:state as in cap:broken; remembered"),
        "--channel": ("CHANNEL=NUMBER", "a logger's force channel and its anchor; remembered"),
        "--temperature": ("CHANNEL=OTHER", "a force channel and its temperature; remembered"),
    }
    for flag, (shape, words) in pairs.items():
        parser.add_argument(
            flag, type=_pair, action="append", default=[], metavar=shape, help=words
        )
    add_organisation_option(parser)


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text!r} has no =")
    return name.strip(), value.strip()


def _day(text: str) -> str:
    try:
        return text and date.fromisoformat(text).isoformat()
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no date like 2023-11-14") from None


def _area(text: str) -> float:
    with suppress(ValueError):
        if 1 <= float(text) <= MOST_RAM_AREA_CM2:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is no area from 1 to {MOST_RAM_AREA_CM2} cm²")


def _choices(options: argparse.Namespace) -> Choices:
    return Choices(
        site=options.site.strip(),
        channels=dict(options.channel),
        temperatures=dict(options.temperature),
        anchor=options.anchor.strip(),
        date=options.date,
        ram_area_cm2=options.ram_area,
        circle=options.circle,
        columns=dict(options.column),
        words=dict(options.word),
        left_out=options.leave_out,
    )


def _read(path: Path) -> File:
    with path.open("rb") as file:
        # A name that is not UTF-8 cannot be stored as it is.
        return File(os.fsencode(path.name).decode(errors="replace"), file.read(MAX_BYTES + 1))


def _import(actor: Actor, options: argparse.Namespace, files: list[File]) -> Report:
    try:
        return import_files(
            actor, options.kind, files, dry_run=options.dry_run, choices=_choices(options)
        )
    except NotUnderstood as refusal:
        raise Refusal(*refusal.faults, *_advice(refusal)) from None


def _advice(refusal: NotUnderstood) -> list[str]:
    if options := dict.fromkeys(question.option for question in refusal.questions):
        return [_("Answer with: %(option)s") % {"option": option} for option in options]
    if "logger" in refusal.reading:
        return [_("Map a channel with --site SITE --channel CHANNEL=NUMBER.")]
    return [
        _(
            "Say what a column is with --column HEADER=MEANING, or choose the columns on the "
            "import page. Both are remembered."
        )
    ]


def _import_events(options: argparse.Namespace, files: list[File]) -> int:
    kind = EVENT_KINDS[options.kind]
    day = date.fromisoformat(options.date) if options.date else None
    with transaction.atomic():
        actor = operator_for(options)
        outcomes = [import_event(actor, kind, file.name, file.data, day) for file in files]
        transaction.set_rollback(options.dry_run)
    for outcome in outcomes:
        print(outcome.summary)
        for exposure in outcome.in_doubt:
            print(f"  {exposure.site}: {exposure.get_doubt_display()}")
    return _finish(actor, options)


def _finish(actor: Actor, options: argparse.Namespace) -> int:
    if options.dry_run:
        say(_("This was a dry run: nothing was stored."))
    else:
        # Alerts go at once, even where no worker is running.
        deliver_waiting(actor.organisation)
    return 0


@on_records
def run(options: argparse.Namespace) -> int:
    files = [_read(path) for path in options.file]
    if options.kind in EVENT_KINDS:
        return _import_events(options, files)
    # Not even a new organisation is left behind. Without one, SQLite need not be locked so soon.
    is_new = existing_organisation(options.org) is None
    with transaction.atomic() if is_new else nullcontext():
        actor = operator_for(options)
        report = _import(actor, options, files)
        if is_new:
            transaction.set_rollback(options.dry_run or bool(report.problems))
    for line in (*report.table.notes, *report.warnings, *report.problems):
        say(line)
    if report.problems:
        say(_("Nothing was imported. Errors: %(count)s.") % {"count": len(report.problems)})
        return 1
    for line in report.site_notes:
        say(line)
    for kind, summary in report.parts.items() if len(report.parts) > 1 else ():
        say(f"{kind_name_of(kind)}: {summary}")
    print(report.summary)
    return _finish(actor, options)
