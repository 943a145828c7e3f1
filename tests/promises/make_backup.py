"""Writes the backup that later releases must open: `pytest tests/promises/make_backup.py`."""

from datetime import date
from importlib.metadata import version
from pathlib import Path

from anchors_mgmt.backup.saving import write_backup
from anchors_mgmt.register.writes.makes import Definition, define_makes
from inspections.writes.gaps import close_gap
from tests.estate import Estate
from tests.routes.world import World


def test_write(media):
    path = Path(__file__).parent / "backups" / f"{version('anchor-karte')}.karte"
    assert not path.exists(), "A released backup is never written again."
    samples = Estate("Made-up samples")
    for kind in ("anchors", "findings", "liftoffs"):
        samples.import_sample(kind)
    world = World("架空")
    estate = world.estate
    define_makes(estate.actor, [Definition("spec", "架空工法", "EHD5-4H")])
    old = estate.anchor("90", world.site, spec="架空工法")
    estate.inspect(old, date(2020, 5, 1), {"part": "anchor", "state": "ejected", "size_mm": 80})
    estate.work(old, date(2020, 6, 1), "renew_anchor")
    close_gap(estate.actor, old, successor=estate.anchor("91", world.site))
    write_backup(path)
