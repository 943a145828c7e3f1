from django.apps import AppConfig


class CalculatorsConfig(AppConfig):
    name = "anchors_mgmt.calculators"
    job_handlers = {"calculation_sheet": "anchors_mgmt.calculators.documents.sheet_job"}
