from django.urls import path

from inspections.owner_forms import views

urlpatterns = [
    path("forms/", views.form_list, name="owner-forms"),
    path("forms/new/", views.upload, name="owner-form-new"),
    path("forms/example/", views.example, name="owner-form-example"),
    path("forms/<int:owner_form_id>/", views.blank, name="owner-form"),
    path("forms/<int:owner_form_id>/remove/", views.remove, name="owner-form-remove"),
    path("sites/form/", views.fill_for_sites, name="sites-fill-form"),
    path("sites/<int:site_id>/form/", views.fill_for_site, name="site-fill-form"),
]
