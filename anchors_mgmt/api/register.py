"""Specs and head grades."""

from typing import Any

from anchors_mgmt.api.base import Values, WritableRecords, refuse_changes
from anchors_mgmt.api.serializers import RecordSerializer
from anchors_mgmt.register.makes import SPEC_FIELDS
from anchors_mgmt.register.models import OwnSpec
from anchors_mgmt.register.writes.makes import save_spec


class SpecSerializer(RecordSerializer):
    class Meta:
        model = OwnSpec
        fields = ["id", "name", *SPEC_FIELDS]


class Specs(WritableRecords):
    """The organisation's own specs."""

    queryset = OwnSpec.objects.all()
    serializer_class = SpecSerializer
    lookup_url_kwarg = "spec_id"

    def in_sight(self, records: Any) -> Any:
        return records.filter(organisation=self.actor.organisation)

    def save(self, values: Values, record: OwnSpec | None) -> OwnSpec:
        refuse_changes(record, values, "name")
        return save_spec(self.actor, values, record)
