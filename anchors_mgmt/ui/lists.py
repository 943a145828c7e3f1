"""Sorting and paging of a list from its query string."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest

PAGE_SIZE = 50
COUNTED_AHEAD = 1000


@dataclass(frozen=True)
class Listing:
    page: Page[Any]
    sort: str


class NearPaginator(Paginator[Any]):
    """Counts only a little beyond its page, so a long list costs no more than a short one."""

    def __init__(self, rows: QuerySet[Any] | list[Any], size: int, page: int, ahead: int) -> None:
        super().__init__(rows, size)
        self._rows, self._page, self._start = rows, page, (page - 1) * size
        self._reach = self._start + max(ahead, size + 1)
        # One row more than the page, which is all the counting there is with nothing `ahead`.
        self._window, self._ahead = list(rows[self._start : self._start + size + 1]), ahead

    def page(self, number: int | str) -> Page[Any]:
        if number != self._page:
            return super().page(number)
        return Page(self._window[: self.per_page], self._page, self)

    @cached_property
    def count(self) -> int:
        if not self._ahead and (self._window or not self._start):
            return self._start + len(self._window)
        if isinstance(self._rows, list):
            return min(len(self._rows), self._reach)
        return self._rows.order_by()[: self._reach].count()

    @property
    def count_text(self) -> str:
        return f"{self.count:,}{'+' if self.count == self._reach else ''}"


def page_of(
    request: HttpRequest, rows: QuerySet[Any] | list[Any], size: int = PAGE_SIZE
) -> Page[Any]:
    asked = request.GET.get("page", "")
    page = max(int(asked), 1) if re.fullmatch("[0-9]{1,7}", asked) else 1
    # A search reads every row that it passes, so it looks only as far as the next page.
    ahead = 0 if request.GET.get("q") else COUNTED_AHEAD
    return NearPaginator(rows, size, page, ahead).get_page(page)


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
