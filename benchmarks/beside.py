"""Writes beside imports on PostgreSQL: whether they wait, and whether anything is lost or stale."""

import random
import threading
import time
import traceback
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import date, timedelta
from itertools import count
from typing import Any

from django.db import connection, connections

from anchors_mgmt.accounts.actor import writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.makes import save_spec
from anchors_mgmt.register.writes.sites import save_site
from benchmarks.imports import ledger
from inspections.assessment.store import reassess
from inspections.assessment.sweep import mark_outdated, reassess_sites
from inspections.exchange.models import ImportedFile
from inspections.exchange.taking_back import take_back_import
from inspections.models import Assessment, ForceTest, SiteStatus
from tests.estate import Estate

SITES, ANCHORS, WRITERS = 5, 6, 6
_FIRST_DAY = date(2011, 1, 1)
_BLOCKED = "SELECT cardinality(pg_blocking_pids(%s))"


def waits(rows: int) -> dict[str, float]:
    """An inspection after another, while a ledger of new sites and then their findings go in."""
    estate, text = Estate("Made-up roads"), ledger(rows, "Slope ")
    anchor, names = estate.anchor(), [line.split(",")[:2] for line in text.split("\n")[1:]]
    found = [f"{site},{number},2024-06-01,none" for site, number in names]
    own, waited, times = connection.connection.info.backend_pid, set[int](), list[float]()

    def imports() -> None:
        assert estate.import_text("anchors", text).created == rows
        findings = "\n".join(["site,number,inspected_on,finding", *found])
        assert estate.import_text("findings", findings).created == rows

    def watch() -> None:
        with connection.cursor() as cursor:
            while not importing.done():
                cursor.execute(_BLOCKED, [own])
                waited.update([len(times)] * cursor.fetchone()[0])
                time.sleep(0.02)

    started = time.perf_counter()
    with ThreadPoolExecutor() as others:
        importing = others.submit(_on_its_own, imports)
        watching = others.submit(_on_its_own, watch)
        while not importing.done():
            began = time.perf_counter()
            estate.inspect(anchor, _FIRST_DAY + timedelta(len(times)), "none")
            times.append(time.perf_counter() - began)
            time.sleep(0.5)
    importing.result(), watching.result()
    seconds = time.perf_counter() - started
    return {"writes": len(times), "waits": len(waited), "longest": max(times), "s": seconds}


def _on_its_own(work: Callable[..., Any], *arguments: Any) -> Any:
    with closing(connections["default"]):
        return work(*arguments)


class _Office:
    """Few sites and anchors, so that writes meet often. Each force has a day of its own."""

    def __init__(self) -> None:
        self.estate = estate = Estate("Made-up roads")
        self.spec = save_spec(estate.actor, {"name": "Own", "ultimate_kn": 732, "yield_kn": 624})
        for site in range(SITES):
            for number in range(ANCHORS):
                place = {"row": number % 2 + 1, "column": number // 2 + 1}
                estate.anchor(str(number), estate.site(f"S{site}"), spec="Own", **place)
        self.anchors = list(Anchor.objects.select_related("site"))
        self._days, self.kept_days, self._imports = count(), set[date](), dict[Any, set[date]]()

    def _day(self) -> date:
        return _FIRST_DAY + timedelta(next(self._days))

    def inspect(self, chance: random.Random) -> None:
        day, found = self._day(), chance.choice(("none",) * 8 + ("plate:rust", "anchor:ejected"))
        self.estate.inspect(chance.choice(self.anchors), day, found, force=chance.gauss(450, 60))
        self.kept_days.add(day)

    def import_forces(self, chance: random.Random) -> None:
        rows = {self._day(): anchor for anchor in chance.sample(self.anchors, chance.randint(1, 3))}
        lines = (
            f"{anchor.site.name},{anchor.number},{day},{chance.gauss(450, 60):.1f}"
            for day, anchor in rows.items()
        )
        text = "\n".join(["site,number,tested_on,liftoff_force_kn", *lines])
        is_dry = chance.random() < 0.2
        report = self.estate.import_text("liftoffs", text, dry_run=is_dry)
        assert report.created == len(rows), report.problems
        if not is_dry:
            self.kept_days.update(rows)
            self._imports[report.imported_id] = set(rows)

    def import_ledger(self, chance: random.Random) -> None:
        """It changes an anchor, names a site that may be new, and sometimes defines a spec."""
        anchor = chance.choice(self.anchors)
        lines = [
            "site,number,design_force_kn,spec,ultimate_kn,yield_kn",
            f"{anchor.site.name},{anchor.number},{chance.randrange(300, 500)},,,",
            f"New {next(self._days) // 40},1,400,Make {chance.randrange(5)},732,624",
        ]
        assert self.estate.import_text("anchors", "\n".join(lines)).problems == []

    def take_back(self, _chance: random.Random) -> None:
        with suppress(KeyError, Refusal):
            pk, days = self._imports.popitem()
            take_back_import(self.estate.actor, ImportedFile(pk=pk), "Wrong file")
            self.kept_days.difference_update(days)

    def change_spec(self, chance: random.Random) -> None:
        save_spec(self.estate.actor, {"yield_kn": chance.randrange(590, 640)}, self.spec)

    def change_site(self, chance: random.Random) -> None:
        values = {"interval_years": chance.randint(1, 5), "code": f"C{next(self._days)}"}
        save_site(self.estate.actor, values, chance.choice(self.anchors).site)

    def sweep(self, chance: random.Random) -> None:
        site_id = chance.choice(self.anchors).site_id
        mark_outdated(SiteStatus.objects.filter(site=site_id))
        reassess_sites(self.estate.organisation.pk, [site_id])


def stress(seconds: float) -> dict[str, int]:
    """In short rounds, since a later write to an anchor would mend a stale assessment unseen."""
    office, tally, counting = _Office(), Counter[str](), threading.Lock()
    works = [office.inspect] * 5 + [office.import_forces] * 4 + [office.import_ledger] * 2
    works += [office.take_back, office.change_spec, office.change_site, office.sweep]

    def write(seed: int) -> None:
        chance, outcome = random.Random(seed), "writes"
        try:
            chance.choice(works)(chance)
        except Exception:
            traceback.print_exc()
            outcome = "errors"
        with counting:
            tally[outcome] += 1

    seeds, deadline = count(), time.monotonic() + seconds
    with ThreadPoolExecutor(WRITERS) as writers:
        while time.monotonic() < deadline:
            list(writers.map(write, [next(seeds) for _write in range(2 * WRITERS)]))
            tally["stale"] += _stale_assessments(office.estate)
    days = ForceTest.objects.values_list("inspection__inspected_on", flat=True)
    tally["lost"] = len(office.kept_days ^ set(days))
    return {key: tally[key] for key in ("writes", "errors", "lost", "stale")}


def _stale_assessments(estate: Estate) -> int:
    """How many anchors and sites come out otherwise when all are assessed afresh."""

    def stored() -> list[dict[str, Any]]:
        rows = (
            row
            for model in (Assessment, SiteStatus)
            for row in model.objects.order_by("pk").values()
        )
        return [row | {"assessed_at": None, "rules_version": None} for row in rows]

    with writing(estate.actor, Role.OWNER):
        before = stored()
        reassess(*(model.objects.values_list("pk", flat=True) for model in (Anchor, Site)))
        return sum(one != other for one, other in zip(before, stored(), strict=True))
