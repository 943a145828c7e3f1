import os
from typing import Any

from celery import Celery
from celery.signals import beat_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchors_mgmt.config.settings")

app = Celery("karte")
app.config_from_object("django.conf:settings", namespace="CELERY")
# Without this, a web server's other threads would each fall back on an unconfigured app.
app.set_default()


@beat_init.connect
def sweep_at_start(**_: Any) -> None:
    """Catches up after downtime without waiting for the first interval."""
    for entry in app.conf.beat_schedule.values():
        app.send_task(entry["task"])
