"""Writes the backup that later releases must open: `pytest tests/promises/make_backup.py`."""

from importlib.metadata import version
from pathlib import Path

from anchors_mgmt.backup.saving import write_backup
from tests.estate import Estate
from tests.routes.world import World


def test_write(media):
    path = Path(__file__).parent / "backups" / f"{version('anchor-karte')}.karte"
    assert not path.exists(), "A released backup is never written again."
    samples = Estate("Made-up samples")
    for kind in ("anchors", "findings", "liftoffs"):
        samples.import_sample(kind)
    World("架空")
    write_backup(path)
