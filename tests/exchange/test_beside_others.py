"""Others' work during an import: on SQLite it goes first, and on PostgreSQL a write waits."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial

import pytest
from django.db import connection
from django.test import Client

from anchors_mgmt.register.models import Anchor
from inspections.exchange.choices import Choices
from inspections.exchange.importers import AUTO
from inspections.exchange.importing import Import
from inspections.exchange.models import ImportedFile
from tests.estate import Estate
from tests.exchange.helpers import stored

IS_REHEARSED = connection.vendor == "sqlite"
FILE = b"site,number,tested_on,liftoff_force_kn\nCherry slope,1-1,2023-11-14,480"


@pytest.fixture
def estate(media):
    estate = Estate("North office")
    estate.anchor("1-1")
    return estate


def imported(estate, meanwhile, dry_run=False, waits=False):
    """Gives how often it was stored. Each time, another connection does the next of `meanwhile`."""
    tries, started = [], []

    def elsewhere(write):
        try:
            write()
        finally:
            connection.close()

    def tell(stage, _done, _total):
        if stage == "storing":
            for write in meanwhile[len(tries) :][:1]:
                started.append(other.submit(elsewhere, write))
                if not waits:
                    started[-1].result(timeout=60)
            tries.append(stage)

    with ThreadPoolExecutor() as other:
        report = Import(estate.actor, AUTO, None, "a.csv", Choices(), tell).run(FILE, dry_run)
    assert [each.exception() for each in started] == [None] * len(started)
    assert report.created == 1
    assert list(ImportedFile.objects.values_list("pk", flat=True)) == (
        [] if dry_run else [report.imported_id]
    )
    return len(tries)


@pytest.mark.parametrize(("dry_run", "force_kn"), [(False, 480), (True, None)])
def test_signing_in_neither_waits_for_an_import_nor_repeats_it(estate, dry_run, force_kn):
    member = estate.member("viewer")
    assert imported(estate, [lambda: Client().force_login(member)], dry_run) == 1
    assert stored(estate, "anchors", "liftoff_force_kn") == [(force_kn,)]


@pytest.mark.parametrize("writes", [1, 2])
def test_a_write_during_an_import_is_kept_with_it(estate, writes):
    anchor = Anchor.objects.get()
    ejected = partial(estate.inspect, anchor, date(2024, 1, 9), "anchor:ejected")
    tries = imported(estate, [ejected] * writes, waits=not IS_REHEARSED)
    assert tries == (writes + 1 if IS_REHEARSED else 1)
    assert stored(estate, "anchors", "liftoff_force_kn", "condition") == [(480, "urgent")]
