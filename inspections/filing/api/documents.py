"""Ordering a PDF, and fetching it once the worker has made it."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Records, Values
from anchors_mgmt.api.serializers import NamedSite, RecordSerializer, Reference, Strict
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.views import jobs_of
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.refusal import Fault, refuse_any
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.downloads import download
from inspections.documents.ordering import order_document
from inspections.filing.jobs import order_draft
from inspections.models import WorkOrder
from inspections.owner_forms.documents import form_named, order_filled_form

# Each kind's title, and the keys that it needs.
KINDS = {
    "site_report": (gettext_lazy("Inspection report"), {"site"}),
    "report_draft": (gettext_lazy("Draft report"), {"site", "inspected_on"}),
    "karte_report": (gettext_lazy("Karte"), {"anchor_id"}),
    "work_orders": (gettext_lazy("Work orders"), {"work_order_id"}),
    "jack_sheet": (gettext_lazy("Force test sheet"), {"site"}),
    "slope_sheets": (gettext_lazy("Displacement check"), {"site"}),
    "survey_plan": (gettext_lazy("Survey plan"), {"site"}),
    "field_sheet": (gettext_lazy("Field sheet"), {"site"}),
    "filled_form": (gettext_lazy("Excel form"), {"site", "form"}),
    "qr_labels": (gettext_lazy("QR labels"), {"site"}),
}


class InLanguage(Strict):
    language = serializers.RegexField(
        "^(ja|en)$", required=False, help_text="ja or en; by default the member's."
    )


def language_of(given: Values) -> Any:
    return translation.override(given.pop("language", translation.get_language()))


class DocumentOrderSerializer(InLanguage):
    kind = serializers.ChoiceField(list(KINDS))
    site = NamedSite(required=False, help_text="Its name, its code or its id.")
    inspected_on = serializers.DateField(required=False, help_text="For report_draft.")
    anchor_id = Reference(Anchor, required=False, help_text="For karte_report.")
    work_order_id = Reference(WorkOrder, required=False, help_text="For work_orders.")
    form = serializers.CharField(required=False, help_text="For filled_form: the form's name.")


class DocumentSerializer(RecordSerializer):
    is_ready = serializers.BooleanField(source="output_name", help_text="file/ has the PDF.")
    fingerprint = serializers.CharField(
        source="result.fingerprint", allow_null=True, help_text="Of a report_draft, to issue it."
    )

    class Meta:
        model = Job
        fields = [
            *("id", "kind", "title", "site_id", "language", "created_at", "finished_at"),
            *("is_ready", "error", "fingerprint"),
        ]


class Documents(Records):
    """The PDFs that this member has ordered. Read one again until it has `finished_at`."""

    queryset = Job.objects.all()
    serializer_class = DocumentSerializer
    lookup_url_kwarg = "document_id"
    write_role = Role.VIEWER

    def in_sight(self, records: Any) -> QuerySet[Job]:
        return jobs_of(self.actor).filter(kind__in=[*KINDS, "report_issue"])

    @extend_schema(request=DocumentOrderSerializer)
    def create(self, request: Request) -> Response:
        """Orders a PDF from the worker."""
        given = self.given(DocumentOrderSerializer)
        with language_of(given):
            job = _order(self.actor, given.pop("kind"), given)
        return self.show(job, status=status.HTTP_201_CREATED)

    @extend_schema(
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, (200, "*/*"): OpenApiTypes.BINARY}
    )
    @action(["get"], detail=True)
    def file(self, request: Request, document_id: int) -> FileResponse:
        """404 until it is ready."""
        job = self.get_object()
        if not job.output:
            raise Http404
        return download(open_checked(job.output), job.output_name)


def _order(actor: Actor, kind: str, given: Values) -> Job:
    title, needed = KINDS[kind]
    message = _("This kind of document takes: %(keys)s") % {"keys": ", ".join(sorted(needed))}
    refuse_any(Fault(message, key) for key in sorted(needed ^ given.keys()))
    if kind == "report_draft":
        return order_draft(actor, given["site"], given["inspected_on"])
    if anchor := given.get("anchor_id"):
        return order_document(actor, anchor.site, kind, str(title), anchor=anchor.pk)
    if order := given.get("work_order_id"):
        return order_document(actor, order.anchor.site, kind, str(title), orders=[order.pk])
    site = given["site"]
    if kind == "filled_form":
        return order_filled_form(actor, form_named(actor, given["form"]), [site])
    if kind == "jack_sheet":
        anchors = list(site.anchors.values_list("pk", flat=True))
        return order_document(actor, site, kind, str(title), anchors=anchors)
    return order_document(actor, site, kind, str(title))
