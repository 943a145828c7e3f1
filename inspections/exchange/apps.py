from django.apps import AppConfig


class ExchangeConfig(AppConfig):
    name = "inspections.exchange"
    job_handlers = {
        "import": "inspections.exchange.jobs.import_job",
        "export": "inspections.exchange.jobs.export_job",
    }
