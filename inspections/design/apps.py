from django.apps import AppConfig


class DesignConfig(AppConfig):
    name = "inspections.design"
    job_handlers = {"construction_test": "inspections.design.documents.construction_test_job"}
