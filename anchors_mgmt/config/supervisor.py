"""Keeps a few Python programs running until it is told to stop."""

import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

# So that a program that cannot run, while its broker is away, does not spin.
SECONDS_BETWEEN_STARTS = 3
STOPPING_SECONDS = 8


class Supervisor:
    def __init__(self, programs: Mapping[str, list[str]], shared_files: Sequence[int]) -> None:
        self._programs, self._shared_files = programs, shared_files
        self._running: dict[str, tuple[subprocess.Popen[bytes], float]] = {}
        self._is_stopping = False
        self.has_failed = False

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._stop_soon)
        for name in self._programs:
            self._start(name)
        return self

    def __exit__(self, *_: Any) -> None:
        processes = [process for process, _started in self._running.values()]
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + STOPPING_SECONDS
        for process in processes:
            try:
                process.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                # An unfinished job is still in the database, and runs again at the next start.
                process.kill()
                process.wait()

    def wait_until(self, is_ready: Callable[[], bool]) -> bool:
        """False if it was told to stop first, or a program could not even start."""
        while not (self._is_stopping or self.has_failed):
            if is_ready():
                return True
            self.has_failed = bool(self._ended())
            time.sleep(0.1)
        return False

    def keep_running(self, chore: Callable[[], None] | None = None, seconds: float = 60) -> None:
        """Also does `chore`, every so many seconds."""
        done_at = time.monotonic()
        while not self._is_stopping:
            if chore and time.monotonic() - done_at > seconds:
                chore()
                done_at = time.monotonic()
            for name in self._ended():
                self._start(name)
            time.sleep(0.1)

    def _stop_soon(self, *_: Any) -> None:
        self._is_stopping = True

    def _start(self, name: str) -> None:
        process = subprocess.Popen(
            [sys.executable, "-m", *self._programs[name]],
            stdin=subprocess.DEVNULL,
            stdout=sys.stderr,
            pass_fds=self._shared_files if name == "web" else (),
        )
        self._running[name] = process, time.monotonic()

    def _ended(self) -> list[str]:
        ended = []
        for name, (process, started) in self._running.items():
            is_due = time.monotonic() - started > SECONDS_BETWEEN_STARTS
            if is_due and process.poll() is not None and not self._is_stopping:
                print(f"karte: {name} ended with status {process.returncode}", file=sys.stderr)
                ended.append(name)
        return ended
