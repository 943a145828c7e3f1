from django.urls import path

from inspections.planning.views import bands, callouts, surveys

_PLAN = "sites/<int:site_id>/survey-plan/"
_CALLOUT = "callouts/<int:callout_id>/"

urlpatterns = [
    path(_PLAN, surveys.plan_page, name="survey-plan"),
    path(f"{_PLAN}pdf/", surveys.order_plan, name="survey-plan-report"),
    path(f"{_PLAN}start/", surveys.start, name="survey-start"),
    path(f"{_PLAN}shares/", surveys.shares_form, name="survey-plan-shares"),
    path("inspections/<int:inspection_id>/plan/", surveys.chosen_anchors, name="survey-anchors"),
    path("inspections/<int:inspection_id>/plan/edit/", surveys.edit_plan, name="survey-edit"),
    path("survey-shares/", surveys.shares_form, name="survey-shares"),
    path("callouts/", callouts.callout_list, name="callouts"),
    path("callouts/new/", callouts.new_callout, name="callout-new"),
    path(_CALLOUT, callouts.callout_page, name="callout"),
    path(f"{_CALLOUT}add/", callouts.new_callout, name="callout-add"),
    path(f"{_CALLOUT}close/", callouts.close_form, name="callout-close"),
    path(f"{_CALLOUT}sites/<int:site_id>/", callouts.reopen, name="callout-reopen"),
    path("force-bands/", bands.bands_form, name="force-bands"),
    path("force-bands/remove/", bands.remove, name="force-bands-remove"),
]
