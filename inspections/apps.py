from django.apps import AppConfig


class InspectionsConfig(AppConfig):
    name = "inspections"
    job_handlers = {
        "site_report": "inspections.documents.site_report_job",
        "karte_report": "inspections.documents.karte_job",
    }
