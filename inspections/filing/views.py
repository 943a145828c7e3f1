from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.ui.downloads import download
from anchors_mgmt.ui.forms import form_page, posted
from inspections.filing.documents import drafted_opinion
from inspections.filing.forms import report_form
from inspections.filing.jobs import order_draft, order_issue
from inspections.filing.models import Report
from inspections.filing.occasions import next_report
from inspections.filing.writes import save_report
from inspections.views.inspections import inspection_or_404


@for_role(Role.INSPECTOR)
def edit_report(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    site, day = inspection.site, inspection.inspected_on
    report, drafted = next_report(site, day), drafted_opinion(site, day)

    def save(values: dict[str, Any]) -> str:
        # A draft that was left as it is goes on following the records.
        if values["opinion"].split() == drafted.split():
            values["opinion"] = ""
        save_report(actor, site, day, values)
        return order_draft(actor, site, day).get_absolute_url()

    form = report_form(posted(request), actor, report, drafted)
    title = _("Correct the report") if report.revision else _("Write the report")
    button = _("Save and make a draft")
    return form_page(request, form, save, title, subject=inspection, button=button)


@require_POST
@for_role(Role.VIEWER)
def draft(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    try:
        return redirect(order_draft(actor, inspection.site, inspection.inspected_on))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(inspection)


@require_POST
@for_role(Role.MANAGER)
def issue(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    based_on = request.POST.get("based_on", "")
    try:
        return redirect(order_issue(actor, inspection.site, inspection.inspected_on, based_on))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(inspection)


@for_role(Role.VIEWER)
def report_file(request: HttpRequest, actor: Actor, report_id: int) -> FileResponse:
    report = get_object_or_404(Report.objects.seen_by(actor).exclude(file=""), pk=report_id)
    return download(open_checked(report.file), report.file_name)
