"""On SQLite, an import leaves the store to others until it has worked everything out."""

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

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has one lock")

FILE = b"site,number,tested_on,liftoff_force_kn\nCherry slope,1-1,2023-11-14,480"


@pytest.fixture
def estate(media):
    estate = Estate("North office")
    estate.anchor("1-1")
    return estate


def imported(estate, meanwhile, dry_run=False):
    """Gives how often it was stored. Each time, another connection does the next of `meanwhile`."""
    tries = []

    def elsewhere(write):
        try:
            write()
        finally:
            connection.close()

    def tell(stage, _done, _total):
        if stage == "storing":
            with ThreadPoolExecutor() as other:
                for write in meanwhile[len(tries) :][:1]:
                    other.submit(elsewhere, write).result()
            tries.append(stage)

    report = Import(estate.actor, AUTO, None, "a.csv", Choices(), tell).run(FILE, dry_run)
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
def test_an_import_that_a_write_overtakes_is_worked_out_again(estate, writes):
    anchor = Anchor.objects.get()
    ejected = partial(estate.inspect, anchor, date(2024, 1, 9), "anchor:ejected")
    assert imported(estate, [ejected] * writes) == writes + 1
    assert stored(estate, "anchors", "liftoff_force_kn", "condition") == [(480, "urgent")]
