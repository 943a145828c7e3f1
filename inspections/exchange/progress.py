"""How far a job has come. An import is one transaction, which on SQLite also holds the only
write lock, so this goes through a small file and not through the database."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.translation import gettext_lazy as _

Tell = Callable[[str, int, int], None]  # takes the stage, how much is done and how much there is

STAGES = {
    "reading": _("Reading the rows"),
    "checking": _("Checking the records"),
    "storing": _("Updating the records"),
    "writing": _("Writing the rows"),
}
SECONDS_BETWEEN = 0.4


def tell_nobody(stage: str, done: int, total: int) -> None:
    """For callers that show no progress."""


@contextmanager
def telling(job_id: int) -> Iterator[Tell]:
    name, last_stage, last_time = _name(job_id), "", 0.0

    def tell(stage: str, done: int, total: int) -> None:
        nonlocal last_stage, last_time
        if stage != last_stage or time.monotonic() - last_time >= SECONDS_BETWEEN:
            last_stage, last_time = stage, time.monotonic()
            with default_storage.open(name, "wb") as file:
                file.write(json.dumps([stage, done, total]).encode())

    if not default_storage.exists(name):
        default_storage.save(name, ContentFile(b""))
    try:
        yield tell
    finally:
        default_storage.delete(name)


def progress_of(job_id: int) -> dict[str, Any] | None:
    """None before the first word, and in the moment that the file is being rewritten."""
    with suppress(OSError, ValueError), default_storage.open(_name(job_id)) as file:
        stage, done, total = json.load(file)
        return {"stage": STAGES[stage], "done": done, "total": total}
    return None


def _name(job_id: int) -> str:
    return f"progress/{job_id}"
