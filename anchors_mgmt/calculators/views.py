from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.calculators.forms import CalculationForm
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.calculators.pages import calculator_page
from anchors_mgmt.calculators.shapes import shape_of
from anchors_mgmt.calculators.templatetags.saved_sheets import listed_sheets
from anchors_mgmt.calculators.writes import remove_sheet
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.register.lookups import anchor_or_404, site_or_404
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import ANCHOR_FIELDS
from anchors_mgmt.ui.lists import page_of
from calc_core.catalogue import CATALOGUE, GROUPS


@for_role(Role.VIEWER)
def calculation_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    place = _place(request, actor)
    query = request.GET.copy()
    query.pop("page", None)
    context = {
        "groups": [(title, each) for title, each in GROUPS if each],
        "place": place,
        "query": query.urlencode(),
        "page": page_of(request, listed_sheets(actor, place), 20),
    }
    return render(request, "calculators/index.html", context)


@for_role(Role.VIEWER)
def calculator(request: HttpRequest, actor: Actor, calculation_name: str) -> HttpResponse:
    """The query may name a `sheet`, `anchor` or `site` to start from, and inputs by name."""
    if calculation_name not in CATALOGUE:
        raise Http404
    calculation, place = CATALOGUE[calculation_name], _place(request, actor)
    if request.method == "POST":
        form = CalculationForm(calculation, actor, request.POST.dict())
        return calculator_page(request, actor, form, place=place)
    if "sheet" in request.GET:
        sheet = _sheet(actor, _id(request, "sheet"), calculation=calculation_name)
        form = CalculationForm.of(calculation, actor, sheet.inputs)
        return calculator_page(request, actor, form, place=sheet.place)
    plain = [each for each in shape_of(calculation.input_type).children if each.kind != "group"]
    known = _recorded(place) | request.GET.dict()
    values = {
        each.name: known[each.name]
        for each in plain
        if each.kind != "rows" and known.get(each.name) not in (None, "")
    }
    form = CalculationForm.of(calculation, actor, values)
    return calculator_page(request, actor, form, place=place, is_prefilled=bool(place and values))


@for_role(Role.VIEWER)
def sheet_page(request: HttpRequest, actor: Actor, sheet_id: int) -> HttpResponse:
    sheet = _sheet(actor, sheet_id)
    return render(request, "calculators/saved.html", {"sheet": sheet, "printout": sheet.printout})


@require_POST
@for_role(Role.VIEWER)
def sheet_report(request: HttpRequest, actor: Actor, sheet_id: int) -> HttpResponse:
    sheet = _sheet(actor, sheet_id)
    title, parameters = f"{sheet.place} {sheet}", {"sheet": sheet.pk}
    return redirect(start_job(actor, "calculation_sheet", title, parameters, site_id=sheet.site_id))


@require_POST
@for_role(Role.MANAGER)
def sheet_remove(request: HttpRequest, actor: Actor, sheet_id: int) -> HttpResponse:
    sheet = _sheet(actor, sheet_id)
    remove_sheet(actor, sheet)
    messages.success(request, _("The sheet was removed."))
    return redirect(sheet.place)


def _sheet(actor: Actor, sheet_id: int, **conditions: str) -> SavedSheet:
    return get_object_or_404(SavedSheet.objects.seen_by(actor), pk=sheet_id, **conditions)


def _id(request: HttpRequest, name: str) -> int:
    try:
        return int(request.GET[name])
    except ValueError:
        raise Http404 from None


def _place(request: HttpRequest, actor: Actor) -> Site | Anchor | None:
    if "anchor" in request.GET:
        return anchor_or_404(actor, _id(request, "anchor"))
    return site_or_404(actor, _id(request, "site")) if "site" in request.GET else None


def _recorded(place: Site | Anchor | None) -> dict[str, Any]:
    """Calculations name their inputs as the register names its fields."""
    if isinstance(place, Anchor):
        return _recorded(place.site) | snapshot(place, ANCHOR_FIELDS)
    return {"field": place.design_field} if place else {}
