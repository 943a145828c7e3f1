"""Records that are read here, and written on their own pages."""

from rest_framework import serializers

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Records, RetractableRecords
from anchors_mgmt.api.filters import ByAnchor, FlagFilter
from anchors_mgmt.api.serializers import RecordSerializer
from inspections.api.filters import any_of
from inspections.design.models import ConstructionTest
from inspections.exchange.models import ImportedFile
from inspections.exchange.taking_back import take_back_import
from inspections.field.models import Disagreement


class ConstructionTestSerializer(RecordSerializer):
    anchor_id = serializers.IntegerField()
    inputs = serializers.DictField(help_text="Of the calculation stressing-test.")
    outputs = serializers.DictField()
    current_verdict = serializers.CharField(
        help_text="The verdict, or incomplete for a suitability test that falls short of KJS."
    )

    class Meta:
        model = ConstructionTest
        fields = [
            *("id", "anchor_id", "kind", "tested_on", "tested_by", "note", "verdict"),
            *("ground_n_value", "bearing_area_m2", "inputs", "outputs", "current_verdict"),
        ]


class ConstructionTestFilter(ByAnchor):
    verdict = any_of(None, ConstructionTest.Verdict.choices)


class ConstructionTests(Records):
    """Stressing tests before lock-off, with the verdict that each got when it was entered."""

    queryset = ConstructionTest.objects.defer("printed")
    serializer_class = ConstructionTestSerializer
    filterset_class = ConstructionTestFilter
    lookup_url_kwarg = "stressing_id"


class DisagreementSerializer(RecordSerializer):
    anchor_id = serializers.IntegerField()
    settled_by_id = serializers.IntegerField(allow_null=True)

    class Meta:
        model = Disagreement
        fields = ["id", "anchor_id", "observed_on", "settled_at", "settled_by_id"]


class DisagreementFilter(ByAnchor):
    open = FlagFilter("settled_at", lookup_expr="isnull")


class Disagreements(Records):
    """Days on which inspections contradict each other on an anchor."""

    queryset = Disagreement.objects.all()
    serializer_class = DisagreementSerializer
    filterset_class = DisagreementFilter
    lookup_url_kwarg = "disagreement_id"
    read_role = Role.MANAGER


class ImportedFileSerializer(RecordSerializer):
    member_id = serializers.IntegerField(allow_null=True, help_text="null for a command.")

    class Meta:
        model = ImportedFile
        fields = [
            "id",
            "at",
            "member_id",
            "kind",
            "name",
            "size",
            "created",
            "changed",
            "taken_back_at",
        ]


class ImportedFiles(RetractableRecords):
    """The files whose import changed something."""

    queryset = ImportedFile.objects.all()
    serializer_class = ImportedFileSerializer
    lookup_url_kwarg = "imported_id"
    read_role = Role.MANAGER

    def retract(self, record: ImportedFile, why: str) -> None:
        take_back_import(self.actor, record, why)
