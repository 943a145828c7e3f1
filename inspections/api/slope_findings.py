from typing import Any

from django_filters import CharFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Values, WritableRecords, refuse_changes
from anchors_mgmt.api.filters import FilterSet, IdFilter
from anchors_mgmt.api.serializers import OptionalText, RecordSerializer, Reference
from inspections.api.photos import CorrectionSerializer, PictureRecords, reason_in
from inspections.models import Inspection, SlopeFinding, SlopePhoto
from inspections.vocabulary.slope import ELEMENTS, STATES
from inspections.writes import slope_findings as writes


class SlopeFindingSerializer(RecordSerializer):
    inspection_id = Reference(Inspection, source="inspection")
    site_id = serializers.IntegerField(source="inspection.site_id", read_only=True)
    inspected_on = serializers.DateField(source="inspection.inspected_on", read_only=True)
    inspection_status = serializers.CharField(source="inspection.status", read_only=True)
    fingerprint = serializers.CharField(read_only=True)
    based_on = OptionalText(write_only=True, help_text="The `fingerprint` that you read.")
    reason = OptionalText(write_only=True, help_text="Needed once the inspection is approved.")

    class Meta:
        model = SlopeFinding
        fields = [
            *("id", "inspection_id", "site_id", "inspected_on", "inspection_status"),
            *(*SlopeFinding.FIELDS, "fingerprint", "based_on", "reason"),
        ]
        extra_kwargs = {
            "number": {"help_text": "Follows one defect over the years. Left out, it is given."},
            "element": {"help_text": f"{', '.join(ELEMENTS)}; null for the whole slope."},
            "state": {"help_text": ", ".join(STATES)},
        }


class SlopeFindingFilter(FilterSet):
    site_id = IdFilter("inspection__site")
    inspection_id = IdFilter()
    number = CharFilter()


class SlopeFindings(WritableRecords):
    """What an inspection saw of the ground, face protection, frame and drainage."""

    queryset = SlopeFinding.objects.select_related("inspection")
    serializer_class = SlopeFindingSerializer
    filterset_class = SlopeFindingFilter
    lookup_url_kwarg = "slope_finding_id"
    write_role = Role.INSPECTOR

    def save(self, values: Values, record: Any) -> SlopeFinding:
        refuse_changes(record, values, "inspection")
        inspection = record.inspection if record else values["inspection"]
        reason = values.get("reason") or ""
        return writes.save_slope_finding(self.actor, inspection, values, record, reason)

    @extend_schema(parameters=[CorrectionSerializer])
    def destroy(self, request: Request, slope_finding_id: int) -> Response:
        """Once the inspection is submitted, only a manager may."""
        writes.remove_slope_finding(self.actor, self.get_object(), reason_in(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


class SlopePhotoSerializer(RecordSerializer):
    finding_id = serializers.IntegerField()

    class Meta:
        model = SlopePhoto
        fields = ["id", "finding_id", "name", "sha256"]


class SlopeUploadSerializer(CorrectionSerializer):
    finding_id = Reference(SlopeFinding, source="finding")
    file = serializers.FileField()


class SlopePhotoFilter(FilterSet):
    finding_id = IdFilter()


class SlopePhotos(PictureRecords):
    """Pictures of a slope finding."""

    queryset = SlopePhoto.objects.all()
    serializer_class = SlopePhotoSerializer
    filterset_class = SlopePhotoFilter
    lookup_url_kwarg = "slope_photo_id"

    @extend_schema(request=SlopeUploadSerializer)
    def create(self, request: Request) -> Response:
        """Keeps a picture as received. Sent twice, it is kept once."""
        given = self.given(SlopeUploadSerializer)
        return self.keep(writes.add_slope_photo, given, given["finding"])

    @extend_schema(parameters=[CorrectionSerializer])
    def destroy(self, request: Request, slope_photo_id: int) -> Response:
        """Once the inspection is submitted, only a manager may."""
        return self.remove(writes.remove_slope_photo)
