from django.urls import path

from anchors_mgmt.jobs import views

urlpatterns = [
    path("jobs/", views.job_list, name="jobs"),
    path("jobs/<int:job_id>/", views.job_page, name="job"),
    path("jobs/<int:job_id>/file/", views.job_output, name="job-output"),
]
