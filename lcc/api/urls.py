from django.urls import path

from anchors_mgmt.api.base import routes
from lcc.api.views import Deterioration, RateBooks, Studies

urlpatterns = [
    *routes({"rate-books": RateBooks, "cost-studies": Studies}),
    path("deterioration/", Deterioration.as_view(), name="api-deterioration"),
]
