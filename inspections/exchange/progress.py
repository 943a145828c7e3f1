"""How far a job has come. An import is one transaction, which on SQLite also holds the only
write lock, so this goes through a small file and not through the database."""

import json
import threading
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
    "planning": _("Working out the plan"),
}
SECONDS_BETWEEN = 0.4


def tell_nobody(stage: str, done: int, total: int) -> None:
    """For callers that show no progress."""


@contextmanager
def telling(job_id: int) -> Iterator[Tell]:
    """A thread writes it, since the work may hold a lock and must not wait for the storage."""
    latest: list[Any] = []
    ended = threading.Event()

    def tell(stage: str, done: int, total: int) -> None:
        latest[:] = stage, done, total

    def keep_writing() -> None:
        name, written = _name(job_id), list[Any]()
        while not ended.wait(SECONDS_BETWEEN):
            if latest != written:
                written = list(latest)
                _write(name, json.dumps(written).encode())
        with suppress(OSError):
            default_storage.delete(name)

    writer = threading.Thread(target=keep_writing, daemon=True)
    writer.start()
    try:
        yield tell
    finally:
        ended.set()
        writer.join()


def _write(name: str, content: bytes) -> None:
    with suppress(OSError):
        # A bucket replaces a file, but a folder would choose another name.
        if default_storage.get_available_name(name) != name:
            default_storage.delete(name)
        default_storage.save(name, ContentFile(content))


def progress_of(job_id: int) -> dict[str, Any] | None:
    """None before the first word, and in the moment that the file is being rewritten."""
    with suppress(OSError, ValueError), default_storage.open(_name(job_id)) as file:
        stage, done, total = json.load(file)
        return {"stage": STAGES[stage], "done": done, "total": total}
    return None


def _name(job_id: int) -> str:
    return f"progress/{job_id}"
