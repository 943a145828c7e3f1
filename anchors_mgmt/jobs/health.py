"""Whether the background processes are alive, and whether what they depend on works."""

import logging
import threading
import time
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.jobs.models import Heartbeat, ServiceStatus

logger = logging.getLogger(__name__)

# The sweep is beat, broker and worker together: both may be alive and still not meet.
WATCHED = ("worker", "beat", "sweep")
SERVICES = {"mail": _("Mail server"), "storage": _("Storage for photos and files")}
BACKUPS = {"backup": _("Scheduled backup"), "rehearsal": _("Trial restore of the backup")}
# One is due every day.
BACKUP_LATE_AFTER = timedelta(hours=36)


class Pulse(NamedTuple):
    name: str
    last_at: datetime | None
    is_alive: bool


class Service(NamedTuple):
    name: str
    label: StrOrPromise
    # "ok", "failing", or for a backup "late".
    state: str
    status: ServiceStatus


def note_alive(name: str) -> None:
    try:
        Heartbeat.objects.update_or_create(name=name, defaults={"at": timezone.now()})
    except DatabaseError as error:
        logger.warning("The %s's heartbeat was not stored: %s", name, error)


def keep_noting(name: str) -> None:
    def note_for_ever() -> None:
        while True:
            note_alive(name)
            connection.close()
            time.sleep(settings.KARTE_SWEEP_SECONDS)

    threading.Thread(target=note_for_ever, daemon=True).start()


def pulses() -> list[Pulse]:
    seen = dict(Heartbeat.objects.values_list("name", "at"))
    since = timezone.now() - timedelta(seconds=5 * settings.KARTE_SWEEP_SECONDS)
    return [Pulse(name, seen.get(name), name in seen and seen[name] > since) for name in WATCHED]


def note_success(name: str) -> None:
    now = timezone.now()
    ServiceStatus.objects.update_or_create(
        {"tried_at": now, "succeeded_at": now, "failure": ""}, name=name
    )


def note_failure(name: str, cause: object) -> None:
    logger.error("The %s failed: %s", name, cause)
    ServiceStatus.objects.update_or_create(
        {"tried_at": timezone.now(), "failure": str(cause)[:1000]}, name=name
    )


def check_storage() -> None:
    """By listing, since a bucket that does not exist would answer "no such file" too."""
    try:
        default_storage.listdir("")
    except OSError as error:
        note_failure("storage", error)
    else:
        note_success("storage")


def services() -> list[Service]:
    stored, found = ServiceStatus.objects.in_bulk(), []
    for name, label in (SERVICES | BACKUPS if settings.KARTE_BACKUP_DIR else SERVICES).items():
        status = stored.get(name) or ServiceStatus(name)
        last = status.succeeded_at
        is_late = name in BACKUPS and (not last or timezone.now() - last > BACKUP_LATE_AFTER)
        state = "failing" if status.failure else "late" if is_late else "ok"
        found.append(Service(name, label, state, status))
    return found
