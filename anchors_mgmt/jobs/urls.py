from django.urls import path

from anchors_mgmt.jobs import views

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("health/", views.health_page, name="system-health"),
    path("jobs/", views.job_list, name="jobs"),
    path("jobs/<int:job_id>/", views.job_page, name="job"),
    path("jobs/<int:job_id>/file/", views.job_output, name="job-output"),
]
