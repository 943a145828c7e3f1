"""A backup a day into KARTE_BACKUP_DIR, each restored on trial before older ones are deleted."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from celery import shared_task
from django.conf import settings
from django.core.files import locks
from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.models import Member
from anchors_mgmt.backup import rotation
from anchors_mgmt.backup.archive import Manifest
from anchors_mgmt.backup.rehearsal import rehearse_restore
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.jobs.health import note_failure, note_success
from anchors_mgmt.jobs.models import ServiceStatus
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site

HOUR = 2
PAUSE_AFTER_FAILURE = timedelta(hours=1)


class Taken(NamedTuple):
    path: Path
    manifest: Manifest
    # Why it is no whole copy, or nothing.
    doubt: str


class AlreadyRunning(Refusal):
    pass


@shared_task(name="backup.sweep")
def back_up_if_due() -> None:
    """At the first sweep after HOUR, so a computer that is off at night catches up."""
    if settings.KARTE_BACKUP_DIR and _has_records() and _claim(timezone.now()):
        # Whoever reads the cause under System health may speak either; the log is in English.
        with translation.override("en"), suppress(Refusal, OSError):
            back_up_now()


def _has_records() -> bool:
    """An empty store may be about to be restored from that very folder."""
    return Member.objects.exists() or Site.objects.exists()


def _claim(now: datetime) -> bool:
    """Through the database, so that a folder that hangs holds one worker and not all."""
    due_since = timezone.localtime(now - timedelta(hours=HOUR))
    due_since = due_since.replace(hour=HOUR, minute=0, second=0, microsecond=0)
    ServiceStatus.objects.get_or_create(name="backup")
    due = ServiceStatus.objects.filter(name="backup").exclude(succeeded_at__gte=due_since)
    due = due.filter(Q(tried_at=None) | Q(tried_at__lte=now - PAUSE_AFTER_FAILURE))
    return bool(due.update(tried_at=now))


def back_up_now() -> Taken:
    try:
        with _work_folder() as work:
            return _back_up(work)
    except AlreadyRunning:
        raise
    except Exception as error:
        note_failure("backup", error)
        raise


@contextmanager
def _work_folder() -> Iterator[Path]:
    """Emptied first, of what a run that was killed has left."""
    folder = Path(settings.KARTE_BACKUP_DIR).expanduser().resolve()
    # Never created: it may be a drive that is not connected.
    if not folder.is_dir():
        raise Refusal(_("KARTE_BACKUP_DIR: there is no folder %(folder)s.") % {"folder": folder})
    work = folder / ".unfinished"
    with (folder / ".lock").open("w") as lock:
        if not locks.lock(lock, locks.LOCK_EX | locks.LOCK_NB):
            raise AlreadyRunning(_("A backup into that folder is running already."))
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir(mode=0o700)
        try:
            yield work
        finally:
            shutil.rmtree(work, ignore_errors=True)


def _back_up(work: Path) -> Taken:
    draft, folder = work / "draft.karte", work.parent
    manifest, missing = write_backup(draft)
    doubt = rehearse_restore(draft, work / "media")
    if missing and not doubt:
        message = _("Files that records name are lost or damaged (%(count)s): %(names)s")
        doubt = message % {"count": len(missing), "names": ", ".join(missing[:5])}
    name = rotation.file_name(timezone.localtime(manifest.created_at), bool(doubt))
    path = draft.replace(folder / name)
    note_success("backup")
    if doubt:
        note_failure("rehearsal", doubt)
    else:
        note_success("rehearsal")
    names = [other.name for other in folder.iterdir()]
    for old in rotation.expired(names, settings.KARTE_BACKUP_DAYS, settings.KARTE_BACKUP_MONTHS):
        # With a clock that was set back, the new one would look the oldest.
        if old != name:
            (folder / old).unlink()
    return Taken(path, manifest, doubt)
