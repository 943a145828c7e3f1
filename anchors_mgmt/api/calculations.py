"""The catalogue's calculations. They read and store nothing."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Endpoint, for_each
from anchors_mgmt.api.schema import one_or_many
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.ui.filters import local
from calc_core.catalogue import CATALOGUE
from calc_core.declaration import Calculation, CalculationError

_ANY_OBJECT = one_or_many({"type": "object"})


class CalculationSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.SerializerMethodField()
    clause = serializers.CharField()
    example = serializers.DictField(help_text="An input to start from.")

    def get_title(self, calculation: Calculation) -> str:
        return local(calculation.title)


class Calculations(Endpoint):
    serializer_class = CalculationSerializer
    filter_backends = ()

    @extend_schema(operation_id="calculations_list", responses=CalculationSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every calculation, with an example of its input."""
        page = self.paginate_queryset(list(CATALOGUE.values()))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class OneCalculation(Endpoint):
    serializer_class = CalculationSerializer
    write_role = Role.VIEWER
    most_items = 1000

    def get(self, request: Request, calculation_name: str) -> Response:
        """One calculation, with an example of its input."""
        return Response(self.get_serializer(_named(calculation_name)).data)

    @extend_schema(request={"application/json": _ANY_OBJECT}, responses={200: _ANY_OBJECT})
    def post(self, request: Request, calculation_name: str) -> Response:
        """Runs it on an object, or on each of an array. Each has its own path with its schema."""
        calculation = _named(calculation_name)
        results = for_each(self.items(), lambda values: _run(calculation, values))
        return Response(results if self.is_bulk else results[0])


def _named(name: str) -> Calculation:
    if name not in CATALOGUE:
        raise Http404
    return CATALOGUE[name]


def _run(calculation: Calculation, values: object) -> Any:
    try:
        return calculation.run(values).model_dump(mode="json")
    except CalculationError as error:
        raise Refusal(*(Fault(local(why), name) for name, why in error.problems)) from None
