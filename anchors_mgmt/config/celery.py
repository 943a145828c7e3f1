import os
from typing import Any

from celery import Celery
from celery.signals import beat_init, setup_logging, worker_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchors_mgmt.config.settings")

app = Celery("karte")
app.config_from_object("django.conf:settings", namespace="CELERY")
# Without this, a web server's other threads would each fall back on an unconfigured app.
app.set_default()


@setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """Celery replaces the logging settings unless something listens to this signal."""


@worker_ready.connect
def start_worker_heartbeat(**_: Any) -> None:
    from anchors_mgmt.jobs.health import keep_noting

    keep_noting("worker")


@beat_init.connect
def start_beat(**_: Any) -> None:
    from anchors_mgmt.jobs.health import keep_noting

    keep_noting("beat")
    # Catches up after downtime without waiting for the first interval.
    for entry in app.conf.beat_schedule.values():
        app.send_task(entry["task"])
