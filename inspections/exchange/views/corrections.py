"""The pages on which a person says what a file's columns or channels are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.register.models import Site
from anchors_mgmt.tables import Column, Mapping
from anchors_mgmt.tables.mapping import likeliest, propose
from anchors_mgmt.tables.sheets import Sheet, column_letter
from anchors_mgmt.ui.forms import form_page, posted
from inspections.exchange.forms import ChannelsForm, ColumnsForm, HeaderForm
from inspections.exchange.importing import MOST_COLUMNS_SHOWN
from inspections.exchange.jobs import choices_of, sheets_of
from inspections.exchange.kinds import IMPORTS
from inspections.exchange.loggers import chosen_channels
from inspections.exchange.views.imports import import_or_404, start_check

ROWS_SHOWN = 5


@for_role(Role.INSPECTOR)
def columns_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = import_or_404(actor, job_id)
    if not (sheets := sheets_of(job)):
        return redirect(job)
    columns, names = IMPORTS[job.parameters["kind"]].columns, [each.name for each in sheets]
    mapping = _asked_for(request, sheets, columns) or _so_far(job, sheets, columns)
    sheet = sheets[names.index(mapping.sheet)]
    form = ColumnsForm(posted(request), columns, mapping, choices_of(job).site, _site_names(actor))
    place = {"sheet": names.index(mapping.sheet), "row": mapping.row, "depth": mapping.depth}
    context = {"header_form": HeaderForm(place, sheets), "rows": form.rows(sheet), "sheets": names}
    context |= _grid(sheet, mapping)
    return _page(request, actor, job, form, _("Choose the columns"), "columns", context)


@for_role(Role.INSPECTOR)
def channels_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = import_or_404(actor, job_id)
    if not (logger := job.result.get("logger")):
        return redirect(job)
    known = chosen_channels(actor, logger["station"], choices_of(job))
    units = dict(logger["units"])
    mapped = {name: known[name] for name in units if name in known and known[name].number}
    form = ChannelsForm(posted(request), units, mapped, _site_names(actor))
    context = {"logger": logger, "rows": list(form.rows())}
    return _page(request, actor, job, form, _("Map the channels"), "channels", context)


def _page(
    request: HttpRequest,
    actor: Actor,
    job: Job,
    form: ColumnsForm | ChannelsForm,
    title: str,
    name: str,
    context: dict[str, Any],
) -> HttpResponse:
    def check_again(_values: dict[str, Any]) -> str:
        parameters = job.parameters | {"choices": form.choices().as_json()}
        return start_check(actor, parameters, str(job.source.name))

    return form_page(request, form, check_again, title, f"exchange/{name}.html", job=job, **context)


def _site_names(actor: Actor) -> list[str]:
    return list(Site.objects.seen_by(actor).order_by("sort_key").values_list("name", flat=True))


def _asked_for(
    request: HttpRequest, sheets: list[Sheet], columns: Sequence[Column]
) -> Mapping | None:
    """A sheet without a row stands for its likeliest header."""
    form = HeaderForm(request.GET, sheets)
    form.is_valid()
    asked = form.cleaned_data
    if "sheet" not in asked:
        return None
    return propose(sheets[asked["sheet"]], columns, asked.get("row"), asked.get("depth", 1))


def _so_far(job: Job, sheets: list[Sheet], columns: Sequence[Column]) -> Mapping:
    mapping = choices_of(job).mapping
    if not mapping and "mapping" in job.result:
        mapping = Mapping(**job.result["mapping"])
    if not mapping:
        return likeliest(sheets, columns)
    lists = {
        name: getattr(mapping, name)[:MOST_COLUMNS_SHOWN] for name in ("titles", "keys", "units")
    }
    return replace(mapping, **lists)


def _grid(sheet: Sheet, mapping: Mapping) -> dict[str, Any]:
    """The rows round the header, as a spreadsheet shows them."""
    start = sum(number < mapping.row for number, _cells in sheet.lines)
    end, width = start + mapping.depth, len(mapping.titles)
    lines = [
        (number, (cells + [""] * width)[:width], start <= at < end)
        for at, (number, cells) in enumerate(sheet.lines)
        if start - ROWS_SHOWN <= at < end + ROWS_SHOWN
    ]
    return {"letters": [column_letter(at) for at in range(width)], "lines": lines}
