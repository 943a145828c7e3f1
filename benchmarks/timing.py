"""Time by the clock, and CPU time, which leaves out a busy machine's other work."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.db import connection


def _cpu_seconds() -> float:
    """Of this process and of its PostgreSQL backend, which must be on this Linux machine."""
    if connection.vendor != "postgresql":
        return time.process_time()
    connection.ensure_connection()
    backend = Path(f"/proc/{connection.connection.info.backend_pid}/schedstat")
    return time.process_time() + int(backend.read_text().split()[0]) / 1e9


def timed(work: Callable[[], Any]) -> tuple[float, float]:
    """Milliseconds on the clock, and of CPU."""
    cpu, wall = _cpu_seconds(), time.perf_counter()
    work()
    return (time.perf_counter() - wall) * 1000, (_cpu_seconds() - cpu) * 1000
