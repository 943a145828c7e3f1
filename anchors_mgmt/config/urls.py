from django.urls import include, path

from anchors_mgmt.api import addresses
from anchors_mgmt.ui import views

handler404 = addresses.not_found
handler500 = views.server_error

urlpatterns = [
    path("", include("anchors_mgmt.accounts.urls")),
    path("", include("anchors_mgmt.register.urls")),
    path("", include("anchors_mgmt.jobs.urls")),
    path("", include("anchors_mgmt.manual.urls")),
    path("", include("inspections.urls")),
    path("", include("inspections.planning.urls")),
    path("", include("inspections.exchange.urls")),
    path("", include("inspections.field.urls")),
    path("", include("inspections.design.urls")),
    path("", include("inspections.owner_forms.urls")),
    path("", include("inspections.filing.urls")),
    path("", include("inspections.papers.urls")),
    path("", include("inspections.events.urls")),
    path("", include("anchors_mgmt.calculators.urls")),
    path("", include("lcc.urls")),
    path("", include("anchors_mgmt.api.urls")),
    path("api/v1/", include("inspections.api.urls")),
    path("api/v1/", include("lcc.api.urls")),
]
