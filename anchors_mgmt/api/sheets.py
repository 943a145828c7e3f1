from typing import Any

from django.utils.translation import gettext as _
from django_filters import CharFilter
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.actor import writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import CreatableRecords, Values
from anchors_mgmt.api.filters import ByAnchor
from anchors_mgmt.api.serializers import AtSite, Reference
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.calculators.writes import remove_sheet, save_sheet
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Anchor


class SheetSerializer(AtSite):
    anchor_id = Reference(Anchor, source="anchor", required=False, allow_null=True)
    inputs = serializers.DictField()
    outputs = serializers.DictField(read_only=True)
    saved_by_id = serializers.IntegerField(read_only=True, allow_null=True)

    class Meta:
        model = SavedSheet
        fields = [
            *("id", "site", "site_id", "anchor_id", "calculation", "subject", "inputs"),
            *("outputs", "failed_checks", "saved_by_id", "saved_at"),
        ]
        read_only_fields = ["failed_checks", "saved_at"]


class SheetFilter(ByAnchor):
    calculation = CharFilter()


class Sheets(CreatableRecords):
    """Calculations filed under a site or an anchor, as they were on the day."""

    queryset = SavedSheet.objects.select_related("site").defer("printed")
    serializer_class = SheetSerializer
    filterset_class = SheetFilter
    lookup_url_kwarg = "sheet_id"
    write_role = Role.INSPECTOR

    def role_for(self, method: str | None) -> str:
        return Role.MANAGER if method == "DELETE" else super().role_for(method)

    def save(self, values: Values, record: Any) -> SavedSheet:
        site, anchor = values["site"], values.get("anchor")
        if anchor and anchor.site_id != site.pk:
            raise Refusal(Fault(_("This anchor is at another site."), "anchor_id"))
        name, subject = values["calculation"], values.get("subject", "")
        return save_sheet(self.actor, anchor or site, name, values["inputs"], subject)

    def destroy(self, request: Request, sheet_id: int) -> Response:
        """The history keeps its inputs."""
        with writing(self.actor, Role.MANAGER, at=[self.get_object()]):
            remove_sheet(self.actor, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)
