from django.apps import AppConfig


class InspectionsConfig(AppConfig):
    name = "inspections"
    job_handlers = {
        "site_report": "inspections.documents.site_report_job",
        "karte_report": "inspections.documents.karte_job",
        "work_orders": "inspections.order_sheets.orders_job",
        "jack_sheet": "inspections.order_sheets.jack_sheet_job",
        "slope_sheets": "inspections.slope_sheets.slope_sheets_job",
    }
