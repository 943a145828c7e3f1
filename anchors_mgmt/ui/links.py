from functools import cache

from django.urls import get_script_prefix, reverse


def record_url(route: str, pk: int) -> str:
    """`reverse` for a route of one id, quick enough for every row of a list."""
    before, after = _around_id(route, get_script_prefix())
    return f"{before}{pk}{after}"


@cache
def _around_id(route: str, _script_prefix: str) -> tuple[str, str]:
    before, _id, after = reverse(route, args=[0]).rpartition("0")
    return before, after
