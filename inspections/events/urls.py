from django.urls import path

from inspections.events import views

urlpatterns = [
    path("callouts/events/new/", views.upload, name="event-new"),
    path("callouts/events/<int:event_id>/", views.event_page, name="event"),
    path("callouts/thresholds/", views.thresholds_form, name="event-thresholds"),
    path("sites/<int:site_id>/watch/", views.watch_form, name="site-watch"),
]
