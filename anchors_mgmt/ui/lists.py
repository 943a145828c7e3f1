"""Sorting and paging of a list from its query string."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest

PAGE_SIZE = 50


@dataclass(frozen=True)
class Listing:
    page: Page[Any]
    sort: str


def page_of(request: HttpRequest, rows: Any, size: int = PAGE_SIZE) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def listing(
    request: HttpRequest, rows: QuerySet[Any], sorts: Mapping[str, Sequence[str]], default: str
) -> Listing:
    """`sorts` maps each value of `?sort=` to its columns. Unknown values come last either way."""
    sort = request.GET.get("sort", default)
    if sort.removeprefix("-") not in sorts:
        sort = default
    first, *ties = sorts[sort.removeprefix("-")]
    direction = F(first).desc if sort.startswith("-") else F(first).asc
    return Listing(page_of(request, rows.order_by(direction(nulls_last=True), *ties, "pk")), sort)
