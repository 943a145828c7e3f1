from django.urls import include, path

from anchors_mgmt.api import register
from anchors_mgmt.api.base import routes

urlpatterns = [path("api/v1/", include(routes({"specs": register.Specs})))]
