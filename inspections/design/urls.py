from django.urls import path

from inspections.design.views import entering, records, registering

_TEST = "construction-tests/<int:stressing_id>/"

urlpatterns = [
    path("designs/anchors/", registering.register_form, name="design-register"),
    path("sites/<int:site_id>/construction/", records.site_records, name="site-construction"),
    path("anchors/<int:anchor_id>/lock-off/", records.lockoff_form, name="anchor-lockoff"),
    path(
        "anchors/<int:anchor_id>/construction-test/",
        entering.entry_form,
        name="construction-test-new",
    ),
    path(_TEST, records.construction_test, name="construction-test"),
    path(f"{_TEST}report/", records.report, name="construction-test-report"),
    path(f"{_TEST}take-back/", records.withdraw_form, name="construction-test-take-back"),
]
