from datetime import UTC, datetime, time

import hypothesis
import pytest
from django.core.cache import cache
from django.db import connection
from django.utils import timezone, translation

from tests.estate import Estate
from tests.processes import Installation, MailServer

# The same examples in every run, however busy the machine is.
hypothesis.settings.register_profile(
    "karte",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("karte")


@pytest.fixture(autouse=True)
def _english():
    cache.clear()
    with translation.override("en"):
        yield


@pytest.fixture(scope="session", autouse=True)
def _emptied_by_deleting():
    """After a test that commits. PostgreSQL takes seconds to truncate some eighty tables."""

    operations = type(connection.ops)
    truncates = operations.sql_flush

    def deletes(self, style, tables, **options):
        if options.get("reset_sequences"):
            return truncates(self, style, tables, **options)
        return [f'DELETE FROM "{table}"' for table in tables]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "sql_flush", deletes)
        yield


@pytest.fixture
def set_today(monkeypatch):
    """Stops the clock at noon in Japan: a force grows old, so its tests must not."""

    def stop_at(day):
        monkeypatch.setattr(timezone, "now", lambda: datetime.combine(day, time(3), UTC))

    return stop_at


@pytest.fixture
def estate(db):
    return Estate("North office")


@pytest.fixture
def samples(estate):
    """The estate after importing the three sample files."""
    for kind in ("anchors", "findings", "liftoffs"):
        estate.import_sample(kind)
    return estate


@pytest.fixture
def worker(django_capture_on_commit_callbacks):
    """Inside `with worker():`, what is handed to Celery runs when the block ends."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("migrated")) as installation:
        installation.run("migrate", "--skip-checks")
        yield installation


@pytest.fixture
def karte(tmp_path, migrated):
    """The real command, on a store of its own with no records."""
    with Installation(tmp_path, like=migrated) as installation:
        yield installation


@pytest.fixture
def mail_server():
    with MailServer() as server:
        yield server


@pytest.fixture
def media(settings, tmp_path, transactional_db):
    """A store of the test's own. Backup and restore run their own transactions."""
    settings.MEDIA_ROOT = tmp_path / "media"
    return settings.MEDIA_ROOT
