from django.apps import AppConfig


class ProjectConfig(AppConfig):
    name = "anchors_mgmt.config"

    def ready(self) -> None:
        from anchors_mgmt.config import celery  # noqa: F401
