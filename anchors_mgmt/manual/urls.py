from django.urls import path

from anchors_mgmt.manual import views

urlpatterns = [
    path("help/", views.help_page, name="help"),
    path("help/<slug:page_name>/", views.help_page, name="help-page"),
    path("help/images/<image_name>.png", views.help_image, name="help-image"),
]
