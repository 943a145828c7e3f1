from django.http import FileResponse, Http404
from django.utils.translation import gettext as _
from django_filters import DateFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Values, WritableRecords, refuse_changes
from anchors_mgmt.api.filters import BySite
from anchors_mgmt.api.serializers import AtSite
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.ui.downloads import download
from inspections.filing.api.documents import DocumentSerializer, InLanguage, language_of
from inspections.filing.jobs import order_issue
from inspections.filing.models import Report
from inspections.filing.writes import save_report

_OF_THE_ISSUE = ["revision", "number", "issued_on", "language", "sha256"]


class ReportSerializer(AtSite):
    approved_by_id = serializers.IntegerField(read_only=True, allow_null=True)

    class Meta:
        model = Report
        fields = [
            *("id", "site", "site_id", "inspected_on", *Report.FIELDS),
            *(*_OF_THE_ISSUE, "approved_by_id", "version"),
        ]
        read_only_fields = _OF_THE_ISSUE
        extra_kwargs = {"opinion": {"help_text": "While it is null, the diagnosis is printed."}}


class IssueSerializer(InLanguage):
    fingerprint = serializers.CharField(help_text="Of the report_draft document that was read.")


class ReportFilter(BySite):
    inspected_on = DateFilter()


class Reports(WritableRecords):
    """The report on a day's inspections: each issue, and at most one draft."""

    queryset = Report.objects.select_related("site")
    serializer_class = ReportSerializer
    filterset_class = ReportFilter
    lookup_url_kwarg = "report_id"
    write_role = Role.INSPECTOR

    def save(self, values: Values, record: Report | None) -> Report:
        if record is None:
            return save_report(self.actor, values["site"], values["inspected_on"], values)
        _require_draft(record)
        refuse_changes(record, values, "site", "inspected_on")
        return save_report(self.actor, record.site, record.inspected_on, values)

    @extend_schema(request=IssueSerializer, responses={201: DocumentSerializer})
    @action(["post"], detail=True, write_role=Role.MANAGER)
    def issue(self, request: Request, report_id: int) -> Response:
        """Approves the draft. The document that answers tells when it is issued, or why not."""
        report, given = self.get_object(), self.given(IssueSerializer)
        _require_draft(report)
        with language_of(given):
            job = order_issue(self.actor, report.site, report.inspected_on, given["fingerprint"])
        return Response(DocumentSerializer(job).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def file(self, request: Request, report_id: int) -> FileResponse:
        """The PDF as it was issued. 404 for a draft."""
        report = self.get_object()
        if not report.file:
            raise Http404
        return download(open_checked(report.file), report.file_name)


def _require_draft(report: Report) -> None:
    if report.issued_on:
        raise Refusal(_("An issued report never changes. Correct it with a revision."))
