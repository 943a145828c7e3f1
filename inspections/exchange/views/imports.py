from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.jobs.views import jobs_of
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, posted, reporting
from anchors_mgmt.ui.lists import page_of
from inspections.exchange.forms import TABLE_SUFFIXES, ImportForm
from inspections.exchange.importers import AUTO
from inspections.exchange.kinds import EXPORTS, IMPORTS, kind_name_of
from inspections.exchange.meaning_names import column_meanings, word_meanings
from inspections.exchange.models import ImportedFile, LoggerChannel, SavedMapping, SavedMeaning
from inspections.exchange.taking_back import take_back_import, why_not_take_back
from inspections.exchange.uploads import File, bundled, is_bundle
from inspections.exchange.writes import forget_mapping, forget_meaning, store_file
from inspections.forms.reasons import WhyForm


def start_check(actor: Actor, parameters: dict[str, Any], source: str) -> str:
    """Gives the address of its page."""
    title = _("Check of %(file)s") % {"file": parameters["file_name"]}
    job = start_job(actor, "import", title, parameters | {"dry_run": True}, source=source)
    return job.get_absolute_url()


def kinds_for(actor: Actor) -> dict[str, StrOrPromise]:
    return {key: EXPORTS[key].name for key, one in IMPORTS.items() if actor.ranks_as(one.role)}


def import_or_404(actor: Actor, job_id: int) -> Job:
    return get_object_or_404(jobs_of(actor), pk=job_id, kind="import")


@for_role(Role.INSPECTOR)
def import_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    def check(values: dict[str, Any]) -> str:
        files = [File(file.name, file.read()) for file in values["file"]]
        whole, names = bundled(files), [file.name for file in files]
        parameters = {"kind": values["kind"] or AUTO, "file_name": whole.name, "file_names": names}
        return start_check(actor, parameters, store_file(actor, whole.data))

    kinds = {key: EXPORTS[key] for key in kinds_for(actor)}
    form = ImportForm(request, {AUTO: ""} | kinds_for(actor))
    template = "exchange/import.html"
    return form_page(
        request, form, check, _("Import"), template, button=_("Check the file"), kinds=kinds
    )


@require_POST
@for_role(Role.INSPECTOR)
def commit_import(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    check = import_or_404(actor, job_id)
    title = _("Import of %(file)s") % {"file": check.parameters["file_name"]}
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
        "files": [(each, kind_name_of(each.kind)) for each in page],
        "mappings": [(each, EXPORTS[each.kind].name) for each in mappings],
        "meanings": _with_names(SavedMeaning.objects.seen_by(actor).order_by("text")),
        "channels": channels.select_related("anchor__site").order_by("station", "channel"),
    }
    return render(request, "exchange/imported.html", context)


def _with_names(meanings: Iterable[SavedMeaning]) -> list[tuple[SavedMeaning, str]]:
    names = {True: column_meanings(), False: word_meanings()}
    return [(one, names[one.is_header].get(one.meaning, one.meaning)) for one in meanings]


@for_role(Role.MANAGER)
def imported_original(request: HttpRequest, actor: Actor, imported_id: int) -> FileResponse:
    kept = get_object_or_404(ImportedFile.objects.seen_by(actor), pk=imported_id)
    return _original(kept.file, kept.name)


@for_role(Role.MANAGER)
def take_back(request: HttpRequest, actor: Actor, imported_id: int) -> HttpResponse:
    imported = get_object_or_404(ImportedFile.objects.seen_by(actor), pk=imported_id)
    if cause := why_not_take_back(imported):
        messages.error(request, cause)
        return redirect("imported")

    def save(values: dict[str, Any]) -> str:
        take_back_import(actor, imported, values["why"])
        messages.success(request, _("The import was taken back."))
        return reverse("imported")

    title = _("Take back the import of %(file)s") % {"file": imported.name}
    intro = _(
        "What it created (%(created)s) is removed, and what it changed (%(changed)s) returns to "
        "what it was. The file and the history are kept."
    ) % {"created": imported.created, "changed": imported.changed}
    words = {"intro": intro, "button": _("Take the import back"), "back": reverse("imported")}
    return form_page(request, WhyForm(posted(request)), save, title, **words)


@require_POST
@for_role(Role.MANAGER)
def forget(request: HttpRequest, actor: Actor, mapping_id: int) -> HttpResponse:
    saved = get_object_or_404(SavedMapping.objects.seen_by(actor), pk=mapping_id)
    with reporting(request, _("These columns are no longer remembered.")):
        forget_mapping(actor, saved)
    return redirect("imported")


@require_POST
@for_role(Role.MANAGER)
def forget_word(request: HttpRequest, actor: Actor, meaning_id: int) -> HttpResponse:
    saved = get_object_or_404(SavedMeaning.objects.seen_by(actor), pk=meaning_id)
    with reporting(request, _("This word is no longer remembered.")):
        forget_meaning(actor, saved)
    return redirect("imported")


def _original(file: Any, name: str) -> FileResponse:
    """A table that was sent under another kind of name is not handed on under it."""
    ending = "" if name.lower().endswith(TABLE_SUFFIXES) else ".zip" if is_bundle(name) else ".dat"
    return download(open_checked(file), name + ending)
