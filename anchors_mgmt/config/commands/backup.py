import argparse
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext as _

from anchors_mgmt.backup.archive import Manifest
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.backup.schedule import back_up_now
from anchors_mgmt.config.commands.records import is_outdated, on_the_store_as_it_is, say
from anchors_mgmt.refusal import Refusal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "replaces an earlier backup only; without it, the scheduled backup is made now"
    parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help=about)


def extent(manifest: Manifest) -> dict[str, str]:
    return {"rows": f"{manifest.rows:,}", "files": f"{len(manifest.media):,}"}


@on_the_store_as_it_is
def run(options: argparse.Namespace) -> None:
    if options.file is None:
        _as_scheduled()
        return
    say(_("Writing the backup…"))
    manifest, missing = write_backup(options.file)
    for name in missing:
        say(_("Warning: %(name)s is missing from the media folder, or damaged.") % {"name": name})
    _print_written(manifest, options.file)


def _as_scheduled() -> None:
    if not settings.KARTE_BACKUP_DIR:
        raise Refusal(_("Name a FILE, or set KARTE_BACKUP_DIR."))
    if is_outdated():
        raise Refusal(_("The database is empty or from an older release, so name a FILE."))
    say(_("Writing the backup, and restoring it on trial…"))
    taken = back_up_now()
    _print_written(taken.manifest, taken.path)
    if taken.doubt:
        raise Refusal(taken.doubt)


def _print_written(manifest: Manifest, path: Path) -> None:
    message = _("Wrote %(rows)s rows and %(files)s files to %(file)s")
    print(message % (extent(manifest) | {"file": path}))
