"""Restoring a backup into a store that is thrown away, as a stranger's computer would."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from django.conf import settings

MOST_HOURS = 12
# All that could lead the other process to the real store, or to people.
_OF_THIS_INSTALLATION = ("KARTE_", "DATABASE_URL", "CELERY_", "EMAIL_URL", "DJANGO_SETTINGS")


def rehearse_restore(backup: Path, media: Path) -> str:
    """Gives what went wrong, or nothing. The files are restored into `media`."""
    # Not beside the backup, since SQLite cannot be trusted on a network folder.
    store = settings.KARTE_DATA_DIR / "rehearsal"
    shutil.rmtree(store, ignore_errors=True)
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_OF_THIS_INSTALLATION)
    }
    environment |= {"KARTE_DATA_DIR": str(store), "KARTE_MEDIA": str(media), "PYTHONUTF8": "1"}
    try:
        done = subprocess.run(
            [sys.executable, "-m", "anchors_mgmt.config", "restore", backup],
            env=environment,
            capture_output=True,
            timeout=MOST_HOURS * 3600,
        )
    except subprocess.TimeoutExpired:
        return f"karte restore: not done after {MOST_HOURS} hours"
    finally:
        shutil.rmtree(store, ignore_errors=True)
    if done.returncode == 0:
        return ""
    last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return f"karte restore ({done.returncode}): {last_line}"
