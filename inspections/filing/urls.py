from django.urls import include, path

from anchors_mgmt.api.base import routes
from inspections.filing import views
from inspections.filing.api.documents import Documents
from inspections.filing.api.reports import Reports

_REPORT = "inspections/<int:inspection_id>/report/"

urlpatterns = [
    path(_REPORT, views.edit_report, name="report-edit"),
    path(f"{_REPORT}draft/", views.draft, name="report-draft"),
    path(f"{_REPORT}issue/", views.issue, name="report-issue"),
    path("reports/<int:report_id>/file/", views.report_file, name="report-file"),
    path("api/v1/", include(routes({"reports": Reports, "documents": Documents}))),
]
