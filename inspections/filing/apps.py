from django.apps import AppConfig


class FilingConfig(AppConfig):
    name = "inspections.filing"
    job_handlers = {
        "report_draft": "inspections.filing.jobs.draft_job",
        "report_issue": "inspections.filing.jobs.issue_job",
    }
