from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.api.base import CreatableRecords, Values, WritableRecords, refuse_changes
from anchors_mgmt.api.filters import BySite
from anchors_mgmt.api.serializers import (
    AtSite,
    MemberReference,
    RecordSerializer,
    References,
    RetireSerializer,
)
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes import sites as writes
from inspections.api.anchors import ReasonSerializer
from inspections.api.diagnosis import DiagnosisSerializer
from inspections.api.filters import SiteFilter
from inspections.api.slopes import ColumnCheckSerializer
from inspections.assessment.slope import column_checks
from inspections.diagnosis import diagnose
from inspections.models import Condition, SiteGrade, SiteRating, SiteStatus
from inspections.site_summary import anchors_in_service
from inspections.writes.ratings import confirm_grade


class CountsSerializer(RecordSerializer):
    """The anchors in service, in all and by condition."""

    class Meta:
        model = SiteStatus
        fields = ["anchors", *Condition.values]


def _due(name: str) -> serializers.DateField:
    return serializers.DateField(source=f"status.{name}", read_only=True, allow_null=True)


class SiteSerializer(RecordSerializer):
    reminded_ids = References(
        child=MemberReference(),
        source="reminded",
        required=False,
        help_text="With none, the owners and managers.",
    )
    condition = serializers.ChoiceField(
        Condition.choices,
        source="status.worst",
        read_only=True,
        help_text="The worst of its anchors' and its own reasons'.",
    )
    reasons = serializers.ListField(
        child=serializers.CharField(),
        source="status.reason_codes",
        read_only=True,
        help_text="The site's own. See reasons/.",
    )
    actions = serializers.ListField(
        child=serializers.CharField(), source="status.actions", read_only=True
    )
    proposed_grade = serializers.ChoiceField(
        SiteGrade.choices, source="status.proposed_grade", read_only=True, allow_null=True
    )
    proposed_grade_name = serializers.CharField(
        source="status.proposed_grade_name", read_only=True, help_text="In the owner's words."
    )
    counts = CountsSerializer(source="status", read_only=True)
    last_inspected_on = _due("last_inspected_on")
    next_inspection_on = _due("next_inspection_on")
    grease_due_on = _due("grease_due_on")

    class Meta:
        model = Site
        fields = [
            *("id", *writes.SITE_FIELDS, "reminded_ids", "retired_on", "version"),
            *("condition", "reasons", "actions", "proposed_grade", "proposed_grade_name", "counts"),
            *("last_inspected_on", "next_inspection_on", "grease_due_on"),
        ]
        extra_kwargs = {"retired_on": {"help_text": "Set by retire/."}}


class Sites(WritableRecords):
    """Slopes and structures that anchors hold, with the sum of their anchors' conditions."""

    queryset = Site.objects.select_related("status", "organisation").prefetch_related("reminded")
    serializer_class = SiteSerializer
    filterset_class = SiteFilter
    lookup_url_kwarg = "site_id"

    def save(self, values: Values, record: Site | None) -> Site:
        refuse_changes(record or Site(), values, "retired_on")
        return writes.save_site(self.actor, values, record)

    @extend_schema(request=RetireSerializer)
    @action(["post"], detail=True)
    def retire(self, request: Request, site_id: int) -> Response:
        """Retires the site with its anchors, or brings back those that went with it."""
        site, given = self.get_object(), self.given(RetireSerializer)
        writes.retire_site(self.actor, site, given["retired_on"], given["reason"])
        return self.show(site)

    @extend_schema(responses=ReasonSerializer(many=True))
    @action(["get"], True, pagination_class=None, filter_backends=())
    def reasons(self, request: Request, site_id: int) -> Response:
        """The site's own reasons in full, which count in its condition. closures/ closes a gap."""
        return Response(ReasonSerializer(self.get_object().status.reasons, many=True).data)

    @extend_schema(responses=DiagnosisSerializer)
    @action(["get"], True)
    def diagnosis(self, request: Request, site_id: int) -> Response:
        """What is happening to the site, and what to do. site-closures/ closes an action."""
        site = self.get_object()
        return Response(DiagnosisSerializer(diagnose(site, list(anchors_in_service(site)))).data)

    @extend_schema(responses=ColumnCheckSerializer(many=True))
    @action(["get"], True, "column-checks", pagination_class=None, filter_backends=())
    def column_checks(self, request: Request, site_id: int) -> Response:
        """The displacement check, as it stands now, of each column with an anchor in stage I."""
        checks = column_checks([self.get_object().pk])
        return Response(ColumnCheckSerializer(list(checks), many=True).data)


class SiteGradeSerializer(AtSite):
    confirmed_by_id = serializers.IntegerField(read_only=True, allow_null=True)
    grade_name = serializers.CharField(read_only=True, help_text="In the owner's words.")
    based_on = serializers.ChoiceField(
        Condition.choices,
        write_only=True,
        required=False,
        help_text="Send the site's `condition` that you read, and a changed one is refused (409).",
    )

    class Meta:
        model = SiteRating
        fields = [
            *("id", "site", "site_id", "grade", "grade_name", "note", "based_on"),
            *("proposed", "confirmed_by_id", "confirmed_on"),
        ]
        read_only_fields = ["proposed", "confirmed_on"]


class SiteGrades(CreatableRecords):
    """Grades that a manager confirmed. One that differs from the proposal needs a note."""

    queryset = SiteRating.objects.select_related("site__organisation")
    serializer_class = SiteGradeSerializer
    filterset_class = BySite
    lookup_url_kwarg = "site_grade_id"

    def save(self, values: Values, record: Any) -> SiteRating:
        note, based_on = values.get("note", ""), values.get("based_on")
        return confirm_grade(self.actor, values["site"], values["grade"], note, based_on)
