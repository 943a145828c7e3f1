from django.apps import AppConfig


class FieldConfig(AppConfig):
    name = "inspections.field"
    job_handlers = {
        "qr_labels": "inspections.field.documents.labels_job",
        "photo_archive": "inspections.field.photo_archive.archive_job",
        "field_sheet": "inspections.field.documents.sheet_job",
    }
