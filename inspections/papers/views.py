from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.refusal import Fault, Refusal, refuse_any
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, reporting
from inspections.papers.forms import paper_form
from inspections.papers.models import Paper
from inspections.papers.writes import add_paper, remove_paper


@for_role(Role.INSPECTOR)
def attach(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = get_object_or_404(Site.objects.seen_by(actor), pk=site_id)

    def save(values: dict[str, Any]) -> str:
        faults, kept = [], 0
        for file in values["file"]:
            try:
                add_paper(actor, site, file.name, file, values)
                kept += 1
            except Refusal as refusal:
                faults += refusal.faults
        if faults and kept:
            faults.append(Fault(_("The other files were attached.")))
        refuse_any(faults)
        return f"{site.get_absolute_url()}#papers"

    title = _("Attach papers")
    return form_page(request, paper_form(request), save, title, subject=site, button=_("Upload"))


@for_role(Role.VIEWER)
def original(request: HttpRequest, actor: Actor, paper_id: int) -> FileResponse:
    paper = get_object_or_404(Paper.objects.seen_by(actor), pk=paper_id)
    return download(open_checked(paper.original), paper.name)


@for_role(Role.VIEWER)
def preview(request: HttpRequest, actor: Actor, paper_id: int) -> FileResponse:
    paper = get_object_or_404(Paper.objects.seen_by(actor).exclude(preview=""), pk=paper_id)
    headers = {"Cache-Control": "private, max-age=3600"}
    return FileResponse(open_checked(paper.preview), content_type="image/jpeg", headers=headers)


@for_role(Role.MANAGER)
@require_POST
def remove(request: HttpRequest, actor: Actor, paper_id: int) -> HttpResponse:
    paper = get_object_or_404(Paper.objects.seen_by(actor), pk=paper_id)
    with reporting(request, _("The paper has been removed.")):
        remove_paper(actor, paper)
    return redirect(paper.site)
