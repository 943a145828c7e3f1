from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "inspections.planning"
    job_handlers = {"survey_plan": "inspections.planning.documents.survey_plan_job"}
