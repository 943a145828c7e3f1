from collections.abc import Callable
from functools import cache

from django.urls import get_script_prefix, reverse


def record_url(route: str, pk: int) -> str:
    """`reverse` for a route of one id, quick enough for every row of a list."""
    return record_urls(route)(pk)


def record_urls(route: str) -> Callable[[int], str]:
    """Quicker again, for hundreds of records."""
    before, after = _around_id(route, get_script_prefix())
    return lambda pk: f"{before}{pk}{after}"


@cache
def _around_id(route: str, _script_prefix: str) -> tuple[str, str]:
    before, _id, after = reverse(route, args=[0]).rpartition("0")
    return before, after
