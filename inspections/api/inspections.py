from collections.abc import Mapping

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.actor import writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Values, WritableRecords, refuse_changes
from anchors_mgmt.api.serializers import AtSite, OptionalText, Strict
from inspections.api.entries import EntriesSerializer, EntrySerializer, entries_of, write_entries
from inspections.api.filters import InspectionFilter
from inspections.models import Inspection
from inspections.writes import inspections as writes


class InspectionSerializer(AtSite):
    approved_by_id = serializers.IntegerField(read_only=True, allow_null=True)
    entries = EntrySerializer(many=True, write_only=True, required=False)
    reason = OptionalText(write_only=True, help_text="Needed to change one that is approved.")

    class Meta:
        model = Inspection
        fields = [
            *("id", "site", "site_id", *writes.HEADER_FIELDS, "status"),
            *("approved_by_id", "approved_at", "version", "entries", "reason"),
        ]
        read_only_fields = ["approved_at"]
        extra_kwargs = {
            "status": {"help_text": "A new one may ask for any; later use submit/ and approve/."}
        }


class ApprovalSerializer(Strict):
    fingerprint = serializers.CharField(
        required=False,
        help_text="Send the one that entries/ gave, and anything changed since is refused (409).",
    )


class Inspections(WritableRecords):
    """Visits to a site. What one says counts towards the anchors' conditions once submitted."""

    queryset = Inspection.objects.select_related("site")
    serializer_class = InspectionSerializer
    filterset_class = InspectionFilter
    lookup_url_kwarg = "inspection_id"
    write_role = Role.INSPECTOR

    def save(self, values: Values, record: Inspection | None) -> Inspection:
        if record is None:
            return self._open(values)
        refuse_changes(record, values, "site", "status")
        reason = values.get("reason", "")
        if values.keys() & {*writes.HEADER_FIELDS, "version"}:
            writes.update_inspection(self.actor, record, values, reason)
        write_entries(self.actor, record, values.get("entries", []), reason)
        return record

    def _open(self, values: Values) -> Inspection:
        inspection = writes.open_inspection(self.actor, values["site"], values)
        write_entries(self.actor, inspection, values.get("entries", []), "")
        wanted = values.get("status", Inspection.Status.DRAFT)
        if wanted != Inspection.Status.DRAFT:
            writes.submit_inspection(self.actor, inspection)
        if wanted == Inspection.Status.APPROVED:
            writes.approve_inspection(self.actor, inspection)
        return inspection

    def destroy(self, request: Request, inspection_id: int) -> Response:
        """Discards a draft. The history keeps what it held."""
        with writing(self.actor, self.write_role, at=[self.get_object()]):
            writes.discard_draft(self.actor, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def submit(self, request: Request, inspection_id: int) -> Response:
        """Submits a draft, and so assesses its anchors."""
        with writing(self.actor, self.write_role, at=[self.get_object()]):
            writes.submit_inspection(self.actor, inspection := self.get_object())
            return self.show(inspection)

    @extend_schema(request=ApprovalSerializer)
    @action(["post"], detail=True, write_role=Role.MANAGER)
    def approve(self, request: Request, inspection_id: int) -> Response:
        """From then on only a manager changes it, with a reason."""
        with writing(self.actor, self.write_role, at=[self.get_object()]):
            inspection = self.get_object()
            # Any other body passes, as it did before this took one.
            body = request.data if request.content_type.startswith("application/json") else None
            based_on = body.get("fingerprint") if isinstance(body, Mapping) else None
            writes.approve_inspection(self.actor, inspection, based_on)
            return self.show(inspection)

    @extend_schema(responses=EntriesSerializer)
    @action(["get"], detail=True)
    def entries(self, request: Request, inspection_id: int) -> Response:
        """All that the inspection says, by anchor."""
        fingerprint = writes.fingerprint_of(inspection := self.get_object())
        entries = EntrySerializer(entries_of(inspection), many=True).data
        return Response({"entries": entries, "fingerprint": fingerprint})

    @extend_schema(request=EntriesSerializer, responses=EntriesSerializer)
    @entries.mapping.patch
    def change_entries(self, request: Request, inspection_id: int) -> Response:
        """Changes what it says of the anchors named, all or none. The others stay as they are."""
        with writing(self.actor, self.write_role, at=[self.get_object()]):
            inspection, given = self.get_object(), self.given(EntriesSerializer)
            write_entries(self.actor, inspection, given["entries"], given.get("reason", ""))
            return self.entries(request, inspection_id)
