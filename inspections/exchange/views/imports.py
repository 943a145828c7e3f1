from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.jobs.views import jobs_of
from anchors_mgmt.tables import MAX_BYTES
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, posted, reporting
from anchors_mgmt.ui.lists import page_of
from inspections.exchange.kinds import EXPORTS, IMPORTS
from inspections.exchange.models import ImportedFile, LoggerChannel, SavedMapping
from inspections.exchange.writes import forget_mapping, store_file


def _kinds_for(actor: Actor) -> dict[str, Any]:
    return {key: EXPORTS[key] for key, each in IMPORTS.items() if actor.ranks_as(each.role)}


class ImportForm(forms.Form):
    kind = forms.ChoiceField(label=_("What the file holds"))
    file = forms.FileField(
        label=_("File"),
        help_text=_("CSV or Excel, or a logger's TOA5 file."),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.dat,.xlsx,.xlsm,.xls"}),
    )

    def __init__(self, request: HttpRequest, actor: Actor) -> None:
        super().__init__(posted(request), request.FILES or None, initial=request.GET.dict())
        choices = [(key, kind.name) for key, kind in _kinds_for(actor).items()]
        self.fields["kind"].choices = choices  # type: ignore[attr-defined]

    def clean_file(self) -> UploadedFile:
        file = self.cleaned_data["file"]
        if file.size > MAX_BYTES:
            message = gettext("The file is over %(megabytes)s MB. Split it.")
            raise forms.ValidationError(message % {"megabytes": MAX_BYTES // 2**20})
        return file


def start_check(actor: Actor, parameters: dict[str, Any], source: str) -> str:
    """Gives the address of its page."""
    title = gettext("Check of %(file)s") % {"file": parameters["file_name"]}
    job = start_job(actor, "import", title, parameters | {"dry_run": True}, source=source)
    return job.get_absolute_url()


def import_or_404(actor: Actor, job_id: int) -> Job:
    return get_object_or_404(jobs_of(actor), pk=job_id, kind="import")


@for_role(Role.INSPECTOR)
def import_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    def check(values: dict[str, Any]) -> str:
        parameters = {"kind": values["kind"], "file_name": values["file"].name}
        return start_check(actor, parameters, store_file(actor, values["file"].read()))

    form, template, kinds = ImportForm(request, actor), "exchange/import.html", _kinds_for(actor)
    return form_page(
        request, form, check, _("Import"), template, button=_("Check the file"), kinds=kinds
    )


@require_POST
@for_role(Role.INSPECTOR)
def commit_import(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    check = import_or_404(actor, job_id)
    title = gettext("Import of %(file)s") % {"file": check.parameters["file_name"]}
    parameters = check.parameters | {"dry_run": False}
    return redirect(start_job(actor, "import", title, parameters, source=check.source.name))


@for_role(Role.INSPECTOR)
def own_original(request: HttpRequest, actor: Actor, job_id: int) -> FileResponse:
    job = import_or_404(actor, job_id)
    return _original(job.source, job.parameters["file_name"])


@for_role(Role.MANAGER)
def imported_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    files = ImportedFile.objects.seen_by(actor).select_related("member").order_by("-pk")
    page, channels = page_of(request, files), LoggerChannel.objects.seen_by(actor)
    mappings = SavedMapping.objects.seen_by(actor).order_by("-pk")
    context = {
        "page": page,
        "files": [(each, EXPORTS[each.kind].name) for each in page],
        "mappings": [(each, EXPORTS[each.kind].name) for each in mappings],
        "channels": channels.select_related("anchor__site").order_by("station", "channel"),
    }
    return render(request, "exchange/imported.html", context)


@for_role(Role.MANAGER)
def imported_original(request: HttpRequest, actor: Actor, imported_id: int) -> FileResponse:
    kept = get_object_or_404(ImportedFile.objects.seen_by(actor), pk=imported_id)
    return _original(kept.file, kept.name)


@require_POST
@for_role(Role.MANAGER)
def forget(request: HttpRequest, actor: Actor, mapping_id: int) -> HttpResponse:
    saved = get_object_or_404(SavedMapping.objects.seen_by(actor), pk=mapping_id)
    with reporting(request, _("These columns are no longer remembered.")):
        forget_mapping(actor, saved)
    return redirect("imported")


def _original(file: Any, name: str) -> FileResponse:
    """A table that was sent under another kind of name is not handed on under it."""
    is_table = name.lower().endswith((".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls"))
    return download(file.open("rb"), name if is_table else f"{name}.dat")
