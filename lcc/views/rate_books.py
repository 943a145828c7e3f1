from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import posted
from calc_core.cost.book import MANUAL_RATES, Rates
from calc_core.cost.working import UNIT_COSTS
from lcc import price_year
from lcc.forms.base import grouped_form_page
from lcc.forms.rate_book import RateBookForm
from lcc.models import RateBook
from lcc.writes import save_rate_book


def _book(actor: Actor, rate_book_id: int) -> RateBook:
    return get_object_or_404(RateBook.objects.seen_by(actor), pk=rate_book_id)


@for_role(Role.MANAGER)
def book_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    books = RateBook.objects.seen_by(actor).defer("rates").order_by("-valid_from", "-pk")
    return render(request, "lcc/rate_books.html", {"books": books})


@for_role(Role.MANAGER)
def book_page(request: HttpRequest, actor: Actor, rate_book_id: int | None = None) -> HttpResponse:
    """Without an id, the manual's."""
    book = None if rate_book_id is None else _book(actor, rate_book_id)
    rates = book.rates if book else MANUAL_RATES.model_dump()
    groups = RateBookForm(None, actor, {"rates": rates}).price_groups
    context: dict[str, Any] = {"book": book, "groups": groups, "result": UNIT_COSTS.run(rates)}
    valid = Rates.model_validate(rates)
    context |= {"year": price_year.describe(valid), "warnings": price_year.warnings(valid)}
    return render(request, "lcc/rate_book.html", context)


@for_role(Role.MANAGER)
def copy_book(request: HttpRequest, actor: Actor, rate_book_id: int | None = None) -> HttpResponse:
    shown: dict[str, Any] = {"rates": MANUAL_RATES.model_dump(), "valid_from": timezone.localdate()}
    if rate_book_id is not None:
        shown |= snapshot(_book(actor, rate_book_id), ("name", "source", "rates"))
    return grouped_form_page(
        request,
        RateBookForm(posted(request), actor, shown),
        lambda values: save_rate_book(actor, values),
        _("New rate book"),
        back=reverse("rate-books"),
    )


@for_role(Role.MANAGER)
def edit_book(request: HttpRequest, actor: Actor, rate_book_id: int) -> HttpResponse:
    book = _book(actor, rate_book_id)
    shown = snapshot(book, ("name", "valid_from", "source", "rates", "version"))
    return grouped_form_page(
        request,
        RateBookForm(posted(request), actor, shown),
        lambda values: save_rate_book(actor, values, book),
        book.name,
        intro=_("Saved studies keep the rates that they used."),
        back=book.get_absolute_url(),
    )
