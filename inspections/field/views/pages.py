"""The office's side: paper, drone photos and disagreements."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.ui.forms import form_page, posted, record_form
from inspections.documents.ordering import order_document
from inspections.field.forms import PhotoArchiveForm, SettlingForm
from inspections.field.models import Disagreement
from inspections.field.writes.disagreements import entries_on, settle, version_of
from inspections.field.writes.drone import add_named_photo
from inspections.models import Finding, ForceTest, Inspection
from inspections.writes.entries import Entry


@require_POST
@for_role(Role.VIEWER)
def order_labels(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return redirect(order_document(actor, site, "qr_labels", _("QR labels")))


@require_POST
@for_role(Role.VIEWER)
def order_sheet(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return redirect(order_document(actor, site, "field_sheet", _("Field sheet")))


@for_role(Role.VIEWER)
def photo_archive(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site, title = site_or_404(actor, site_id), _("Photos with a board")
    of_slope = site.inspections.filter(slope_findings__photos__isnull=False)
    pictured = (site.inspections.filter(photos__isnull=False), of_slope)
    days = {day for each in pictured for day in each.dates("inspected_on", "day")}

    def save(values: dict[str, Any]) -> str:
        if not days:
            raise Refusal(_("This site has no photos."))
        return order_document(actor, site, "photo_archive", title, **values).get_absolute_url()

    intro = _(
        "A ZIP with each original as it was received, a copy with its board and its circle or "
        "arrow, and an index. The board is drawn afterwards from the records, and is not certified "
        "against tampering. Ask the client whether it is accepted."
    )
    form = PhotoArchiveForm(posted(request), sorted(days, reverse=True))
    return form_page(
        request, form, save, title, intro=intro, subject=site, button=_("Make the ZIP")
    )


@for_role(Role.INSPECTOR)
def drone_photos(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    """Each file stands alone, so one bad name holds back no other."""
    site = site_or_404(actor, site_id)
    form = record_form(posted(request), Inspection, ["inspected_on"])
    form.initial = {"inspected_on": timezone.localdate()}
    results: list[dict[str, Any]] = []
    for file in request.FILES.getlist("photos") if form.is_valid() else ():
        name, day = str(file.name), form.cleaned_data["inspected_on"]
        try:
            results.append({"name": name, "photo": add_named_photo(actor, site, day, name, file)})
        except Refusal as refusal:
            results.append({"name": name, "cause": str(refusal)})
    return render(request, "field/drone.html", {"site": site, "form": form, "results": results})


@for_role(Role.MANAGER)
def disagreement_page(request: HttpRequest, actor: Actor, disagreement_id: int) -> HttpResponse:
    disagreement = get_object_or_404(Disagreement.objects.seen_by(actor), pk=disagreement_id)
    anchor = disagreement.anchor
    if disagreement.settled_at:
        messages.info(request, _("This disagreement is settled."))
        return redirect(anchor)
    entries = entries_on(actor, anchor, disagreement.observed_on)

    def save(values: dict[str, Any]) -> str:
        settle(actor, disagreement, values["kept"] or None, values["reason"], values["version"])
        messages.success(request, _("This disagreement is settled."))
        return anchor.get_absolute_url()

    records = [_record(number, entry) for number, entry in enumerate(entries, 1)]
    choices = [(each["inspection"].pk, each["title"]) for each in records]
    form = SettlingForm(posted(request), choices, version_of(entries))
    context = {"disagreement": disagreement, "records": records}
    return form_page(request, form, save, _("Disagreement"), "field/disagreement.html", **context)


def _record(number: int, entry: Entry) -> dict[str, Any]:
    inspection = entry.inspection
    return {
        "inspection": inspection,
        "title": f"{number}. {inspection.inspector or inspection.get_kind_display()}",
        "findings": [Finding(**row) for row in entry.findings],
        "tests": [ForceTest(**row) for row in entry.tests],
        "photos": inspection.photos.filter(anchor=entry.anchor),
    }
