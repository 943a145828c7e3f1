from django.urls import path

from inspections.reminders.views import notice_list
from inspections.views import anchors, entries, home, inspections, schedule, sites, work

_ONE = "inspections/<int:inspection_id>/"

urlpatterns = [
    path("", home.home, name="home"),
    path("sites/", sites.site_list, name="sites"),
    path("sites/<int:site_id>/", sites.site_page, name="site"),
    path("sites/<int:site_id>/report/", sites.order_report, name="site-report"),
    path("sites/<int:site_id>/grade/", sites.grade_form, name="site-grade"),
    path("sites/<int:site_id>/close/", work.close_contradicted, name="site-close"),
    path("sites/<int:site_id>/inspect/", inspections.new_inspection, name="inspection-new"),
    path("anchors/", anchors.anchor_list, name="anchors"),
    path("anchors/<int:anchor_id>/", anchors.karte_page, name="anchor"),
    path("anchors/<int:anchor_id>/pdf/", anchors.order_karte, name="anchor-report"),
    path("anchors/<int:anchor_id>/work/", work.work_form, name="work-new"),
    path("anchors/<int:anchor_id>/close/", work.close_form, name="anchor-close"),
    path("work/<int:work_id>/take-back/", work.take_back_form, name="work-take-back"),
    path("closures/<int:closure_id>/take-back/", work.take_back_form, name="closure-take-back"),
    path("photos/<int:photo_id>/", anchors.photo_preview, name="photo"),
    path("photos/<int:photo_id>/original/", anchors.photo_original, name="photo-original"),
    path("inspections/", inspections.inspection_list, name="inspections"),
    path(_ONE, entries.inspection_page, name="inspection"),
    path(f"{_ONE}edit/", inspections.edit_inspection, name="inspection-edit"),
    path(f"{_ONE}submit/", inspections.submit, name="inspection-submit"),
    path(f"{_ONE}approve/", inspections.approve, name="inspection-approve"),
    path(f"{_ONE}discard/", inspections.discard, name="inspection-discard"),
    path(f"{_ONE}clean/", entries.nothing_wrong_with_the_rest, name="inspection-clean"),
    path(f"{_ONE}anchors/<int:anchor_id>/", entries.entry_page, name="entry"),
    path(f"{_ONE}anchors/<int:anchor_id>/clean/", entries.nothing_wrong, name="entry-clean"),
    path("schedule/", schedule.schedule_page, name="schedule"),
    path("notices/", notice_list, name="notices"),
]
