from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Records
from anchors_mgmt.api.filters import BySite
from anchors_mgmt.api.serializers import OptionalText, RecordSerializer, Reference, Strict
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.downloads import download
from inspections.papers.models import Paper
from inspections.papers.writes import add_paper, remove_paper


class PaperSerializer(RecordSerializer):
    site_id = serializers.IntegerField()

    class Meta:
        model = Paper
        fields = ["id", "site_id", "kind", "name", "note", "size_bytes", "sha256", "added_at"]


class PaperUploadSerializer(Strict):
    site_id = Reference(Site, source="site")
    kind = serializers.ChoiceField(Paper.Kind.choices)
    note = OptionalText()
    file = serializers.FileField()


class Papers(Records):
    """A site's drawings, old reports and overview photos."""

    queryset = Paper.objects.order_by("pk")
    serializer_class = PaperSerializer
    filterset_class = BySite
    lookup_url_kwarg = "paper_id"
    write_role = Role.INSPECTOR
    parser_classes = [MultiPartParser]

    def role_for(self, method: str | None) -> str:
        return Role.MANAGER if method == "DELETE" else super().role_for(method)

    @extend_schema(request=PaperUploadSerializer)
    def create(self, request: Request) -> Response:
        """Keeps a file as received. Sent twice, it is kept once."""
        given = self.given(PaperUploadSerializer)
        paper = add_paper(self.actor, given["site"], given["file"].name, given["file"], given)
        return self.show(paper, status=status.HTTP_201_CREATED)

    def destroy(self, request: Request, paper_id: int) -> Response:
        """The history keeps the name under which the file is stored."""
        remove_paper(self.actor, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def original(self, request: Request, paper_id: int) -> FileResponse:
        """The file as it was received."""
        paper = self.get_object()
        return download(open_checked(paper.original), paper.name)

    @extend_schema(responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def preview(self, request: Request, paper_id: int) -> FileResponse:
        """Upright and reduced. Only a picture has one."""
        if not (preview := self.get_object().preview):
            raise Http404
        return download(preview.open("rb"), f"{paper_id}.jpg")
