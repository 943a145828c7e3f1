from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import EditableRecords, Records, Values, refuse_changes
from anchors_mgmt.api.filters import ByAnchor, BySite, IdFilter, MomentFilter
from anchors_mgmt.api.serializers import (
    Number,
    OptionalText,
    RecordSerializer,
    Reference,
    Strict,
    WhySerializer,
)
from anchors_mgmt.register.models import Anchor
from inspections.models import CellReading, LoadCell, RawUnit
from inspections.writes.loadcells import Reading, add_readings, remove_readings, update_cell


class LoadCellSerializer(RecordSerializer):
    anchor_id = serializers.IntegerField(read_only=True)
    is_silent = serializers.BooleanField(read_only=True)

    class Meta:
        model = LoadCell
        fields = [
            *("id", "anchor_id", "name", *LoadCell.SETTINGS, "version"),
            *("last_at", "last_force_kn", "is_silent", "fault"),
        ]
        read_only_fields = ["last_at", "last_force_kn", "fault"]


class RemovalSerializer(WhySerializer):
    first = serializers.DateField()
    last = serializers.DateField()


class LoadCells(EditableRecords):
    """Load cells and their alert settings. A cell comes into being with its first reading."""

    queryset = LoadCell.objects.all()
    serializer_class = LoadCellSerializer
    filterset_class = ByAnchor
    lookup_url_kwarg = "cell_id"

    def save(self, values: Values, record: LoadCell) -> LoadCell:
        refuse_changes(record, values, "name")
        return update_cell(self.actor, record, values)

    @extend_schema(request=RemovalSerializer)
    @action(["post"], detail=True, url_path="remove-readings")
    def remove_readings(self, request: Request, cell_id: int) -> Response:
        """Takes back the readings of whole days. The history keeps them."""
        cell = self.get_object()
        remove_readings(self.actor, cell, **self.given(RemovalSerializer))
        return self.show(cell)


class ReadingSerializer(RecordSerializer):
    cell_id = serializers.IntegerField()

    class Meta:
        model = CellReading
        fields = ["id", "cell_id", "at", "force_kn", "temperature_c"]


class NewReadingSerializer(Strict):
    anchor_id = Reference(Anchor, source="anchor")
    cell = OptionalText(help_text="The cell's name, where an anchor has had more than one.")
    at = serializers.DateTimeField(help_text="Japan time, unless it has an offset.")
    force_kn = Number(required=False)
    gauges = serializers.DictField(
        child=Number(allow_null=True),
        required=False,
        help_text="In place of a force: each gauge's raw value, by its name. Null is a dead one.",
    )
    unit = serializers.ChoiceField(RawUnit.values, required=False, help_text="Of the gauges.")
    temperature_c = Number(required=False, allow_null=True)


class AddedSerializer(serializers.Serializer[Any]):
    created = serializers.IntegerField()
    unchanged = serializers.IntegerField()


class ReadingFilter(BySite):
    anchor_id = IdFilter("cell__anchor_id")
    cell_id = IdFilter()
    since = MomentFilter("at", "gte")
    before = MomentFilter("at", "lt")


class Readings(Records):
    """What the load cells measured, by cell and time."""

    queryset = CellReading.objects.order_by("cell_id", "at")
    serializer_class = ReadingSerializer
    filterset_class = ReadingFilter
    lookup_url_kwarg = "cell_reading_id"
    write_role = Role.INSPECTOR
    most_items = 100_000

    @extend_schema(request=NewReadingSerializer(many=True), responses={201: AddedSerializer})
    def create(self, request: Request) -> Response:
        """Adds all or none. A reading that is stored already is passed over."""
        readings = [Reading(**values) for values in self.each_given(NewReadingSerializer)]
        added = add_readings(self.actor, readings)
        return Response(AddedSerializer(added).data, status.HTTP_201_CREATED)
