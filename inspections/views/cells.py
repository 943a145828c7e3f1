from typing import Any

from django.contrib import messages
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import form_page, posted
from anchors_mgmt.ui.lists import listing, page_of
from inspections.figures.cell_chart import cell_chart, period_of
from inspections.filters import CellFilter
from inspections.forms.cells import CalibrationForm, PeriodForm, RemovalForm, settings_form
from inspections.models import LoadCell
from inspections.writes.cell_days import whole_days
from inspections.writes.gauges import remove_calibration, save_calibration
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
    asked = PeriodForm(request.GET)
    asked.is_valid()
    period = period_of(cell, asked.cleaned_data.get("first"), asked.cleaned_data.get("last"))
    readings: Any = cell.readings.all()
    if cell.gauges:
        force = cell.readings.filter(at=OuterRef("at"))
        columns = {name: Subquery(force.values(name)) for name in ("force_kn", "low_kn", "high_kn")}
        readings = cell.raw_readings.annotate(**columns)
    if period and any(asked.cleaned_data.values()):
        readings = readings.filter(**whole_days(*period))
    page = page_of(request, readings.order_by("-at"), 24)
    context = {
        "cell": cell,
        "anchor": cell.anchor,
        "page": page,
        "rows": [(row, [row.values.get(name) for name in cell.gauges]) for row in page],
        "calibrations": cell.calibrations.order_by("-valid_from"),
        "cell_chart": period and cell_chart(cell, period),
        "period_form": PeriodForm(initial=period._asdict() if period else None),
    }
    return render(request, "inspections/cell.html", context)


@for_role(Role.VIEWER)
def chart_part(request: HttpRequest, actor: Actor, cell_id: int) -> HttpResponse:
    """For the karte, whose own chart spans decades and leaves a cell's years little room."""
    cell = _cell(actor, cell_id)
    if not (period := period_of(cell, None, None)):
        return HttpResponse()
    context = {"cell_chart": cell_chart(cell, period)}
    return render(request, "inspections/parts/cell_chart.html", context)


@for_role(Role.MANAGER)
def calibration_form(
    request: HttpRequest, actor: Actor, cell_id: int, calibration_id: int | None = None
) -> HttpResponse:
    cell = _cell(actor, cell_id)
    calibration = (
        get_object_or_404(cell.calibrations, pk=calibration_id) if calibration_id else None
    )
    form = CalibrationForm(posted(request), cell, calibration)

    def save(values: dict[str, Any]) -> str:
        if calibration and "remove" in request.POST:
            remove_calibration(actor, calibration, values["why"], values.get("accepts_loss", False))
        else:
            save_calibration(actor, cell, form.values(), calibration, values["why"])
        messages.success(request, _("The forces were worked out again from the raw readings."))
        return cell.get_absolute_url()

    title = _("Correct the calibration") if calibration else _("Add a calibration")
    context = {"subject": cell, "calibration": calibration}
    return form_page(request, form, save, title, "inspections/calibration.html", **context)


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
