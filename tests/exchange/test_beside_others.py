"""Others' work during an import. On SQLite it goes first. On PostgreSQL it goes on beside the
import, unless it needs one of the import's sites or the whole organisation."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial

import pytest
from django.db import connection
from django.test import Client

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import writing
from anchors_mgmt.accounts.locks import NotHeld
from anchors_mgmt.accounts.models import Change, Role
from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.makes import save_spec
from anchors_mgmt.register.writes.sites import save_site
from inspections.assessment.store import reassess
from inspections.assessment.sweep import (
    mark_outdated,
    outdated_sites,
    reassess_outdated,
    reassess_sites,
)
from inspections.exchange.choices import Choices
from inspections.exchange.importers import AUTO
from inspections.exchange.importing import Import
from inspections.exchange.models import ImportedFile
from inspections.exchange.taking_back import take_back_import
from inspections.models import SiteStatus
from inspections.reminders.tasks import sweep
from tests.estate import Estate
from tests.exchange.helpers import stored

IS_REHEARSED = connection.vendor == "sqlite"
FILE = b"site,number,tested_on,liftoff_force_kn\nCherry slope,1-1,2023-11-14,480"
LEDGER = b"site,number,spec\nNew slope,9-9,EHD5-4H"
DAY = date(2024, 1, 9)


@pytest.fixture
def estate(media):
    estate = Estate("North office")
    estate.anchor("1-1")
    estate.anchor("2-2", estate.site("Pine slope"))
    return estate


class Beside:
    """Imports a file. While it is being stored, another connection starts each of `meanwhile`."""

    def __init__(self, estate, *meanwhile, file=FILE, dry_run=False, in_tries=1):
        self.tries, self.waited, self._started = 0, [], []
        self._meanwhile, self._in_tries = meanwhile, in_tries
        work = Import(estate.actor, AUTO, None, "a.csv", Choices(), self._tell, previews=dry_run)
        with ThreadPoolExecutor(8) as self._others:
            self.report = work.run(file, dry_run)
        self.results = [each.result() for each in self._started]
        assert self.report.created == 1

    def _tell(self, stage, _done, _total):
        if stage == "storing":
            self.tries += 1
            for write in self._meanwhile if self.tries <= self._in_tries else ():
                self._started.append(self._others.submit(_elsewhere, write))
                self.waited.append(self._waits(self._started[-1]))

    def _waits(self, started):
        """Whether it comes to wait for a lock, by the database's own word."""
        deadline = time.monotonic() + 60
        while not started.done():
            if _waiting_connections() > sum(self.waited):
                return True
            assert time.monotonic() < deadline
            time.sleep(0.01)
        return False


def _elsewhere(write):
    try:
        return write()
    finally:
        connection.close()


def _waiting_connections():
    if IS_REHEARSED:
        return 0
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_stat_clear_snapshot(); SELECT count(*) FROM pg_stat_activity "
            "WHERE datname = current_database() AND cardinality(pg_blocking_pids(pid)) > 0"
        )
        cursor.nextset()
        return cursor.fetchone()[0]


def ejected(estate, number):
    return partial(estate.inspect, estate.find(number), DAY, "anchor:ejected")


def conditions(estate):
    return stored(estate, "anchors", "number", "liftoff_force_kn", "condition")


@pytest.mark.parametrize(("dry_run", "force_kn"), [(False, 480), (True, None)])
def test_signing_in_neither_waits_for_an_import_nor_repeats_it(estate, dry_run, force_kn):
    member = estate.member("viewer")
    beside = Beside(estate, lambda: Client().force_login(member), dry_run=dry_run)
    assert (beside.tries, beside.waited) == (1, [False])
    assert conditions(estate)[0][1] == force_kn
    assert ImportedFile.objects.count() == (not dry_run)


def test_nor_does_a_sweep_with_nothing_to_tell(estate):
    estate.member("manager")
    reminding = partial(sweep, DAY, estate.organisation)
    reminding()
    beside = Beside(estate, reminding)
    assert (beside.tries, beside.waited) == (1, [False])


@pytest.mark.parametrize("writes", [1, 2])
def test_a_write_to_its_site_is_assessed_with_it(estate, writes):
    beside = Beside(estate, ejected(estate, "1-1"), in_tries=writes)
    assert beside.tries == (writes + 1 if IS_REHEARSED else 1)
    assert beside.waited[0] == (not IS_REHEARSED)
    assert conditions(estate)[0] == ("1-1", 480, "urgent")
    assert ImportedFile.objects.get().pk == beside.report.imported_id


@pytest.mark.parametrize("file", [FILE, LEDGER])
def test_work_on_another_site_does_not_wait_and_is_not_taken_back_with_it(estate, file):
    pine, owner = estate.site("Pine slope"), estate.member("owner")
    token = issue_token(estate.actor, owner, "Office")
    api = partial(
        Client(headers={"authorization": f"Token {token}"}).post, content_type="application/json"
    )
    beside = Beside(
        estate,
        ejected(estate, "2-2"),
        partial(save_site, estate.actor, {"name": "Pine slope", "route": "R1"}, pine),
        partial(api, "/api/v1/anchors/", {"site": "Pine slope", "number": "2-3"}),
        partial(
            estate.import_text,
            "liftoffs",
            "site,number,tested_on,liftoff_force_kn\nPine slope,2-2,2023-11-14,470",
        ),
        file=file,
    )
    assert beside.waited == [False] * 4
    take_back_import(estate.actor, ImportedFile(pk=beside.report.imported_id), "Wrong file")
    assert conditions(estate) == [
        ("1-1", None, "unknown"),
        ("2-2", 470, "urgent"),
        ("2-3", None, "unknown"),
    ]
    assert estate.site("Pine slope").route == "R1"


def test_a_program_that_follows_the_history_misses_nothing(estate):
    token = issue_token(estate.actor, estate.member("owner"), "Office")
    api, seen = Client(headers={"authorization": f"Token {token}"}), [0]

    def follow():
        listed = api.get("/api/v1/history/", {"after_id": seen[-1]}).json()["results"]
        seen.extend(entry["id"] for entry in listed)

    Beside(estate, ejected(estate, "2-2"), follow)
    follow()
    assert seen[1:] == list(Change.objects.order_by("pk").values_list("pk", flat=True))


def test_a_check_previews_only_its_own_changes(estate):
    alone = Beside(estate, dry_run=True).report.preview
    assert Beside(estate, ejected(estate, "2-2"), dry_run=True).report.preview == alone


def test_a_spec_waits_for_it_holds_up_no_one_and_grades_what_it_brought(estate):
    # 480 kN is over 1.1 T_ys, so stage V.
    spec = partial(save_spec, estate.actor, {"name": "Own", "ultimate_kn": 500, "yield_kn": 420})
    Anchor.objects.filter(number="1-1").update(spec="Own")
    beside = Beside(estate, spec, ejected(estate, "2-2"))
    assert beside.waited == [not IS_REHEARSED, False]
    assert stored(estate, "anchors", "stage")[0] == ("V",)


def test_a_ledger_that_defines_a_spec_holds_every_site(estate):
    Anchor.objects.filter(number="2-2").update(spec="Own")
    tested = partial(estate.inspect, estate.find("2-2"), DAY, force=480)
    file = b"site,number,spec,ultimate_kn,yield_kn\nCherry slope,1-2,Own,500,420"
    assert Beside(estate, tested, file=file).waited == [not IS_REHEARSED]
    assert stored(estate, "anchors", "number", "stage")[-1] == ("2-2", "V")


def test_two_ledgers_of_one_new_site_make_it_once(estate):
    other = partial(estate.import_text, "anchors", "site,number\nNew slope,9-8")
    beside = Beside(estate, other, file=LEDGER)
    assert (beside.waited, beside.results[0].problems) == ([not IS_REHEARSED], [])
    assert Site.objects.get(name="New slope").anchors.count() == 2


def test_the_sweep_leaves_a_held_site_for_later_and_a_command_waits_for_it(estate):
    mark_outdated(SiteStatus.objects.all())
    sites = list(Site.objects.values_list("pk", flat=True))

    def swept():
        reassess_sites(estate.organisation.pk, sites)
        return [status.site.name for status in outdated_sites()]

    beside = Beside(estate, swept, reassess_outdated)
    assert beside.results[0] == ([] if IS_REHEARSED else ["Cherry slope"])
    assert beside.waited == [False, not IS_REHEARSED]
    assert not outdated_sites().exists()


def test_a_write_that_strays_from_its_sites_is_stopped(estate):
    actor, other = estate.actor, estate.find("2-2")
    for stray in (
        ejected(estate, "2-2"),
        partial(estate.member, "viewer"),
        partial(reassess, [other.pk]),
        partial(history.log, actor, other, {"row": 1}, {"row": 2}),
        partial(history.log, actor, estate.organisation, {"name": "A"}, {"name": "B"}),
    ):
        with pytest.raises(NotHeld), writing(actor, Role.OWNER, at=[estate.find("1-1")]):
            stray()
