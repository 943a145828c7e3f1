from django.urls import path

from anchors_mgmt.register.views import makes, records

urlpatterns = [
    path("sites/new/", records.site_form, name="site-new"),
    path("sites/<int:site_id>/edit/", records.site_form, name="site-edit"),
    path("sites/<int:site_id>/retire/", records.retire_site, name="site-retire"),
    path("sites/<int:site_id>/grid/", records.grid, name="anchor-grid"),
    path("sites/<int:site_id>/anchors/new/", records.new_anchor, name="anchor-new"),
    path("anchors/<int:anchor_id>/edit/", records.edit_anchor, name="anchor-edit"),
    path("anchors/<int:anchor_id>/retire/", records.retire_anchor, name="anchor-retire"),
    path("anchors/<int:anchor_id>/head/", records.change_head, name="anchor-head"),
    path("makes/", makes.make_list, name="makes"),
    path("makes/unknown/", makes.unknown_makes, name="makes-unknown"),
    path("makes/specs/new/", makes.spec_form, name="spec-new"),
    path("makes/specs/<int:spec_id>/", makes.spec_form, name="spec-edit"),
    path("makes/heads/new/", makes.head_form, name="head-new"),
    path("makes/heads/<int:head_id>/", makes.head_form, name="head-edit"),
]
