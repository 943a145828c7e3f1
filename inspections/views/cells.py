from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import form_page, posted
from anchors_mgmt.ui.lists import listing, page_of
from inspections.filters import CellFilter
from inspections.forms.cells import RemovalForm, settings_form
from inspections.karte import karte_of
from inspections.models import LoadCell
from inspections.writes.loadcells import remove_readings, update_cell

SORTS = {
    "anchor": ["anchor__site__sort_key", "anchor__sort_key"],
    "last": ["last_at"],
    "force": ["last_force_kn"],
}


def _cell(actor: Actor, cell_id: int) -> LoadCell:
    cells = LoadCell.objects.seen_by(actor).select_related("anchor__site")
    return get_object_or_404(cells, pk=cell_id)


@for_role(Role.VIEWER)
def cell_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    chosen = CellFilter(request.GET, actor)
    cells = chosen.qs.filter(anchor__retired_on=None).select_related(
        "anchor__site", "anchor__assessment"
    )
    context = {"filter": chosen, "listing": listing(request, cells, SORTS, "anchor")}
    return render(request, "inspections/cell_list.html", context)


@for_role(Role.VIEWER)
def cell_page(request: HttpRequest, actor: Actor, cell_id: int) -> HttpResponse:
    cell = _cell(actor, cell_id)
    context = {"cell": cell, "page": page_of(request, cell.readings.order_by("-at"), 24)}
    return render(request, "inspections/cell.html", karte_of(cell.anchor) | context)


@for_role(Role.MANAGER)
def cell_form(request: HttpRequest, actor: Actor, cell_id: int) -> HttpResponse:
    cell = _cell(actor, cell_id)

    def save(values: dict[str, Any]) -> str:
        return update_cell(actor, cell, values).get_absolute_url()

    form = settings_form(posted(request), cell)
    intro = _("Leaving stage II always alerts. These thresholds alert as well.")
    return form_page(request, form, save, _("Load cell settings"), subject=cell, intro=intro)


@for_role(Role.MANAGER)
def removal_form(request: HttpRequest, actor: Actor, cell_id: int) -> HttpResponse:
    cell = _cell(actor, cell_id)

    def save(values: dict[str, Any]) -> str:
        count = remove_readings(actor, cell, values["first"], values["last"], values["why"])
        messages.success(request, _("Readings removed: %(count)s.") % {"count": count})
        return cell.get_absolute_url()

    intro = _(
        "For readings that are not this anchor's force, such as a lightning spike. "
        "The history keeps them."
    )
    form, title = RemovalForm(posted(request)), _("Remove readings")
    return form_page(request, form, save, title, subject=cell, intro=intro, button=title)
