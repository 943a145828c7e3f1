import json
import stat
from datetime import UTC, date, datetime

import pytest
from django.db import connection
from django.db.models import JSONField, Value

from anchors_mgmt.accounts.models import Change, Organisation
from anchors_mgmt.backup import restoring, schema
from anchors_mgmt.backup.restoring import restore_backup
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.register.models import Site
from inspections.models import Photo
from inspections.writes.inspections import discard_draft
from inspections.writes.photos import add_photo, remove_photo
from tests.backup.stores import all_files, all_rows, empty_the_store, members_of
from tests.estate import Estate, picture
from tests.processes import Installation
from tests.routes.world import World

AWKWARD = "𠮷野 \\N \"'%s\u2028\\"

# A site is added between the first table and the last, by another connection.
BACKUP_DURING_A_WRITE = """
from pathlib import Path
from threading import Thread
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import save_site

def add_a_site():
    save_site(Actor.operator(Organisation.objects.first()), {"name": "Latecomer"})

def meanwhile(table):
    if table == "accounts_member":
        writer = Thread(target=add_a_site)
        writer.start()
        writer.join()

write_backup(Path("during.karte"), meanwhile)
assert Site.objects.filter(name="Latecomer").exists()
"""


@pytest.mark.processes
def test_every_row_and_photo_survives_a_trip_through_sqlite(media, tmp_path):
    """Where the tests run on PostgreSQL, this is PostgreSQL to SQLite and back."""
    world = World(AWKWARD)
    world.estate.anchor("9", world.site, remarks="a\r\n\tb", latitude=0.1 + 0.2, longitude=-1e-300)
    draft = world.estate.inspect(world.anchor, date(2024, 6, 1), "none", draft=True)
    actor = world.estate.actor
    remove_photo(actor, add_photo(actor, draft, world.anchor, "gone", picture((9, 9))))
    discard_draft(actor, draft)
    first = Change.objects.filter(pk=Change.objects.earliest("pk").pk)
    first.update(at=datetime(2020, 2, 29, 23, 59, 59, 999_999, UTC), after=Value(None, JSONField()))
    rows, files = all_rows(), all_files(media)
    assert len(files) > 2 * Photo.objects.count() > 0

    write_backup(tmp_path / "first.karte")
    with Installation(tmp_path / "other") as other:
        other.env.pop("DATABASE_URL", None)
        assert f"{len(files)} files" in other.run("restore", tmp_path / "first.karte").stdout
        assert all_files(other.data_dir / "media") == files
        other.run("backup", tmp_path / "second.karte")
    empty_the_store(media)
    restore_backup(tmp_path / "second.karte")

    assert all_rows() == rows
    assert all_files(media) == files
    assert first.filter(before__isnull=True, after__isnull=False).exists()
    assert world.estate.inspect(world.anchor, date(2024, 6, 2), "none").pk == draft.pk + 1
    assert stat.S_IMODE((tmp_path / "second.karte").stat().st_mode) == 0o600


@pytest.mark.processes
def test_a_write_during_a_backup_neither_waits_nor_shows_in_it(media, karte):
    Estate("North office").anchor()
    write_backup(karte.folder / "before.karte")
    karte.run("restore", "before.karte")
    karte.run("shell", "--no-imports", "--command", f"exec({BACKUP_DURING_A_WRITE!r}, {{}})")
    before, during = (members_of(karte.folder / f"{each}.karte") for each in ("before", "during"))
    assert during[1] == before[1]
    assert b"Cherry slope" in during[1]["tables/register_site.jsonl"]


def test_a_backup_from_an_older_release_is_migrated_or_else_leaves_nothing(
    media, tmp_path, monkeypatch
):
    """The older release had no tokens yet, and a log of sign-ins with other columns."""
    today = schema.applied_migrations()
    older = {("axes", "0001_initial"), ("accounts", "0001_initial")}
    schema.migrate_empty_store_to(older)
    tables = schema.tables_of(older)
    tables["accounts_organisation"].objects.create(name="North office")
    tables["axes_accesslog"].objects.create(username="chief", trusted=True)
    write_backup(tmp_path / "older.karte")
    manifest, members = members_of(tmp_path / "older.karte")
    assert "trusted" in manifest["tables"]["axes_accesslog"]["columns"]
    assert "chief" in json.loads(members["tables/axes_accesslog.jsonl"])

    with monkeypatch.context() as patch:
        patch.setattr(restoring, "call_command", lambda *_, **__: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            restore_backup(tmp_path / "older.karte")
    assert connection.introspection.table_names() == ["django_migrations"]

    restore_backup(tmp_path / "older.karte")
    assert schema.applied_migrations() == today
    assert Organisation.objects.get().name == "North office"
    [sign_in] = all_rows()["axes.AccessLog"]
    assert sign_in["username"] == "chief"
    assert "trusted" not in sign_in
    assert Estate("South office").site() == Site.objects.get()
