"""How long a web request waits for the database. Workers and commands wait as long as it takes.

The deadline is for each statement, so an import of many statements may take longer.
"""

import time
from collections.abc import Generator
from typing import Any

from django.db import OperationalError, connection
from django.utils.translation import gettext as _

SECONDS = 60
# The server should be the one to give up, since the connection then stays usable.
GRACE_SECONDS = 10


def set_deadline(connection: Any, **_: Any) -> None:
    """For `connection_created`. The server ends a slow statement or a long wait for a lock."""
    if connection.vendor == "postgresql":
        _give_up_on_silence(connection.connection, connection.Database.OperationalError)
        connection.connection.execute(f"SET statement_timeout = {round(SECONDS * 1000)}")


def _give_up_on_silence(link: Any, failure: type[Exception]) -> None:
    """A frozen server ends nothing, and its machine still answers keepalives."""
    wait = link.wait

    def watched(steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        # psycopg resumes this ten times a second, whether or not anything has come.
        deadline = time.monotonic() + SECONDS + GRACE_SECONDS
        try:
            wanted = next(steps)
            while (ready := (yield wanted)) or time.monotonic() < deadline:
                wanted = steps.send(ready)
        except StopIteration as finished:
            return finished.value
        link.pgconn.finish()
        raise failure("The database server does not answer.")

    link.wait = lambda steps, *more, **options: wait(watched(steps), *more, **options)


def is_late(error: BaseException | None) -> bool:
    """Whether the database was busy or away, so that the same request may pass later."""
    return isinstance(error, OperationalError) and (
        connection.vendor == "postgresql" or "is locked" in str(error)
    )


def advice() -> str:
    return _(
        "The database did not answer in time. A large import may be running. "
        "Try again in a few minutes, or tell whoever runs the server."
    )
