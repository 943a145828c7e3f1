from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.jobs.views import jobs_of
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import MAX_BYTES
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, posted
from inspections.exchange.kinds import FORMATS, KINDS, export_file
from inspections.filters import AnchorFilter


class ImportForm(forms.Form):
    kind = forms.ChoiceField(label=_("What the file holds"))
    file = forms.FileField(
        label=_("File"),
        help_text=_("CSV or Excel, with one row for each record."),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xls"}),
    )

    def __init__(self, request: HttpRequest, actor: Actor) -> None:
        super().__init__(posted(request), request.FILES or None, initial=request.GET.dict())
        self.fields["kind"].choices = [  # type: ignore[attr-defined]
            (key, kind.name) for key, kind in KINDS.items() if actor.ranks_as(kind.importer_role)
        ]

    def clean_file(self) -> UploadedFile:
        file = self.cleaned_data["file"]
        if file.size > MAX_BYTES:
            message = gettext("The file is over %(megabytes)s MB. Split it.")
            raise forms.ValidationError(message % {"megabytes": MAX_BYTES // 2**20})
        return file


@for_role(Role.INSPECTOR)
def import_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    def check(values: dict[str, Any]) -> str:
        parameters = {"kind": values["kind"], "dry_run": True, "file_name": values["file"].name}
        title = gettext("Check of %(file)s") % {"file": values["file"].name}
        return start_job(
            actor, "import", title, parameters, source=values["file"]
        ).get_absolute_url()

    form, template = ImportForm(request, actor), "exchange/import.html"
    return form_page(
        request, form, check, _("Import"), template, button=_("Check the file"), kinds=KINDS
    )


@require_POST
@for_role(Role.INSPECTOR)
def commit_import(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    check = get_object_or_404(jobs_of(actor), pk=job_id, kind="import")
    title = gettext("Import of %(file)s") % {"file": check.parameters["file_name"]}
    parameters = check.parameters | {"dry_run": False}
    return redirect(start_job(actor, "import", title, parameters, source=check.source.name))


@for_role(Role.VIEWER)
def export_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "exchange/export.html", {"kinds": KINDS})


@for_role(Role.VIEWER)
def export(request: HttpRequest, actor: Actor, kind: str, file_format: str) -> FileResponse:
    """Takes the anchor list's filters. `?blank` gives the headers alone, as a template."""
    if kind not in KINDS or file_format not in FORMATS:
        raise Http404
    anchors = (
        Anchor.objects.none() if "blank" in request.GET else AnchorFilter(request.GET, actor).qs
    )
    content = export_file(kind, anchors, file_format, get_language())
    return download(content, f"{KINDS[kind].name}_{timezone.localdate()}.{file_format}")
