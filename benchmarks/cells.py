"""Hourly load cell readings, made up, on the estate's anchors: the karte, and adding an hour."""

import math
import random
from datetime import datetime, timedelta
from functools import partial

from django.db import connection, transaction
from django.db.models import Max
from django.test import override_settings
from django.utils import timezone

from anchors_mgmt.register.models import Anchor
from benchmarks import estate, pages
from benchmarks.timing import timed
from inspections.assessment.store import reassess
from inspections.models import CellDay, CellReading, LoadCell
from inspections.writes.loadcells import Reading, add_readings

_HOUR = timedelta(hours=1)
_FIRST_ANCHOR = 21


def _reading(anchor: Anchor, at: datetime, chance: random.Random) -> Reading:
    days = at.timestamp() / 86_400
    warmth = 13 - 11 * math.cos(days / 365.25 * math.tau) + 4 * math.sin(days * math.tau)
    force = 440 + 0.4 * (warmth - 13) + chance.gauss(0, 0.8)
    return Reading(anchor, at, round(force, 1), round(warmth, 1))


def build(cells: int, hours: int) -> int:
    """One cell comes through the write function; the database copies the rest from it."""
    chance, end = random.Random(1), timezone.now() - timedelta(days=30)
    anchors = list(Anchor.objects.filter(pk__gte=_FIRST_ANCHOR).order_by("pk")[:cells])
    times = (end - hour * _HOUR for hour in range(hours, 0, -1))
    add_readings(estate.operator(), [_reading(anchors[0], at, chance) for at in times])
    cell = LoadCell.objects.get()
    original = cell.pk
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        for anchor in anchors[1:]:
            cell.pk, cell.anchor = None, anchor
            cell.save()
        for model, order in ((CellReading, "at"), (CellDay, "day")):
            table = model._meta.db_table
            columns = ", ".join(f"r.{it.column}" for it in model._meta.concrete_fields[2:])
            # In the order of time, as loggers send them: one cell's rows lie far apart.
            cursor.execute(
                f"INSERT INTO {table} (cell_id, {columns.replace('r.', '')}) "
                f"SELECT c.id, {columns} FROM {table} r, {LoadCell._meta.db_table} c "
                f"WHERE c.id <> %s ORDER BY r.{order}",
                [original],
            )
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    with transaction.atomic():
        reassess(anchor.pk for anchor in anchors)
    return CellReading.objects.count()


def add_an_hour() -> tuple[float, float]:
    """A reading for every cell in one write, with its assessments."""
    at = LoadCell.objects.aggregate(last=Max("last_at"))["last"] + _HOUR
    anchors, chance = Anchor.objects.exclude(load_cells=None), random.Random(1)
    readings, actor = [_reading(anchor, at, chance) for anchor in anchors], estate.operator()
    with transaction.atomic():
        # Loads the libraries.
        reassess([_FIRST_ANCHOR + 1])
    return timed(lambda: add_readings(actor, readings))


@override_settings(ROOT_URLCONF=pages.__name__)
def karte() -> dict[str, list[tuple[float, float]]]:
    """The cell's own chart is a request that follows once it is scrolled into view."""
    clients, cell = pages.clients(), LoadCell.objects.get(anchor=_FIRST_ANCHOR)
    visits = {name: partial(clients[name].get, pages.PAGES[name]) for name in ("bare", "Karte")}
    visits["Its cell's chart"] = partial(clients["Karte"].get, f"/cells/{cell.pk}/chart/")
    assert all(visit().status_code == 200 for visit in visits.values())
    rounds = [[timed(visit) for visit in visits.values()] for _round in range(5 * pages.ROUNDS)]
    return dict(zip(visits, map(list, zip(*rounds, strict=True)), strict=True))
