from django.urls import path

from inspections.field.views import app, pages, phones

urlpatterns = [
    path("field/", app.app_page, name="field"),
    path("field/worker.js", app.worker, name="field-worker"),
    path("field/manifest.json", app.manifest, name="field-manifest"),
    path("field/icon.png", app.icon, name="field-icon"),
    path("field/session/", app.session, name="field-session"),
    path("field/sites/<int:site_id>/", app.bundle, name="field-bundle"),
    path("field/items/", app.items, name="field-items"),
    path("field/phone/", phones.contact, name="field-phone"),
    path("phones/<int:phone_id>/wipe/", phones.order_wipe, name="phone-wipe"),
    path("connect/", phones.connect_page, name="connect"),
    path("connect/anchor-karte.crt", phones.authority, name="connect-authority"),
    path("sites/<int:site_id>/labels/", pages.order_labels, name="site-labels"),
    path("sites/<int:site_id>/field-sheet/", pages.order_sheet, name="site-field-sheet"),
    path("sites/<int:site_id>/photos/", pages.drone_photos, name="site-photos"),
    path("sites/<int:site_id>/photos/zip/", pages.photo_archive, name="site-photo-archive"),
    path("disagreements/<int:disagreement_id>/", pages.disagreement_page, name="disagreement"),
]
