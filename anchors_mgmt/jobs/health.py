"""Whether the background processes are alive. Reminders depend on both."""

import logging
import threading
import time
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone

from anchors_mgmt.jobs.models import Heartbeat

logger = logging.getLogger(__name__)

# The sweep is beat, broker and worker together: both may be alive and still not meet.
WATCHED = ("worker", "beat", "sweep")


class Pulse(NamedTuple):
    name: str
    last_at: datetime | None
    is_alive: bool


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
