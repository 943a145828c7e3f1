from django.urls import path

from lcc.views import comparison, rate_books, studies

_BOOK = "costs/rate-books/<int:rate_book_id>/"
_STUDY = "costs/studies/<int:study_id>/"

urlpatterns = [
    path("costs/", comparison.comparison_page, name="costs"),
    path("costs/report/", comparison.order_report, name="cost-report"),
    path("costs/rate-books/", rate_books.book_list, name="rate-books"),
    path("costs/rate-books/manual/", rate_books.book_page, name="rate-book-manual"),
    path("costs/rate-books/new/", rate_books.copy_book, name="rate-book-new"),
    path(_BOOK, rate_books.book_page, name="rate-book"),
    path(f"{_BOOK}edit/", rate_books.edit_book, name="rate-book-edit"),
    path(f"{_BOOK}copy/", rate_books.copy_book, name="rate-book-copy"),
    path("costs/studies/", studies.study_list, name="cost-studies"),
    *(
        path(f"costs/studies/new/{kind}/", studies.new_study, {"kind": kind}, name=f"{kind}-new")
        for kind in ("scenario", "conversion", "budget", "plan")
    ),
    path(_STUDY, studies.study_page, name="cost-study"),
    path(f"{_STUDY}copy/", studies.copy_study, name="cost-study-copy"),
    path(f"{_STUDY}delete/", studies.delete_study, name="cost-study-delete"),
    path(f"{_STUDY}adopt/", studies.adopt_plan, name="plan-adopt"),
    path(f"{_STUDY}pdf/", studies.order_pdf, name="cost-study-pdf"),
    path(f"{_STUDY}xlsx/", studies.workbook, name="cost-study-xlsx"),
    path("costs/deterioration/", studies.deterioration_page, name="deterioration"),
]
