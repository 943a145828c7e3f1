"""Calls to other servers. Each has a deadline, and none is made under a lock."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.cache import cache


class Unavailable(OSError):
    """A server did not answer in time, or cannot serve anyone now."""


@contextmanager
def calling(service: str, *errors: type[Exception]) -> Iterator[None]:
    """Raises `errors` as Unavailable, and then fails at once for a quarter of a sweep.

    Otherwise a page of fifty photos would wait out fifty deadlines, in every thread of the server.
    The memory is this process's own. After the pause, one call goes through to try again.
    """
    failed, pausing = f"{service}-failed", f"{service}-pausing"
    pause = settings.KARTE_SWEEP_SECONDS / 4
    if (cause := cache.get(failed)) and not cache.add(pausing, True, pause):
        raise Unavailable(cause)
    try:
        yield
    except errors as error:
        cause = str(error) or type(error).__name__
        cache.set(failed, cause, None)
        cache.set(pausing, True, pause)
        raise Unavailable(cause) from error
    except Exception:
        # A refusal is an answer too.
        cache.delete(failed)
        raise
    cache.delete(failed)
