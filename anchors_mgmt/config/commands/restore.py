import argparse
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.backup.restoring import restore_backup
from anchors_mgmt.config.commands.backup import extent
from anchors_mgmt.config.commands.records import migrating_alone, on_the_store_as_it_is, say
from inspections.assessment.sweep import reassess_outdated


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="written by karte backup")


@on_the_store_as_it_is
def run(options: argparse.Namespace) -> None:
    with migrating_alone():
        say(_("Checking and restoring the backup…"))
        manifest = restore_backup(options.file)
        reassess_outdated()
    taken = f"{timezone.localtime(manifest.created_at):%Y-%m-%d %H:%M}"
    message = _("Restored %(rows)s rows and %(files)s files as they were at %(time)s")
    print(message % (extent(manifest) | {"time": taken}))
