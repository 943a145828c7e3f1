"""A seeded, made-up estate of 300-anchor sites with three inspections each."""

import random
import subprocess
import sys
import time
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import connection, transaction
from django.db.models import Max, Model

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.accounts.writes import create_organisation, save_member, set_password
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import create_grid
from anchors_mgmt.register.writes.sites import save_site
from benchmarks.timing import timed
from inspections.assessment.sweep import hand_out, mark_outdated, outdated_sites, reassess_outdated
from inspections.models import Assessment, Finding, ForceTest, Inspection, SiteStatus
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import open_inspection
from tests.estate import USUAL_ANCHOR
from tests.processes import PASSWORD

ORIGINAL_SITES = 5
_TROUBLE = (("plate", "rust", 0.06), ("grease", "black", 0.01), ("anchor_head", "cracked", 0.002))


def operator() -> Actor:
    return Actor.operator(Organisation.objects.first() or create_organisation("Made-up roads"))


def inspected_site(
    name: str, anchors: int, chance: random.Random, years: Sequence[int] = (2013, 2018, 2023)
) -> Site:
    """With more inspections each finds less, so that about as many anchors end up in trouble."""
    actor = operator()
    site = save_site(actor, {"name": name})
    values = USUAL_ANCHOR | {"inclination_deg": 30, "slip_angle_deg": 20}
    values["installed_on"] = date(years[0] - 3, 3, 18)
    grid = create_grid(actor, site, range(1, 11), range(1, anchors // 10 + 1), "", values).anchors
    entries = []
    for year in years:
        inspection = open_inspection(actor, site, {"inspected_on": date(year, 6, 1)}, "submitted")
        for index, anchor in enumerate(grid):
            found = [
                {"part": part, "state": state}
                for part, state, share in _TROUBLE
                if chance.random() < share * 3 / len(years)
            ]
            tests = (
                [{"liftoff_force_kn": round(chance.gauss(450, 25), 1)}] if index % 20 == 0 else []
            )
            entries.append(Entry(inspection, anchor, found or [{"state": "none"}], tests))
    save_entries(actor, entries)
    return site


def build(anchors: int, per_site: int = 300) -> None:
    """A few sites come through the write functions; the database copies the rest from them."""
    chance = random.Random(1)
    for index in range(ORIGINAL_SITES):
        inspected_site(f"Slope {index}", per_site, chance)
    models = (Site, SiteStatus, Anchor, Assessment, Inspection, Finding, ForceTest)
    last = {model: model.objects.aggregate(last=Max("pk"))["last"] for model in models}
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        for model in models:
            cursor.execute(_copying(model, last), [round(anchors / per_site / ORIGINAL_SITES) - 1])
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def _copying(model: type[Model], last: dict[Any, int]) -> str:
    def copied(field: Any) -> str:
        column, owner = f'"{field.column}"', field.related_model or (field.primary_key and model)
        if owner in last:
            return f"{column} + copy * {last[owner]}"
        is_name = model is Site and field.name in ("name", "name_key", "sort_key")
        return f"{column} || '-' || copy" if is_name else column

    fields, table = model._meta.concrete_fields, model._meta.db_table
    columns = ", ".join(f'"{each.column}"' for each in fields)
    values = ", ".join(map(copied, fields))
    copies = f"SELECT {values} FROM generate_series(1, %s) copy, {table} ORDER BY 1"
    return f"INSERT INTO {table} ({columns}) {copies}"


def reassess_cpu_seconds() -> float:
    mark_outdated(SiteStatus.objects.all())
    return timed(reassess_outdated)[1] / 1000


def reassess_seconds(workers: int) -> float:
    command = [
        sys.executable,
        "-m",
        "celery",
        "--quiet",
        "--app",
        "anchors_mgmt.config.celery",
        "worker",
    ]
    with subprocess.Popen(
        [*command, f"--concurrency={workers}"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as worker:
        try:
            # The first round only shows that the worker is up.
            _reassess(SiteStatus.objects.filter(site__lte=ORIGINAL_SITES))
            return _reassess(SiteStatus.objects.all())
        finally:
            worker.terminate()


def _reassess(statuses: Any) -> float:
    started = time.perf_counter()
    mark_outdated(statuses)
    hand_out()
    while outdated_sites().exists():
        assert time.perf_counter() - started < 3600
        time.sleep(0.1)
    return time.perf_counter() - started


def build_for_crowd(users: int) -> list[dict[str, Any]]:
    """Everyone records in one draft, each on anchors of their own."""
    actor, site = operator(), inspected_site("Slope", 300, random.Random(1))
    draft = open_inspection(actor, site, {"inspected_on": date(2024, 6, 1)})
    anchors, people = list(site.anchors.values_list("pk", flat=True)), []
    for index in range(users):
        member = save_member(actor, {"email": f"{index}@roads.example", "role": "owner"})
        set_password(actor, member, PASSWORD)
        people.append(
            {
                "email": member.email,
                "site": site.pk,
                "draft": draft.pk,
                "anchors": anchors[index::users],
            }
        )
    return people


def notes_in_history() -> list[str]:
    changes = operator().organisation.change_set.filter(
        route="page", model="inspections.inspection"
    )
    return [finding["note"] for change in changes for finding in change.after["findings"]]
