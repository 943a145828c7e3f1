import gc

from django.apps import AppConfig


class ProjectConfig(AppConfig):
    name = "anchors_mgmt.config"

    def ready(self) -> None:
        # Bulk work makes millions of objects that live to its end, and the default of 700 spends a
        # fifth of its time looking for cycles among them.
        gc.set_threshold(20_000)
        from anchors_mgmt.config import celery  # noqa: F401
