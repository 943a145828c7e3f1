from django.urls import path

from lcc import views

urlpatterns = [
    path("costs/", views.comparison_page, name="costs"),
    path("costs/report/", views.order_report, name="cost-report"),
]
