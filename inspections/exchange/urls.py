from django.urls import path

from inspections.exchange.views import calendars, corrections, exports, imports, maps

_CHECK = "import/<int:job_id>/"

urlpatterns = [
    path("import/", imports.import_page, name="import"),
    path(f"{_CHECK}columns/", corrections.columns_page, name="import-columns"),
    path(f"{_CHECK}channels/", corrections.channels_page, name="import-channels"),
    path(f"{_CHECK}answers/", corrections.answers_page, name="import-answers"),
    path(f"{_CHECK}commit/", imports.commit_import, name="import-commit"),
    path(f"{_CHECK}original/", imports.own_original, name="import-original"),
    path("imported/", imports.imported_list, name="imported"),
    path("imported/<int:imported_id>/", imports.imported_original, name="imported-original"),
    path("imported/<int:imported_id>/take-back/", imports.take_back, name="imported-take-back"),
    path("imported/mappings/<int:mapping_id>/forget/", imports.forget, name="mapping-forget"),
    path("imported/words/<int:meaning_id>/forget/", imports.forget_word, name="meaning-forget"),
    path("export/", exports.export_page, name="exports"),
    path("export/<slug:kind>.<slug:file_format>", exports.export, name="export"),
    path("calendar/", calendars.calendar_page, name="calendar"),
    path("calendar/revoke/", calendars.revoke, name="calendar-revoke"),
    path("calendar/<slug:feed_key>.ics", calendars.feed, name="calendar-feed"),
    path("map/", maps.map_page, name="map"),
]
