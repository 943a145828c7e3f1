"""Recording the slope itself, within an inspection."""

from typing import Any

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, posted, reporting
from inspections.diagnosis import slope_rows
from inspections.forms.reasons import ask_reason_if_approved
from inspections.forms.slope_findings import slope_finding_form
from inspections.models import Inspection, SlopeFinding, SlopePhoto
from inspections.views.inspections import inspection_or_404
from inspections.vocabulary import CLEAN
from inspections.writes import slope_findings as writes
from inspections.writes.photos import stored_pictures


def slope_context(inspection: Inspection) -> dict[str, Any]:
    rows, status = slope_rows(inspection), inspection.site.status
    recorded = {row.finding.number for row in rows}
    unseen = [
        reason
        for reason in status.reasons
        if reason["kind"] == "slope_defect"
        and reason["facts"]["number"] not in recorded
        and reason["on"] <= inspection.inspected_on.isoformat()
    ]
    return {
        "slope_rows": rows,
        "unseen_defects": unseen,
        "slope_is_clean": any(not row.finding.element for row in rows),
    }


def _back(inspection: Inspection) -> str:
    return f"{inspection.get_absolute_url()}#slope"


def _finding(actor: Actor, slope_finding_id: int) -> SlopeFinding:
    findings = SlopeFinding.objects.seen_by(actor).select_related("inspection__site")
    return get_object_or_404(findings, pk=slope_finding_id)


@for_role(Role.INSPECTOR)
def new_finding(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    """`?again=` names a known defect, which is then measured anew."""
    return _form_page(request, actor, inspection_or_404(actor, inspection_id), None)


@for_role(Role.INSPECTOR)
def edit_finding(request: HttpRequest, actor: Actor, slope_finding_id: int) -> HttpResponse:
    finding = _finding(actor, slope_finding_id)
    return _form_page(request, actor, finding.inspection, finding)


def _form_page(
    request: HttpRequest, actor: Actor, inspection: Inspection, finding: SlopeFinding | None
) -> HttpResponse:
    actor.require(Role.MANAGER if inspection.is_approved else Role.INSPECTOR)

    def save(values: dict[str, Any]) -> str:
        reason = values.get("reason", "")
        uploads = request.FILES.getlist("photos")
        with stored_pictures(uploads) as pictures, writing(actor, Role.INSPECTOR, at=[inspection]):
            saved = writes.save_slope_finding(actor, inspection, values, finding, reason)
            for photo in values.get("remove", ()):
                writes.remove_slope_photo(actor, photo, reason)
            for name, picture in pictures:
                writes.add_slope_photo(actor, saved, name, picture, reason)
        return _back(inspection)

    form = slope_finding_form(posted(request), inspection, finding, request.GET.get("again", ""))
    intro = _("Choose the photos again.") if request.FILES else ""
    page: dict[str, Any] = {"subject": inspection, "back": _back(inspection), "intro": intro}
    return form_page(request, form, save, _("Slope finding"), **page)


@for_role(Role.INSPECTOR)
def remove_finding(request: HttpRequest, actor: Actor, slope_finding_id: int) -> HttpResponse:
    finding = _finding(actor, slope_finding_id)

    def save(values: dict[str, Any]) -> str:
        writes.remove_slope_finding(actor, finding, values.get("reason", ""))
        return _back(finding.inspection)

    form = forms.Form(posted(request))
    ask_reason_if_approved(form, finding.inspection)
    page: dict[str, Any] = {"subject": finding.inspection, "intro": finding.title}
    return form_page(request, form, save, _("Take back"), button=_("Take back"), **page)


@require_POST
@for_role(Role.INSPECTOR)
def nothing_wrong(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    with reporting(request, _("Saved.")):
        writes.save_slope_finding(actor, inspection, {"state": CLEAN})
    return redirect(inspection)


@for_role(Role.VIEWER)
def photo_preview(request: HttpRequest, actor: Actor, slope_photo_id: int) -> FileResponse:
    photo = get_object_or_404(SlopePhoto.objects.seen_by(actor), pk=slope_photo_id)
    headers = {"Cache-Control": "private, max-age=3600"}
    return FileResponse(open_checked(photo.preview), content_type="image/jpeg", headers=headers)


@for_role(Role.VIEWER)
def photo_original(request: HttpRequest, actor: Actor, slope_photo_id: int) -> FileResponse:
    photo = get_object_or_404(SlopePhoto.objects.seen_by(actor), pk=slope_photo_id)
    return download(open_checked(photo.original), photo.download_name)
