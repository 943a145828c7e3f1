import argparse
from functools import wraps
from pathlib import Path

from django.db import DatabaseError
from django.utils import translation
from django.utils.translation import gettext as _

from anchors_mgmt.backup.archive import Manifest
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.config.commands.records import Run, say
from anchors_mgmt.config.language import terminal_language
from anchors_mgmt.refusal import Refusal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="replaces an earlier backup only")


def on_the_store_as_it_is(run: Run) -> Run:
    """Unlike `on_records` it migrates nothing: a backup is what one takes before an upgrade."""

    @wraps(run)
    def guarded(options: argparse.Namespace) -> int | None:
        with translation.override(terminal_language()):
            try:
                return run(options)
            except DatabaseError as error:
                say(_("The database cannot be used: %(error)s") % {"error": error})
            except Refusal as refusal:
                say(refusal)
        return 1

    return guarded


def extent(manifest: Manifest) -> dict[str, str]:
    return {"rows": f"{manifest.rows:,}", "files": f"{len(manifest.media):,}"}


@on_the_store_as_it_is
def run(options: argparse.Namespace) -> None:
    say(_("Writing the backup…"))
    manifest, missing = write_backup(options.file)
    for name in missing:
        say(_("Warning: %(name)s is missing from the media folder.") % {"name": name})
    message = _("Wrote %(rows)s rows and %(files)s files to %(file)s")
    print(message % (extent(manifest) | {"file": options.file}))
