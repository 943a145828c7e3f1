from collections.abc import Callable
from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.actor import writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Records, Values
from anchors_mgmt.api.serializers import OptionalText, Reference, Strict
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.downloads import download
from inspections.api.entries import OBSERVED, ObservationSerializer, no_anchor_of_this_site
from inspections.api.filters import ObservationFilter
from inspections.models import Inspection, Photo
from inspections.writes.photos import add_photo, remove_photo


class PhotoSerializer(ObservationSerializer):
    class Meta:
        model = Photo
        fields = [*OBSERVED, "name", "sha256", "caption"]
        read_only_fields = ["caption"]


class CorrectionSerializer(Strict):
    reason = OptionalText(help_text="Needed once the inspection is approved.")


class UploadSerializer(CorrectionSerializer):
    inspection_id = Reference(Inspection, source="inspection")
    anchor_id = Reference(Anchor, source="anchor")
    file = serializers.FileField()


def reason_in(request: Request) -> str:
    return CorrectionSerializer().run_validation(request.query_params).get("reason") or ""


class PictureRecords(Records):
    """What anchors' and slope findings' pictures share."""

    write_role = Role.INSPECTOR
    parser_classes = [MultiPartParser]

    def keep(self, add: Callable[..., Any], given: Values, *subject: Any) -> Response:
        file, reason = given["file"], given.get("reason") or ""
        try:
            photo = add(self.actor, *subject, file.name, file, reason)
        except Refusal as refusal:
            raise Refusal(*map(of_the_file, refusal.faults)) from None
        return self.show(photo, status=status.HTTP_201_CREATED)

    def remove(self, remove: Callable[..., None]) -> Response:
        reason = reason_in(self.request)
        with writing(self.actor, self.write_role, at=[self.get_object()]):
            remove(self.actor, self.get_object(), reason)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def original(self, request: Request, **ids: int) -> FileResponse:
        """The file as it was received."""
        photo = self.get_object()
        return download(open_checked(photo.original), photo.download_name)


class Photos(PictureRecords):
    """Pictures of an anchor at an inspection."""

    queryset = Photo.objects.select_related("inspection")
    serializer_class = PhotoSerializer
    filterset_class = ObservationFilter
    lookup_url_kwarg = "photo_id"

    @extend_schema(request=UploadSerializer)
    def create(self, request: Request) -> Response:
        """Keeps a picture as received. Sent twice, it is kept once."""
        given = self.given(UploadSerializer)
        inspection, anchor = given["inspection"], given["anchor"]
        if anchor.site_id != inspection.site_id:
            raise Refusal(Fault(no_anchor_of_this_site(), "anchor_id"))
        return self.keep(add_photo, given, inspection, anchor)

    @extend_schema(parameters=[CorrectionSerializer])
    def destroy(self, request: Request, photo_id: int) -> Response:
        """Once the inspection is submitted, only a manager may."""
        return self.remove(remove_photo)

    @extend_schema(responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def preview(self, request: Request, photo_id: int) -> FileResponse:
        """Upright and reduced."""
        return download(open_checked(self.get_object().preview), f"{photo_id}.jpg")


def of_the_file(fault: Fault) -> Fault:
    return Fault(fault.message, "file") if fault.field == "photos" else fault
