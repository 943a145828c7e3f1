from datetime import date

import pytest

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.backup.archive import is_safe, verified
from anchors_mgmt.backup.restoring import restore_backup
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from inspections.models import Photo
from inspections.writes.photos import add_photo
from tests.backup.stores import all_files, all_rows, altered, empty_the_store, members_of
from tests.estate import SAMPLES, Estate, picture

SITES = "tables/register_site.jsonl"


@pytest.fixture
def backup(media, tmp_path):
    estate = Estate("North office")
    anchor = estate.anchor()
    inspection = estate.inspect(anchor, date(2024, 5, 1), "none")
    add_photo(estate.actor, inspection, anchor, "head.jpg", picture())
    write_backup(tmp_path / "good.karte")
    return tmp_path / "good.karte"


def test_a_bad_file_is_refused_before_anything_is_written(backup, tmp_path):
    def refused(path, cause):
        with pytest.raises(Refusal, match=cause), verified(path):
            pass

    def holding(content):
        (tmp_path / "other").write_bytes(content)
        return tmp_path / "other"

    whole, photo = backup.read_bytes(), Photo.objects.get().original
    inside_the_photo = whole.index(photo.read()) + 100
    flipped = bytearray(whole)
    flipped[inside_the_photo] ^= 1
    refused(holding(b""), "no backup")
    refused(SAMPLES / "anchors.csv", "no backup")
    refused(SAMPLES / "messy" / "ledger_merged.xlsx", "no backup")
    refused(holding(whole[:-100]), "cut short")
    refused(holding(flipped), f"damaged: media/{photo.name}")
    refused(altered(backup, {SITES: b""}), f"damaged: {SITES}")
    refused(altered(backup, {f"media/{photo.name}": None}), f"damaged: media/{photo.name}")
    refused(altered(backup, {"media/stowaway": b"-"}), "damaged: media/stowaway")
    refused(altered(backup, tables=7), "damaged: manifest.json")
    refused(altered(backup, {"media/../secret_key": b"-"}, vouched=True), "unsafe file name")
    refused(altered(backup, format_version=2, tables=7), "newer release")
    refused(altered(backup, release="99.0"), r"newer release \(99.0\)")


@pytest.mark.parametrize("name", ["", "/a", "a/", "a//b", "..", "a/../b", "./a", "a\\b", "a\0"])
def test_a_name_that_could_leave_the_media_folder_is_unsafe(name):
    assert not is_safe(name)
    assert is_safe("photos/..a/頭部 1.jpg")


def test_a_restore_that_fails_leaves_the_store_empty_and_ready_for_another(backup, media):
    manifest, members = members_of(backup)
    empty_the_store(media)
    empty = all_rows()
    orphaned = members[SITES].replace(b"[", b"[9", 1)
    future = [*manifest["migrations"], ["register", "9999_future"]]
    for make, cause in (
        (lambda: altered(backup, migrations=future), "newer release"),
        (lambda: altered(backup, {SITES: b"[1,"}, vouched=True), f"damaged: {SITES}"),
        (lambda: altered(backup, {SITES: members[SITES] * 2}, vouched=True), "register_site"),
        (lambda: altered(backup, {SITES: orphaned}, vouched=True), "foreign key"),
    ):
        with pytest.raises(Refusal, match=cause):
            restore_backup(make())
        assert (all_rows(), all_files(media)) == (empty, {})
    restore_backup(backup)
    assert Anchor.objects.count() == 1


def test_a_store_with_data_or_with_other_files_is_left_alone(backup, media):
    rows, files = all_rows(), all_files(media)
    with pytest.raises(Refusal, match="already holds data"):
        restore_backup(backup)
    assert (all_rows(), all_files(media)) == (rows, files)

    photo = media / Photo.objects.get().original.name
    empty_the_store(media / "nothing")
    original = photo.read_bytes()
    photo.write_bytes(b"another")
    with pytest.raises(Refusal, match="already holds another file"):
        restore_backup(backup)
    assert photo.read_bytes() == b"another"

    # As after a move to another database, on which `karte export` has already been tried.
    photo.write_bytes(original)
    Estate("Anchor Karte")
    restore_backup(backup)
    assert (all_rows(), all_files(media)) == (rows, files)
    assert Organisation.objects.get().name == "North office"


def test_a_backup_replaces_only_a_backup_and_tells_of_lost_files(backup, media, tmp_path):
    (tmp_path / "ledger.csv").write_text("precious")
    for path, cause in (
        (tmp_path / "ledger.csv", "is no backup"),
        (tmp_path, "is no backup"),
        (media / "b.karte", "inside the media folder"),
        (tmp_path / "absent" / "b.karte", "does not exist"),
    ):
        with pytest.raises(Refusal, match=cause):
            write_backup(path)
    assert (tmp_path / "ledger.csv").read_text() == "precious"

    earlier = backup.read_bytes()
    with pytest.raises(ZeroDivisionError):
        write_backup(backup, lambda _table: 1 / 0)
    assert backup.read_bytes() == earlier
    assert list(tmp_path.glob("*.part")) == []

    lost = Photo.objects.get().preview.name
    (media / lost).unlink()
    assert write_backup(backup).missing == [lost]
    assert len(members_of(backup)[0]["media"]) == 1
