from django.apps import AppConfig


class OwnerFormsConfig(AppConfig):
    name = "inspections.owner_forms"
    job_handlers = {"filled_form": "inspections.owner_forms.documents.filled_form_job"}
