from typing import Any

from django.http import FileResponse
from django_filters import CharFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Records, Values, WritableRecords, refuse_changes
from anchors_mgmt.api.filters import FilterSet, IdFilter
from anchors_mgmt.api.serializers import OptionalText, RecordSerializer, Reference
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.ui.downloads import download
from inspections.api.photos import CorrectionSerializer, of_the_file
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


def _reason_in(request: Request) -> str:
    return CorrectionSerializer().run_validation(request.query_params).get("reason") or ""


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
        writes.remove_slope_finding(self.actor, self.get_object(), _reason_in(request))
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


class SlopePhotos(Records):
    """Pictures of a slope finding."""

    queryset = SlopePhoto.objects.all()
    serializer_class = SlopePhotoSerializer
    filterset_class = SlopePhotoFilter
    lookup_url_kwarg = "slope_photo_id"
    write_role = Role.INSPECTOR
    parser_classes = [MultiPartParser]

    @extend_schema(request=SlopeUploadSerializer)
    def create(self, request: Request) -> Response:
        """Keeps a picture as received. Sent twice, it is kept once."""
        given = self.given(SlopeUploadSerializer)
        file, reason = given["file"], given.get("reason") or ""
        try:
            photo = writes.add_slope_photo(self.actor, given["finding"], file.name, file, reason)
        except Refusal as refusal:
            raise Refusal(*map(of_the_file, refusal.faults)) from None
        return self.show(photo, status=status.HTTP_201_CREATED)

    @extend_schema(parameters=[CorrectionSerializer])
    def destroy(self, request: Request, slope_photo_id: int) -> Response:
        """Once the inspection is submitted, only a manager may."""
        writes.remove_slope_photo(self.actor, self.get_object(), _reason_in(request))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def original(self, request: Request, slope_photo_id: int) -> FileResponse:
        """The file as it was received."""
        photo = self.get_object()
        return download(photo.original.open("rb"), photo.download_name)
