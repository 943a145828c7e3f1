from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

MOST_ON_A_PAGE = 1000


class _Size(serializers.Serializer[Any]):
    page_size = serializers.IntegerField(min_value=1, default=100)


class Counted:
    """Rows to page through whose number is already known."""

    def __init__(self, rows: QuerySet[Any], count: int) -> None:
        self._rows, self._count = rows, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, part: slice) -> QuerySet[Any]:
        return self._rows[part]


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    page_query_description = "From 1."
    page_size_query_description = f"100 by default; more than {MOST_ON_A_PAGE} counts as that."

    def get_page_size(self, request: Request) -> int:
        size = _Size(data=request.query_params)
        size.is_valid(raise_exception=True)
        return min(size.validated_data["page_size"], MOST_ON_A_PAGE)

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        return [
            each | {"schema": {"type": "integer", "minimum": 1}}
            for each in super().get_schema_operation_parameters(view)
        ]
