from django.urls import include, path

from anchors_mgmt.api import accounts, calculations, register, sheets, views
from anchors_mgmt.api.base import routes

version_1 = [
    *routes(
        {
            "specs": register.Specs,
            "heads": register.Heads,
            "head-changes": register.HeadChanges,
            "sheets": sheets.Sheets,
            "members": accounts.Members,
            "history": accounts.History,
        }
    ),
    path("me/", accounts.Me.as_view(), name="api-me"),
    path("organisation/", accounts.OwnOrganisation.as_view(), name="api-organisation"),
    path("calculations/", calculations.Calculations.as_view(), name="api-calculation-list"),
    path(
        "calculations/<str:calculation_name>/",
        calculations.OneCalculation.as_view(),
        name="api-calculation-detail",
    ),
]

urlpatterns = [
    path("api/schema/", views.schema, name="api-schema"),
    path("api/docs/", views.reference, name="api-docs"),
    path("api/v1/", include(version_1)),
    path("tokens/", views.token_list, name="api-tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke, name="api-token-revoke"),
]
