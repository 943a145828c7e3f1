from django.urls import path

from anchors_mgmt.calculators import views

urlpatterns = [
    path("calculations/", views.calculation_list, name="calculators"),
    path("calculations/sheets/<int:sheet_id>/", views.sheet_page, name="sheet"),
    path("calculations/sheets/<int:sheet_id>/report/", views.sheet_report, name="sheet-report"),
    path("calculations/sheets/<int:sheet_id>/remove/", views.sheet_remove, name="sheet-remove"),
    path("calculations/<slug:calculation_name>/", views.calculator, name="calculator"),
]
