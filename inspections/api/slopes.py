from typing import Any

from rest_framework import serializers

from anchors_mgmt.api.base import CreatableRecords, Values
from anchors_mgmt.api.filters import BySite
from anchors_mgmt.api.serializers import AtSite, OptionalChoice, OptionalText
from inspections.assessment.slope import ColumnCheck
from inspections.models import SlopeCheck
from inspections.writes.slope import accept_check


class ColumnCheckSerializer(serializers.Serializer[Any]):
    column = serializers.IntegerField(allow_null=True)
    verdict = OptionalChoice(["passes", "fails"], help_text="null if it cannot be calculated.")
    obstacle = OptionalText(source="attempt.obstacle", help_text="Why it cannot.")
    inputs = serializers.DictField(help_text="Of the calculation slope-displacement.")
    result = serializers.SerializerMethodField()
    fingerprint = serializers.CharField()

    def get_result(self, check: ColumnCheck) -> dict[str, Any] | None:
        return check.attempt.result.model_dump(mode="json") if check.attempt.result else None


class SlopeCheckSerializer(AtSite):
    fingerprint = serializers.CharField(
        write_only=True,
        required=False,
        help_text="From sites/{id}/column-checks/. If the check has changed since: 409.",
    )
    inputs = serializers.DictField(read_only=True)
    result = serializers.DictField(read_only=True)
    accepted_by_id = serializers.IntegerField(read_only=True, allow_null=True)

    class Meta:
        model = SlopeCheck
        fields = [
            *("id", "site", "site_id", "column", "fingerprint", "passed", "inputs", "result"),
            *("accepted_by_id", "accepted_on"),
        ]
        read_only_fields = ["passed", "accepted_on"]


class SlopeChecks(CreatableRecords):
    """Displacement checks that a manager accepted. Accepting a failure orders re-tensioning."""

    queryset = SlopeCheck.objects.select_related("site")
    serializer_class = SlopeCheckSerializer
    filterset_class = BySite
    lookup_url_kwarg = "slope_check_id"

    def save(self, values: Values, record: Any) -> SlopeCheck:
        return accept_check(self.actor, values["site"], values["column"], values.get("fingerprint"))
