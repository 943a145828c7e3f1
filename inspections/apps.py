from django.apps import AppConfig


class InspectionsConfig(AppConfig):
    name = "inspections"
    job_handlers = {
        "site_report": "inspections.documents.reports.site_report_job",
        "karte_report": "inspections.documents.reports.karte_job",
        "work_orders": "inspections.documents.orders.orders_job",
        "jack_sheet": "inspections.documents.orders.jack_sheet_job",
        "slope_sheets": "inspections.documents.slope.slope_sheets_job",
    }
