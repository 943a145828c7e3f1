from django.urls import include, path

from anchors_mgmt.ui import views

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("", include("anchors_mgmt.accounts.urls")),
    path("", include("anchors_mgmt.register.urls")),
    path("", include("anchors_mgmt.jobs.urls")),
    path("", include("inspections.urls")),
    path("", include("lcc.urls")),
]
