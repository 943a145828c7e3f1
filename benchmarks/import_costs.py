"""Findings and readings on SQLite, against a bare `executemany` of the same CSV."""

import csv
import random
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from django.db import connection

from anchors_mgmt.register.models import Anchor
from benchmarks.estate import operator
from benchmarks.imports import ledger
from inspections.exchange.kinds import import_file
from inspections.models import CellReading, Finding

CELLS = 20
PROBE_SECONDS = 0.01
_FOUND = (",none",) * 93 + ("plate,rust",) * 6 + ("cap,broken",)


def measure(rows: int) -> dict[str, Any]:
    """CPU seconds, which leave out other work on the machine, and the lock's share of time."""
    text, actor = ledger(rows, "Slope "), operator()
    import_file(actor, "anchors", text.encode())
    names = [",".join(line.split(",")[:2]) for line in text.split("\n")[1:]]
    files = {"findings": findings(names), "loadcells": readings(names[:CELLS], rows * 4)}
    measured = {}
    for kind, lines in files.items():
        work = partial(import_file, actor, kind, "\n".join(lines).encode())
        checked, stored = _watched(partial(work, dry_run=True)), _watched(work)
        assert stored.pop("report").created == len(lines) - 1
        bare = min(_bare_seconds(kind, lines) for _turn in range(3))
        measured[kind] = stored | {"bare": bare, "check": checked["locked"], "rows": len(lines) - 1}
    return measured


def findings(names: list[str]) -> list[str]:
    chance = random.Random(1)
    rows = (f"{name},2024-06-01,{chance.choice(_FOUND)}" for name in names)
    return ["site,number,inspected_on,part,finding", *rows]


def readings(names: list[str], count: int) -> list[str]:
    chance, start = random.Random(1), datetime(2017, 1, 1, tzinfo=UTC)
    rows = (
        f"{name},{start + timedelta(hours=hour):%Y-%m-%d %H:%M},{chance.gauss(450, 2):.1f}"
        for hour in range(count // len(names))
        for name in names
    )
    return ["site,number,measured_at,force_kn", *rows]


def _connected(timeout: float = 60) -> sqlite3.Connection:
    return sqlite3.connect(connection.settings_dict["NAME"], timeout, isolation_level=None)


def _watched(work: Callable[[], Any]) -> dict[str, Any]:
    """Another connection asks for the write lock all the while, as signing in does."""
    ended, waits = threading.Event(), list[float]()

    def probe() -> None:
        with closing(_connected()) as other, closing(_connected(0)) as impatient:
            while not ended.wait(PROBE_SECONDS):
                try:
                    impatient.executescript("BEGIN IMMEDIATE; ROLLBACK")
                except sqlite3.OperationalError:
                    asked = time.perf_counter()
                    other.executescript("BEGIN IMMEDIATE; ROLLBACK")
                    waits.append(time.perf_counter() - asked)

    prober = threading.Thread(target=probe, daemon=True)
    prober.start()
    started, cpu = time.perf_counter(), time.thread_time()
    report = work()
    seconds, cpu = time.perf_counter() - started, time.thread_time() - cpu
    ended.set()
    prober.join()
    longest = max(waits, default=0)
    return {"report": report, "cpu": cpu, "locked": sum(waits) / seconds, "longest": longest}


def _bare_seconds(kind: str, lines: list[str]) -> float:
    """Into the product's own table, emptied, with no check, history or assessment."""
    model, rows = (Finding, _findings) if kind == "findings" else (CellReading, _readings)
    anchors = Anchor.objects.values_list("site__name", "number", "pk")
    ids = {(site, number): pk for site, number, pk in anchors}
    with closing(_connected()) as store, closing(sqlite3.connect("")) as bare:
        listing = "SELECT sql FROM sqlite_master WHERE tbl_name = ? AND sql IS NOT NULL"
        for (statement,) in store.execute(listing, [model._meta.db_table]):
            bare.execute(statement)
        started = time.thread_time()
        columns, *values = rows(csv.reader(lines[1:]), ids)
        marks = ", ".join("?" * len(columns))
        bare.executemany(f"INSERT INTO {model._meta.db_table} {columns} VALUES ({marks})", values)
        bare.commit()
        return time.thread_time() - started


def _findings(rows: Any, ids: dict[Any, int]) -> Iterator[tuple[Any, ...]]:
    yield "inspection_id", "anchor_id", "part", "state", "note"
    for site, number, _day, part, state in rows:
        yield ids[site, number] // 300, ids[site, number], part, state, ""


def _readings(rows: Any, ids: dict[Any, int]) -> Iterator[tuple[Any, ...]]:
    yield "cell_id", "at", "force_kn"
    for site, number, at, force_kn in rows:
        yield (
            ids[site, number],
            str(datetime.fromisoformat(at) - timedelta(hours=9)),
            float(force_kn),
        )
