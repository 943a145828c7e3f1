from typing import Any

from rest_framework import serializers

from anchors_mgmt.api.base import CreatableRecords, RetractableRecords, Values
from anchors_mgmt.api.filters import BySite
from anchors_mgmt.api.serializers import AtSite
from inspections.api.anchors import ReasonSerializer
from inspections.diagnosis import Diagnosis
from inspections.models import Condition, SiteClosure
from inspections.writes.site_actions import close_site_actions, take_back_site_closure


class RestraintSerializer(serializers.Serializer[Any]):
    design_kn = serializers.FloatField()
    low_kn = serializers.FloatField()
    high_kn = serializers.FloatField()
    measured = serializers.IntegerField()
    unmeasured = serializers.IntegerField()
    lost = serializers.IntegerField(help_text="Gaps, and anchors that are to be renewed.")


class DiagnosisSerializer(serializers.Serializer[Any]):
    condition = serializers.ChoiceField(Condition.choices)
    sentences = serializers.ListField(child=serializers.CharField())
    reasons = ReasonSerializer(many=True)
    advice = ReasonSerializer(many=True, help_text="What does not count in the condition.")
    restraint = RestraintSerializer(allow_null=True)
    anchors_to_add = serializers.SerializerMethodField()

    def get_anchors_to_add(self, diagnosis: Diagnosis) -> int | None:
        found = diagnosis.added_anchors
        return found.result.added_anchors if found and found.result else None


class SiteClosureSerializer(AtSite):
    done_on = serializers.DateField(
        write_only=True, required=False, help_text="Becomes closed_on, which is otherwise today."
    )

    class Meta:
        model = SiteClosure
        fields = [
            "id",
            "site",
            "site_id",
            "reason_key",
            "action",
            "why",
            "is_repaired",
            "is_confirmed",
            "closed_on",
            "done_on",
        ]
        read_only_fields = ["closed_on"]
        extra_kwargs = {
            "reason_key": {"help_text": "From sites/{id}/diagnosis/."},
            "is_repaired": {"help_text": "For repair_slope. Unless true, the defect is watched."},
            "is_confirmed": {
                "help_text": "For investigate_ground: the ground is at fault, and needs works."
            },
        }


class SiteClosures(RetractableRecords, CreatableRecords):
    """What came of a site's own actions, or why they are not needed. One not open is a 409."""

    queryset = SiteClosure.objects.select_related("site")
    serializer_class = SiteClosureSerializer
    filterset_class = BySite
    lookup_url_kwarg = "site_closure_id"

    def save(self, values: Values, record: Any) -> SiteClosure:
        chosen = [(values["reason_key"], values["action"])]
        outcome = {name: values.get(name, False) for name in ("is_repaired", "is_confirmed")}
        outcome["closed_on"] = values.get("done_on")
        return close_site_actions(self.actor, values["site"], chosen, values["why"], **outcome)[0]

    def retract(self, record: SiteClosure, why: str) -> None:
        take_back_site_closure(self.actor, record, why)
