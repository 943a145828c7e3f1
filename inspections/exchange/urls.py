from django.urls import path

from inspections.exchange import views

urlpatterns = [
    path("import/", views.import_page, name="import"),
    path("import/<int:job_id>/commit/", views.commit_import, name="import-commit"),
    path("export/", views.export_page, name="exports"),
    path("export/<slug:kind>.<slug:file_format>", views.export, name="export"),
]
