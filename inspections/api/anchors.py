from collections.abc import Sequence
from typing import Any

from django.db.models import Sum
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.api.base import Edit, Values, WritableRecords, for_each, refuse_changes
from anchors_mgmt.api.paging import Counted
from anchors_mgmt.api.serializers import (
    AtSite,
    OptionalChoice,
    RecordSerializer,
    RetireSerializer,
)
from anchors_mgmt.register.models import Anchor, Site, counts_as_old_type
from anchors_mgmt.register.writes import anchors as writes
from inspections.api.filters import STAGES, AnchorFilter
from inspections.assessment.wording import describe
from inspections.exchange.columns import LEDGER_SITE_FIELDS
from inspections.models import Assessment, Condition, SiteStatus

_OWN = ("id", "site_id", *writes.ANCHOR_FIELDS, "registered_on", "version")
_ASSESSED = (
    *("condition", "stage", "liftoff_force_kn", "tested_on", "current_stage", "current_force_kn"),
    *("retension_mm", "retension_target_kn", "needs_review"),
    *("last_inspected_on", "next_inspection_on", "grease_due_on"),
)
_OF_THE_SITE = {f"site_{name}": name for name in LEDGER_SITE_FIELDS}
# Each key with the column that holds it.
_COLUMNS = (
    {"site": "site__name"}
    | {name: name for name in _OWN}
    | {name: f"assessment__{name}" for name in _ASSESSED}
    | {"actions": "assessment__action_codes"}
    | {key: f"site__{name}" for key, name in _OF_THE_SITE.items()}
)
_KNOWN_OR_NULL: dict[str, Any] = {"read_only": True, "allow_null": True}


class AnchorSerializer(AtSite):
    extra = serializers.DictField(
        child=serializers.CharField(allow_blank=True, trim_whitespace=False),
        required=False,
        help_text="A ledger's other columns, by their headers. Replaced whole.",
    )
    old_type = serializers.BooleanField(read_only=True)
    condition = serializers.ChoiceField(Condition.choices, read_only=True)
    stage = OptionalChoice(STAGES, read_only=True, help_text="At the latest lift-off test.")
    liftoff_force_kn = serializers.FloatField(**_KNOWN_OR_NULL)
    tested_on = serializers.DateField(**_KNOWN_OR_NULL)
    current_stage = OptionalChoice(STAGES, read_only=True, help_text="By the latest known force.")
    current_force_kn = serializers.FloatField(**_KNOWN_OR_NULL)
    actions = serializers.ListField(child=serializers.CharField(), read_only=True)
    retension_mm = serializers.FloatField(
        help_text="Positive tightens. With release_force it is how much shorter the tendon ends, "
        "and no travel of the nut. null where no millimetres may be given.",
        **_KNOWN_OR_NULL,
    )
    retension_target_kn = serializers.FloatField(**_KNOWN_OR_NULL)
    needs_review = serializers.BooleanField(
        read_only=True, help_text="A closure of the action review confirms the value."
    )
    last_inspected_on = serializers.DateField(**_KNOWN_OR_NULL)
    next_inspection_on = serializers.DateField(**_KNOWN_OR_NULL)
    grease_due_on = serializers.DateField(**_KNOWN_OR_NULL)

    class Meta:
        model = Anchor
        fields = [*_COLUMNS, "old_type"]
        read_only_fields = ["registered_on", *_OF_THE_SITE]

    def build_unknown_field(self, field_name: str, model_class: Any) -> Any:
        return self.build_standard_field(field_name, Site._meta.get_field(_OF_THE_SITE[field_name]))


def anchor_rows(ids: Sequence[int]) -> list[Values]:
    """What `AnchorSerializer` describes, without building a model or a field for each value."""
    stored = Anchor.objects.filter(pk__in=ids).values_list(
        *_COLUMNS.values(), "site__organisation__first_modern_year"
    )
    rows = {}
    for *values, year in stored:
        row = dict(zip(_COLUMNS, [None if each == "" else each for each in values], strict=True))
        row["actions"] = [code for code in (row["actions"] or "").split("|") if code]
        row["old_type"] = counts_as_old_type(row["old_type_mark"], row["installed_on"], year)
        rows[row["id"]] = row
    return [rows[pk] for pk in ids]


class ReasonSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="A closure names the reason by this.")
    text = serializers.SerializerMethodField()
    kind = serializers.CharField()
    condition = serializers.ChoiceField(Condition.choices)
    on = serializers.DateField()
    clause = serializers.CharField(allow_blank=True)
    facts = serializers.DictField()
    actions = serializers.ListField(child=serializers.CharField())
    contradicted = serializers.BooleanField()

    def get_text(self, reason: Values) -> str:
        return describe(reason)


class AssessmentSerializer(RecordSerializer):
    anchor_id = serializers.IntegerField()
    reasons = ReasonSerializer(many=True)

    class Meta:
        model = Assessment
        fields = [
            *("anchor_id", "condition", "reasons", "is_urgent_in_draft", "nut_offset_mm"),
            *("is_rising", "slope_verdict", "inputs", "rules_version", "assessed_at"),
        ]


class Anchors(WritableRecords):
    """Anchors with their condition. A new `head` here is a correction; see head-changes/."""

    queryset = Anchor.objects.select_related("site")
    serializer_class = AnchorSerializer
    filterset_class = AnchorFilter
    lookup_url_kwarg = "anchor_id"

    def list(self, request: Request) -> Response:
        ids: Any = self.filter_queryset(self.get_queryset()).values_list("pk", flat=True)
        if request.query_params.keys() <= {"page", "page_size", "format"}:
            # The sites' totals give the same count without reading every anchor.
            totals = SiteStatus.objects.seen_by(self.actor).aggregate(n=Sum("anchors", default=0))
            ids = Counted(ids, totals["n"] + ids.filter(retired_on__isnull=False).count())
        return self.get_paginated_response(anchor_rows(self.paginate_queryset(ids) or []))

    def represent(self, records: Any) -> Any:
        return anchor_rows([each.pk for each in records])

    def save(self, values: Values, record: Anchor | None) -> Anchor:
        return self.save_all([(values, record)])[0]

    def save_all(self, edits: Sequence[Edit]) -> Sequence[Anchor]:
        return writes.save_anchors(self.actor, for_each(edits, _as_anchor_edit)).anchors

    @extend_schema(request=RetireSerializer)
    @action(["post"], detail=True)
    def retire(self, request: Request, anchor_id: int) -> Response:
        """A retired anchor keeps its records, but is never due and leaves all totals."""
        anchor, given = self.get_object(), self.given(RetireSerializer)
        writes.retire_anchor(self.actor, anchor, given["retired_on"], given["reason"])
        return self.show(anchor)

    @extend_schema(responses=AssessmentSerializer)
    @action(["get"], detail=True)
    def assessment(self, request: Request, anchor_id: int) -> Response:
        """Why the anchor is in its condition, and the inputs that it was judged on."""
        return Response(AssessmentSerializer(self.get_object().assessment).data)


def _as_anchor_edit(edit: Edit) -> writes.AnchorEdit:
    values, anchor = edit
    refuse_changes(anchor, values, "site")
    if anchor and values.get("installed_on", anchor.installed_on) != anchor.installed_on:
        values = {"installed_precision": Anchor.Precision.DAY.value} | values
    return writes.AnchorEdit(anchor.site if anchor else values["site"], values, anchor)
