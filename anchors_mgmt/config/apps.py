from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created


class ProjectConfig(AppConfig):
    name = "anchors_mgmt.config"

    def ready(self) -> None:
        from anchors_mgmt.config import celery  # noqa: F401

        connection_created.connect(_plan_for_solid_state)


def _plan_for_solid_state(connection: Any, **_: Any) -> None:
    """PostgreSQL's default suits spinning disks, and reads every anchor to find the urgent few."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET random_page_cost = 1.1")
