"""Specs and heads. Sites and anchors show their condition, so `inspections.api` has them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.api.base import (
    CreatableRecords,
    OfTheOrganisation,
    RetractableRecords,
    Values,
    WritableRecords,
    refuse_changes,
)
from anchors_mgmt.api.filters import ByAnchor
from anchors_mgmt.api.schema import array_of
from anchors_mgmt.api.serializers import RecordSerializer, Reference
from anchors_mgmt.register.makes import HEAD_FIELDS, SPEC_FIELDS
from anchors_mgmt.register.models import Anchor, HeadChange, OwnHead, OwnSpec
from anchors_mgmt.register.writes.heads import change_head, take_back_head_change
from anchors_mgmt.register.writes.makes import save_head, save_spec
from calc_core.heads import HEADS, OLD_HEADS, Head
from calc_core.specs import EHD_SPECS, SEEE_SPECS, Spec


class SpecSerializer(RecordSerializer):
    class Meta:
        model = OwnSpec
        fields = ["id", "name", *SPEC_FIELDS]


class Specs(OfTheOrganisation, WritableRecords):
    """The organisation's own specs. Anchors know a spec by its name, which cannot change."""

    queryset = OwnSpec.objects.all()
    serializer_class = SpecSerializer
    lookup_url_kwarg = "spec_id"

    def save(self, values: Values, record: OwnSpec | None) -> OwnSpec:
        refuse_changes(record, values, "name")
        return save_spec(self.actor, values, record)

    @extend_schema(responses={200: array_of(Spec)})
    @action(["get"], detail=False, url_path="built-in")
    def built_in(self, request: Request) -> Response:
        """The tabled specs that every organisation has."""
        return Response(
            [each.model_dump(mode="json") for each in (EHD_SPECS | SEEE_SPECS).values()]
        )


class HeadSerializer(RecordSerializer):
    class Meta:
        model = OwnHead
        fields = ["id", *HEAD_FIELDS]


class Heads(OfTheOrganisation, WritableRecords):
    """The organisation's own head grades. Anchors know one by its code, which cannot change."""

    queryset = OwnHead.objects.all()
    serializer_class = HeadSerializer
    lookup_url_kwarg = "head_id"

    def save(self, values: Values, record: OwnHead | None) -> OwnHead:
        refuse_changes(record, values, "code")
        return save_head(self.actor, values, record)

    @extend_schema(responses={200: array_of(Head)})
    @action(["get"], detail=False, url_path="built-in")
    def built_in(self, request: Request) -> Response:
        """The head grades that every organisation has."""
        return Response([each.model_dump(mode="json") for each in (HEADS | OLD_HEADS).values()])


class HeadChangeSerializer(RecordSerializer):
    anchor_id = Reference(Anchor, source="anchor")

    class Meta:
        model = HeadChange
        fields = ["id", "anchor_id", "changed_on", "previous", "head"]
        read_only_fields = ["previous"]


class HeadChanges(RetractableRecords, CreatableRecords):
    """A new head on an anchor from a date on. Earlier findings are judged by the old one."""

    queryset = HeadChange.objects.all()
    serializer_class = HeadChangeSerializer
    filterset_class = ByAnchor
    lookup_url_kwarg = "head_change_id"

    def save(self, values: Values, record: Any) -> HeadChange:
        change_head(self.actor, values["anchor"], values["head"], values["changed_on"])
        return values["anchor"].head_changes.latest("pk")

    def retract(self, record: HeadChange, why: str) -> None:
        take_back_head_change(self.actor, record, why)
