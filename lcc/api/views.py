from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from django_filters.rest_framework import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Endpoint, Records, Values, WritableRecords
from anchors_mgmt.api.filters import IdFilter
from anchors_mgmt.refusal import Refusal
from calc_core.cost.book import MANUAL_RATES
from lcc import documents, writes
from lcc.ageing import fits_of
from lcc.api import serializers
from lcc.long_life.writes import adopt
from lcc.models import RateBook, Study
from lcc.spending import plan_and_spending

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class RateBooks(WritableRecords):
    """The organisation's wages, work rates and prices."""

    queryset = RateBook.objects.all()
    serializer_class = serializers.RateBookSerializer
    lookup_url_kwarg = "rate_book_id"
    read_role = Role.MANAGER

    def save(self, values: Values, record: RateBook | None) -> RateBook:
        return writes.save_rate_book(self.actor, values, record)

    @extend_schema(responses=serializers.ManualRatesSerializer)
    @action(["get"], detail=False)
    def manual(self, request: Request) -> Response:
        """The manual's rates, which every new book starts from."""
        return Response({"rates": MANUAL_RATES.model_dump(mode="json")})


class StudyFilter(FilterSet):
    kind = CharFilter()
    site_id = IdFilter()


class Studies(Records):
    """Saved scenarios, keep-or-convert comparisons, budgets and plans. None ever changes."""

    queryset = Study.objects.all()
    filterset_class = StudyFilter
    lookup_url_kwarg = "study_id"
    read_role = Role.MANAGER

    def get_serializer_class(self) -> Any:
        is_list = self.action == "list"
        return serializers.ListedStudySerializer if is_list else serializers.StudySerializer

    def get_queryset(self) -> QuerySet[Any]:
        studies = super().get_queryset()
        return studies.defer("inputs", "result") if self.action == "list" else studies

    def create(self, request: Request) -> Response:
        study = writes.make_study(self.actor, self.given(serializers.StudySerializer))
        return self.show(study, status=status.HTTP_201_CREATED)

    def destroy(self, request: Request, study_id: int) -> Response:
        writes.delete_study(self.actor, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={(200, _XLSX): bytes})
    @action(["get"], detail=True)
    def xlsx(self, request: Request, study_id: int) -> HttpResponseBase:
        """The study as a workbook whose totals are formulas."""
        return documents.workbook_download(self.actor, self.get_object())

    @extend_schema(request=None, responses=serializers.AdoptionSerializer)
    @action(["post"], detail=True)
    def adopt(self, request: Request, study_id: int) -> Response:
        """Makes a long-life plan's first year into work orders."""
        return Response(serializers.AdoptionSerializer(adopt(self.actor, self.get_object())).data)

    @extend_schema(responses=serializers.SpendingSerializer(many=True))
    @action(["get"], detail=True, pagination_class=None, filterset_class=None)
    def spending(self, request: Request, study_id: int) -> Response:
        """A budget or a plan against the costs of the closed work orders, as they are today."""
        study = self.get_object()
        if study.kind not in (Study.Kind.BUDGET, Study.Kind.PLAN):
            raise Refusal(_("Only a budget or a plan is compared with spending."))
        years = plan_and_spending(self.actor, study)
        return Response(serializers.SpendingSerializer(years, many=True).data)


class Deterioration(Endpoint):
    """The lives fitted to the organisation's inspections, by head grade."""

    read_role = Role.MANAGER
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=serializers.HeadFitsSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(serializers.HeadFitsSerializer(fits_of(self.actor), many=True).data)
