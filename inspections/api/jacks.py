from anchors_mgmt.api.base import OfTheOrganisation, Values, WritableRecords
from anchors_mgmt.api.serializers import Number, RecordSerializer, Strict
from inspections.models import Jack
from inspections.writes.jacks import save_jack


class CalibrationRowSerializer(Strict):
    pressure_mpa = Number()
    load_kn = Number()


class JackSerializer(RecordSerializer):
    calibration = CalibrationRowSerializer(
        many=True, required=False, help_text="Rising. With a table, the ram area is not used."
    )

    class Meta:
        model = Jack
        fields = ["id", *Jack.FIELDS, "version"]


class Jacks(OfTheOrganisation, WritableRecords):
    """The organisation's jacks. Changing one alters no stored test."""

    queryset = Jack.objects.all()
    serializer_class = JackSerializer
    lookup_url_kwarg = "jack_id"

    def save(self, values: Values, record: Jack | None) -> Jack:
        return save_jack(self.actor, values, record)
