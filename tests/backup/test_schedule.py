from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import timezone

from anchors_mgmt.backup import schedule
from anchors_mgmt.backup.rehearsal import rehearse_restore
from anchors_mgmt.backup.rotation import expired
from anchors_mgmt.jobs.models import ServiceStatus
from inspections.writes.photos import add_photo
from tests.estate import Estate, picture


@pytest.fixture
def folder(settings, tmp_path):
    settings.KARTE_BACKUP_DIR = str(tmp_path / "backups")
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups"


@pytest.fixture
def office(media):
    estate = Estate("North office")
    anchor = estate.anchor()
    inspection = estate.inspect(anchor, date(2024, 5, 1), "none", draft=True)
    estate.photo = add_photo(estate.actor, inspection, anchor, "a.jpg", picture())
    return estate


def backups(folder):
    return sorted(path.name for path in folder.glob("karte-*"))


def named(day, ending=""):
    return f"karte-{day}-020000{ending}.karte"


def test_rotation_keeps_the_last_days_and_the_first_of_the_last_months():
    names = [named(date(2026, 1, 1) + timedelta(days)) for days in range(100)]
    kept = set(names) - set(expired([*names, "mine.karte", "karte-notes.txt"], days=2, months=3))
    days = ("2026-02-01", "2026-03-01", "2026-04-01", "2026-04-09", "2026-04-10")
    assert kept == set(map(named, days))
    assert expired(["mine.karte", "karte-notes.txt", names[0]], days=1, months=0) == []


def test_doubtful_backups_never_push_out_a_good_one():
    doubtful = [named(f"2026-05-{day}", "-doubtful") for day in (10, 11, 12)]
    assert expired([named("2026-01-01"), *doubtful], days=2, months=0) == doubtful[:1]


@pytest.mark.processes
def test_the_backup_is_restored_on_trial_and_its_age_is_shown(office, folder, settings, client):
    settings.KARTE_BACKUP_DAYS, settings.KARTE_BACKUP_MONTHS = 1, 0
    (folder / named("2020-01-01")).touch()
    assert client.get("/healthz").json()["backup"] == "late"
    schedule.back_up_if_due()
    [name] = backups(folder)
    assert name.startswith(f"karte-{timezone.localdate()}") and "doubtful" not in name
    assert sorted(path.name for path in folder.iterdir()) == [".lock", name]
    for hours, state in ((35, "ok"), (37, "late")):
        ServiceStatus.objects.update(succeeded_at=timezone.now() - timedelta(hours=hours))
        health = client.get("/healthz").json()
        assert (health["backup"], health["rehearsal"]) == (state, state)
    owner = office.client("owner")
    owner.raise_request_exception = False
    assert "(1\xa0day, 13\xa0hours ago)" in owner.get("/health/").text
    assert "Scheduled backup: Late" in owner.get("/").text
    (folder / name).write_bytes((folder / name).read_bytes()[:-9])
    assert "cut short" in rehearse_restore(folder / name, folder / "media")


def test_one_is_made_a_day_from_two_oclock_and_a_failure_is_tried_hourly(
    office, folder, monkeypatch, client
):
    monkeypatch.setattr(schedule, "rehearse_restore", lambda *_: "")

    def count_at(day, hour, minute):
        now = datetime(2026, 5, day, hour, minute, tzinfo=UTC) - timedelta(hours=9)
        monkeypatch.setattr(timezone, "now", lambda: now)
        schedule.back_up_if_due()
        return len(backups(folder))

    assert [count_at(*time) for time in ((1, 9, 0), (2, 1, 59), (2, 2, 0))] == [1, 1, 2]
    folder.rename(away := folder.with_name("unplugged"))
    count_at(3, 2, 0)
    assert "there is no folder" in ServiceStatus.objects.get(name="backup").failure
    assert client.get("/healthz").json()["backup"] == "failing"
    away.rename(folder)
    assert [count_at(3, 2, 59), count_at(3, 3, 0)] == [2, 3]


@pytest.mark.parametrize(("field", "left"), [("original", None), ("original", 99), ("preview", 0)])
def test_a_backup_without_a_whole_photo_is_doubtful(office, folder, monkeypatch, field, left):
    monkeypatch.setattr(schedule, "rehearse_restore", lambda *_: "")
    stored = getattr(office.photo, field)
    path = Path(stored.path)
    path.unlink() if left is None else path.write_bytes(path.read_bytes()[:left])
    schedule.back_up_if_due()
    assert backups(folder)[0].endswith("-doubtful.karte")
    owner = office.client("owner")
    owner.raise_request_exception = False
    assert stored.name in owner.get("/health/").text
    route = "photo" if field == "preview" else "photo-original"
    answer = owner.get(reverse(route, args=[office.photo.pk]))
    assert (answer.status_code, "damaged" in answer.text) == (503, True)


def test_an_empty_store_adds_nothing_to_the_folder_it_may_be_restored_from(db, folder):
    schedule.back_up_if_due()
    assert list(folder.iterdir()) == []
