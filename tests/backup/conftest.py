import pytest


@pytest.fixture
def media(settings, tmp_path, transactional_db):
    """A store of the test's own. Backup and restore run their own transactions."""
    settings.MEDIA_ROOT = tmp_path / "media"
    return settings.MEDIA_ROOT
