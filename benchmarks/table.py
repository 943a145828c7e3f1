"""The targets. Each measurement runs in a process of its own, so that its memory is its own."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.crowd import lost_or_doubled, run_crowd
from tests.processes import Installation

ROOT = Path(__file__).parent.parent
TURNS = 5
# Nearly six years of hourly readings.
CELL_HOURS = 50_000
ESTATE = 100_000


class Line(NamedTuple):
    work: str
    measured: str
    ratio: float | None
    target: str
    is_met: bool


class Bench:
    def __init__(self, stack: ExitStack, folder: Path, scale: float, readings: int = 0) -> None:
        self.readings = readings or round(10_000_000 * scale)
        self.stack, self.folder, self.scale = stack, folder, scale
        self.small, self.large = round(ESTATE * scale), round(10 * ESTATE * scale)
        self.estate = cache(self._estate)
        self.import_store = cache(lambda on_sqlite: self.store(f"import-{on_sqlite}", on_sqlite))
        self.imported = cache(self._imported)

    def store(self, name: str, on_sqlite: bool = False) -> Installation:
        store = self.stack.enter_context(Installation(self.folder / name))
        if on_sqlite:
            store.env = {
                k: v for k, v in store.env.items() if k not in ("DATABASE_URL", "CELERY_BROKER_URL")
            }
        store.run("migrate", "-v", "0")
        return store

    def _estate(self, anchors: int) -> Installation:
        store = self.store(f"estate-{anchors}")
        inside(store, "estate.build", anchors)
        return store

    def _imported(self, on_sqlite: bool) -> dict[str, float]:
        return inside(self.import_store(on_sqlite), "imports.ours", self.small)


def inside(store: Installation, function: str, *arguments: Any) -> Any:
    command = [sys.executable, "-m", "benchmarks.inside", function, json.dumps(arguments)]
    done = subprocess.run(command, env=store.env, cwd=ROOT, check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout)


def at_most(work: str, measured: str, ratio: float, limit: float, of: str) -> Line:
    return Line(work, measured, ratio, f"≤ {limit:g} × {of}", ratio <= limit)


def pages(bench: Bench) -> Iterator[Line]:
    # Never scaled down: the bare list counts every anchor, so its time depends on their number.
    measured = _pooled([inside(bench.estate(ESTATE), "pages.measure") for _turn in range(TURNS)])
    bare = measured.pop("bare")["ms"]
    of = f"bare list ({bare:.0f} ms)"
    for name, page in measured.items():
        yield at_most(name, _cost(page), page["ms"] / bare, 10 if "API" in name else 3, of)
    slowest = max((name for name in measured if "API" not in name), key=lambda n: measured[n]["ms"])
    yield at_most("The slowest page", slowest, measured[slowest]["ms"] / bare, 2.5, of)


def growth(bench: Bench) -> Iterator[Line]:
    stores = bench.estate(bench.small), bench.estate(bench.large)
    # In turns, since a shared machine's speed drifts from minute to minute.
    turns = [[inside(store, "pages.measure") for store in stores] for _turn in range(TURNS)]
    small, large = map(_pooled, zip(*turns, strict=True))
    del small["bare"]
    for name, page in small.items():
        work, ratio = f"{name} at {bench.large:,}", large[name]["ms"] / page["ms"]
        yield at_most(work, _cost(large[name]), ratio, 2, f"at {bench.small:,}")


def _cost(page: dict[str, Any]) -> str:
    return f"{page['ms']:.0f} ms, {page['queries']} queries"


def _pooled(turns: Sequence[dict[str, Any]]) -> dict[str, Any]:
    return {
        name: page | {"ms": median(ms for turn in turns for ms in turn[name]["ms"])}
        for name, page in turns[0].items()
    }


def imports(bench: Bench) -> Iterator[Line]:
    for on_sqlite, database in ((False, "PostgreSQL"), (True, "SQLite")):
        ours = bench.imported(on_sqlite)
        theirs = inside(
            bench.store(f"theirs-{database}", on_sqlite), "imports.theirs", bench.small // 10
        )
        ratio, target = (
            ours["rows_per_s"] / theirs,
            f"≥ 10 × django-import-export ({theirs:,.0f} rows/s)",
        )
        yield Line(
            f"Ledger, {database}", f"{ours['rows_per_s']:,.0f} rows/s", ratio, target, ratio >= 10
        )
        yield at_most(
            f"Its memory, {database}", f"{ours['mb']:.0f} MB", ours["mb"] / 500, 1, "500 MB"
        )


def sqlite_imports(bench: Bench) -> Iterator[Line]:
    measured = inside(bench.store("costs", True), "import_costs.measure", bench.small // 2)
    for kind, work, limit in (("findings", "Findings", 40), ("loadcells", "Readings", 10)):
        one, work = measured[kind], f"{work} on SQLite"
        rate, of = one["rows"] / one["cpu"], f"bare executemany ({one['bare']:.2f} s)"
        yield at_most(work, f"{rate:,.0f} rows/s", one["cpu"] / one["bare"], limit, of)
        wait = f"signing in waits {one['longest']:.1f} s"
        yield at_most(f"{work}, locked", wait, one["locked"], 0.5, "the import")
        yield at_most(f"{work}, locked by a dry run", "", one["check"], 0, "the dry run")


def reassessing(bench: Bench) -> Iterator[Line]:
    ledger = bench.small / bench.imported(False)["rows_per_s"]
    whole = ledger + inside(bench.import_store(False), "imports.inspections_seconds", bench.small)
    cpu = inside(bench.estate(bench.small), "estate.reassess_cpu_seconds")
    for what, seconds in (("ledger and inspections", whole), ("ledger alone", ledger)):
        target = f"importing its {what} ({seconds:.0f} s)"
        yield at_most("Reassessing", f"{cpu:.1f} s", cpu / seconds, 1, target)
    alone = inside(bench.estate(bench.small), "estate.reassess_seconds", 1)
    shared = inside(bench.estate(bench.small), "estate.reassess_seconds", 2)
    yield Line(
        "Reassessing, two workers",
        f"{shared:.1f} s",
        shared / alone,
        "< 1 × one worker",
        shared < alone,
    )
    large = inside(bench.estate(bench.large), "estate.reassess_seconds", 2)
    yield at_most(
        f"Reassessing {bench.large:,}, two workers",
        f"{large:.0f} s",
        large / shared / 10,
        1.2,
        "linear",
    )


def reports(bench: Bench) -> Iterator[Line]:
    store, most = bench.store("reports"), max(round(3000 * bench.scale), 600)
    inside(store, "reports.build", "Small", 300, 0)
    inside(store, "reports.build", "Photographed", 300, 20)
    inside(store, "reports.build", "Large", most, most // 15)
    bare = inside(store, "reports.bare_table_seconds", 300)
    small, photographed, large = (
        inside(store, "reports.measure", name) for name in ("Small", "Photographed", "Large")
    )
    yield at_most(
        "Report of 300 anchors",
        f"{small['s']:.1f} s",
        small["s"] / bare,
        3,
        f"bare table ({bare:.1f} s)",
    )
    filed = inside(store, "reports.measure_filed", "Small")
    work = "An inspection's report of 300 anchors"
    yield at_most(work, f"{filed:.1f} s", filed / bare, 3, f"bare table ({bare:.1f} s)")
    work, slowing = (
        f"Report of {most:,} anchors, {most // 15} photos",
        large["s"] / photographed["s"] / (most / 300),
    )
    yield at_most(work, f"{large['s']:.0f} s", slowing, 1.2, "linear")
    yield at_most("Its memory", f"{large['mb']:.0f} MB", large["mb"] / 400, 1, "400 MB")


def plan(bench: Bench) -> Iterator[Line]:
    store = bench.store("plan")
    inside(store, "estate.build", bench.small, 100)
    seconds = inside(store, "long_life.measure")
    work, of = f"Long-life plan of {bench.small // 100:,} sites", seconds["reassessing"]
    target = f"reassessing them ({of:.0f} s)"
    yield at_most(work, f"{seconds['plan']:.1f} s", seconds["plan"] / of, 1, target)


def crowd(bench: Bench) -> Iterator[Line]:
    seconds = round(120 * bench.scale)
    for on_sqlite, database in ((False, "PostgreSQL"), (True, "SQLite")):
        store = bench.store(f"crowd-{database}", on_sqlite)
        people = inside(store, "estate.build_for_crowd", 20)
        tally = run_crowd(store.serve(), people, seconds)
        store.stop()
        lost = lost_or_doubled(tally.notes, inside(store, "estate.notes_in_history"))
        measured = f"{tally.requests:,} requests, {len(tally.notes):,} writes, "
        measured += f"{tally.errors} errors, {lost} lost"
        yield Line(
            f"20 users for {seconds} s, {database}",
            measured,
            None,
            "no error or loss",
            tally.errors == lost == 0,
        )


def large_site(bench: Bench) -> Iterator[Line]:
    sizes, served = (300, max(round(3000 * bench.scale), 600)), []
    stores = [bench.store(f"site-{anchors}") for anchors in sizes]
    for store, anchors in zip(stores, sizes, strict=True):
        site = inside(store, "large_site.build", anchors)
        served.append((store.serve(), site))
    small, large = inside(stores[0], "browsing.measure", served)
    for store in stores:
        store.stop()
    for name, seconds in large.items():
        work, growth = f"{name}, {sizes[1]:,} anchors", seconds / small[name] * sizes[0] / sizes[1]
        yield at_most(work, f"{seconds:.2f} s", growth, 1, f"linear from {small[name]:.2f} s")


def beside_an_import(bench: Bench) -> Iterator[Line]:
    store = bench.store("beside")
    seen = inside(store, "beside.waits", bench.small // 5)
    measured = f"{seen['writes']} writes, {seen['waits']} waited, longest {seen['longest']:.2f} s"
    work, target = "Writes to another site during an import", f"none waits ({seen['s']:.0f} s)"
    yield Line(work, measured, seen["longest"] / seen["s"], target, seen["waits"] == 0)
    seconds = round(120 * bench.scale)
    seen = inside(bench.store("stress"), "beside.stress", seconds)
    measured = "{writes} writes, {errors} errors, {lost} lost, {stale} stale".format(**seen)
    work, is_met = (
        f"Mixed writes and imports for {seconds} s",
        not any(seen[key] for key in ("errors", "lost", "stale")),
    )
    yield Line(work, measured, None, "as if assessed afresh", is_met)


def cells(bench: Bench) -> Iterator[Line]:
    """Each ratio by the clock, and by CPU time, which leaves out a busy machine's other work."""
    count = max(round(bench.readings / CELL_HOURS), 2)
    year, whole = stores = [bench.store(f"cells-{name}") for name in ("year", "whole")]
    for store, hours in ((year, 365 * 24), (whole, CELL_HOURS)):
        inside(store, "estate.build", bench.small)
        stored = inside(store, "cells.build", count, hours)
    visits = inside(whole, "cells.karte")
    turns = [[inside(store, "cells.add_an_hour") for store in stores] for _turn in range(TURNS)]
    for index, clock in enumerate(("clock", "CPU")):
        medians = {name: median(ms[index] for ms in times) for name, times in visits.items()}
        bare = medians.pop("bare")
        for name, ms in medians.items():
            work = f"{name} at {stored:,} readings, {clock}"
            yield at_most(work, f"{ms:.0f} ms", ms / bare, 5, f"bare list ({bare:.0f} ms)")
        young, old = (median(ms[index] for ms in times) for times in zip(*turns, strict=True))
        work, base = f"Adding an hour of {count} cells, {clock}", f"with a year's ({young:,.0f} ms)"
        yield at_most(work, f"{old:,.0f} ms", old / young, 2, base)


PARTS: dict[str, Callable[[Bench], Iterator[Line]]] = {
    each.__name__: each
    for each in (
        pages,
        growth,
        imports,
        sqlite_imports,
        beside_an_import,
        large_site,
        reassessing,
        reports,
        plan,
        crowd,
        cells,
    )
}
