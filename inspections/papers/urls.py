from django.urls import include, path

from anchors_mgmt.api.base import routes
from inspections.papers import api, views

urlpatterns = [
    path("sites/<int:site_id>/papers/new/", views.attach, name="paper-new"),
    path("papers/<int:paper_id>/", views.original, name="paper"),
    path("papers/<int:paper_id>/preview/", views.preview, name="paper-preview"),
    path("papers/<int:paper_id>/remove/", views.remove, name="paper-remove"),
    path("api/v1/", include(routes({"papers": api.Papers}))),
]
