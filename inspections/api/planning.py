"""Call-outs after disasters, planned surveys, and the organisation's own shares and bands."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import CreatableRecords, Endpoint, Records, Values
from anchors_mgmt.api.filters import ByAnchor, BySite, FilterSet, FlagFilter, IdFilter
from anchors_mgmt.api.serializers import (
    NamedSite,
    OptionalText,
    RecordSerializer,
    WhySerializer,
)
from inspections.planning.models import BandTable, CalledSite, Callout, PlannedAnchor, SurveyShares
from inspections.planning.progress import callouts_seen_by
from inspections.planning.writes.callouts import call_out, close_callout
from inspections.planning.writes.surveys import save_shares


class CalloutSerializer(RecordSerializer):
    sites = serializers.ListField(child=NamedSite(), write_only=True)
    total = serializers.IntegerField(read_only=True, help_text="Its sites in the member's sight.")
    finished = serializers.IntegerField(read_only=True)

    class Meta:
        model = Callout
        fields = ["id", "name", "opened_on", "closed_on", "sites", "total", "finished"]
        read_only_fields = ["closed_on"]


class CalloutFilter(FilterSet):
    open = FlagFilter("closed_on", lookup_expr="isnull")


class Callouts(CreatableRecords):
    """Inspections after a quake or storm. A new one opens a draft at each of its sites."""

    queryset = Callout.objects.all()
    serializer_class = CalloutSerializer
    filterset_class = CalloutFilter
    lookup_url_kwarg = "callout_id"

    def in_sight(self, records: Any) -> QuerySet[Callout]:
        return callouts_seen_by(self.actor).order_by("pk")

    def save(self, values: Values, record: Any) -> Callout:
        return call_out(self.actor, values["sites"], values)

    @extend_schema(request=WhySerializer)
    @action(["post"], detail=True)
    def close(self, request: Request, callout_id: int) -> Response:
        """Takes it off the home page. Its drafts stay."""
        callout = self.get_object()
        close_callout(self.actor, callout, self.given(WhySerializer)["why"])
        return self.show(callout)


class CalledSiteSerializer(RecordSerializer):
    callout_id = serializers.IntegerField()
    site_id = serializers.IntegerField()
    inspection_id = serializers.IntegerField(allow_null=True, help_text="null if discarded.")

    class Meta:
        model = CalledSite
        fields = ["id", "callout_id", "site_id", "inspection_id"]


class CalledSiteFilter(BySite):
    callout_id = IdFilter()


class CalledSites(Records):
    """The sites of the call-outs, each with its inspection."""

    queryset = CalledSite.objects.all()
    serializer_class = CalledSiteSerializer
    filterset_class = CalledSiteFilter
    lookup_url_kwarg = "called_site_id"


class PlannedAnchorSerializer(RecordSerializer):
    inspection_id = serializers.IntegerField()
    anchor_id = serializers.IntegerField()

    class Meta:
        model = PlannedAnchor
        fields = ["id", "inspection_id", "anchor_id", "ground", "back", "force"]


class PlannedAnchorFilter(ByAnchor):
    inspection_id = IdFilter()


class PlannedAnchors(Records):
    """Anchors chosen for a head survey; `back` and `force` say which other surveys they get."""

    queryset = PlannedAnchor.objects.all()
    serializer_class = PlannedAnchorSerializer
    filterset_class = PlannedAnchorFilter
    lookup_url_kwarg = "planned_anchor_id"


class SurveySharesSerializer(RecordSerializer):
    class Meta:
        model = SurveyShares
        fields = [*SurveyShares.FIELDS, "version"]


class Shares(Endpoint):
    """How much of a site each survey covers at least."""

    serializer_class = SurveySharesSerializer
    write_role = Role.OWNER

    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(SurveyShares.of(self.actor.organisation)).data)

    def patch(self, request: Request) -> Response:
        save_shares(self.actor, self.given(SurveySharesSerializer, partial=True))
        return self.get(request)


class BandSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    colour = serializers.CharField()
    comparison = OptionalText()
    factor = serializers.FloatField(allow_null=True)
    basis = OptionalText()


class BandTableSerializer(RecordSerializer):
    bands = BandSerializer(many=True, help_text="From the highest force down.")

    class Meta:
        model = BandTable
        fields = ["name", "bands", "version"]


class ForceBands(Endpoint):
    """The organisation's own grading of forces; 404 if it has none."""

    serializer_class = BandTableSerializer

    def get(self, request: Request) -> Response:
        table = BandTable.of(self.actor.organisation.pk)
        if table is None:
            raise Http404
        return Response(self.get_serializer(table).data)
