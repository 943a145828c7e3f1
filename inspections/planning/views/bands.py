from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.ui.forms import posted, record_form, reporting
from inspections.planning.forms import BandForm
from inspections.planning.models import BandTable
from inspections.planning.writes.bands import MOST_BANDS, remove_bands, save_bands


@for_role(Role.OWNER)
def bands_form(request: HttpRequest, actor: Actor) -> HttpResponse:
    table = BandTable.of(actor.organisation.pk) or BandTable()
    form = record_form(posted(request), BandTable, ("name",), table)
    rows = table.rows + [None] * (MOST_BANDS - len(table.rows))
    lines = [
        BandForm(posted(request), initial=row, prefix=f"band{index}")
        for index, row in enumerate(rows)
    ]
    if form.is_valid() and all(line.is_valid() for line in lines):
        filled = [(line, band) for line in lines if (band := line.band())]
        try:
            save_bands(actor, form.cleaned_data, [band for _line, band in filled])
        except Refusal as refusal:
            for fault in refusal.faults:
                at_fault = filled[fault.index][0] if fault.field else form
                at_fault.add_error(fault.field, str(fault.message))
        else:
            messages.success(request, _("Saved."))
            return redirect("force-bands")
    return render(request, "planning/bands.html", {"form": form, "lines": lines, "table": table})


@require_POST
@for_role(Role.OWNER)
def remove(request: HttpRequest, actor: Actor) -> HttpResponse:
    with reporting(request, _("The table was removed. The history keeps what it held.")):
        remove_bands(actor)
    return redirect("force-bands")
