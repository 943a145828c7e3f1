"""A backup written by each release opens, whole, in this one. Add one for each new migration."""

import hashlib
from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.test import Client

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.backup.restoring import restore_backup
from inspections.assessment.sweep import mark_outdated, reassess_outdated
from inspections.models import SiteStatus
from tests.backup.stores import members_of
from tests.estate import Estate, assert_matches_expected

BACKUPS = sorted((Path(__file__).parent / "backups").glob("*.karte"))


def test_there_is_one():
    assert BACKUPS


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_opens_whole(media, backup):
    manifest, _members = members_of(backup)
    restore_backup(backup)
    models = {each._meta.db_table: each for each in apps.get_models(include_auto_created=True)}
    for name, table in manifest["tables"].items():
        assert models[name]._base_manager.count() >= table["rows"], name
    assert manifest["media"]
    for name, sha256 in manifest["media"].items():
        with default_storage.open(name) as file:
            assert hashlib.sha256(file.read()).hexdigest() == sha256

    mark_outdated(SiteStatus.objects.all())
    reassess_outdated()
    assert_matches_expected(Estate("Made-up samples").export())

    owner, client = Member.objects.filter(role="owner").last(), Client()
    client.force_login(owner, "django.contrib.auth.backends.ModelBackend")
    shown = [
        each
        for each in models.values()
        if hasattr(each, "get_absolute_url") and hasattr(each.objects, "seen_by")
    ]
    urls = [
        record.get_absolute_url()
        for each in shown
        for record in each.objects.seen_by(Actor.of(owner))
    ]
    assert len(urls) > 15
    for url in ("/", "/history/", "/notices/", *urls):
        assert client.get(url).status_code == 200, url
