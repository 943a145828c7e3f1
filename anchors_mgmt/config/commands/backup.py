import argparse
from pathlib import Path

from django.utils.translation import gettext as _

from anchors_mgmt.backup.archive import Manifest
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.config.commands.records import on_the_store_as_it_is, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="replaces an earlier backup only")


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
