"""The pages on which a person says what a file's columns or channels are."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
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
from inspections.exchange.answers import AnswersForm
from inspections.exchange.choices import Choices
from inspections.exchange.forms import ChannelsForm, ColumnsForm, HeaderForm
from inspections.exchange.importing import MOST_COLUMNS_SHOWN
from inspections.exchange.jobs import choices_of, sheets_of
from inspections.exchange.kinds import IMPORTS
from inspections.exchange.loggers import chosen_channels
from inspections.exchange.views.imports import import_or_404, kinds_for, start_check

ROWS_SHOWN = 5


@for_role(Role.INSPECTOR)
def columns_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = import_or_404(actor, job_id)
    if not (sheets := sheets_of(job)):
        return redirect(job)
    kinds, names = kinds_for(actor), [each.name for each in sheets]
    asked = HeaderForm(request.GET, sheets, kinds)
    asked.is_valid()
    kind = asked.cleaned_data.get("kind") or _kind_so_far(job, kinds)
    columns = IMPORTS[kind].columns
    mapping = _asked_for(asked.cleaned_data, sheets, columns) or _so_far(job, sheets, columns)
    sheet = sheets[names.index(mapping.sheet)]
    given = choices_of(job)
    form = ColumnsForm(posted(request), columns, mapping, given.site, site_names(actor), given)
    place = {"sheet": names.index(mapping.sheet), "row": mapping.row, "depth": mapping.depth}
    header_form = HeaderForm(place | {"kind": kind}, sheets, kinds)
    context = {"header_form": header_form, "rows": form.rows(sheet), "sheets": names}
    save = partial(_check_again, actor, job, form.choices, kind)
    context |= _grid(sheet, mapping) | {"job": job}
    return form_page(
        request, form, save, _("Choose the columns"), "exchange/columns.html", **context
    )


@for_role(Role.INSPECTOR)
def answers_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = import_or_404(actor, job_id)
    form = AnswersForm(posted(request), job.result, site_names(actor))
    if not form.fields:
        return redirect(job)
    save = partial(_check_again, actor, job, partial(form.added_to, choices_of(job)), "")
    return form_page(
        request, form, save, job.title, button=_("Check again"), back=job.get_absolute_url()
    )


@for_role(Role.INSPECTOR)
def channels_page(request: HttpRequest, actor: Actor, job_id: int) -> HttpResponse:
    job = import_or_404(actor, job_id)
    if not (logger := job.result.get("logger")):
        return redirect(job)
    known = chosen_channels(actor, logger["station"], choices_of(job))
    units = dict(logger["units"])
    mapped = {name: known[name] for name in units if name in known and known[name].number}
    form = ChannelsForm(posted(request), units, mapped, site_names(actor))

    def choices() -> Choices:
        own = form.choices()
        return replace(
            choices_of(job), site=own.site, channels=own.channels, temperatures=own.temperatures
        )

    context = {"logger": logger, "rows": list(form.rows()), "job": job}
    save = partial(_check_again, actor, job, choices, "")
    return form_page(
        request, form, save, _("Map the channels"), "exchange/channels.html", **context
    )


def _check_again(
    actor: Actor, job: Job, choices: Callable[[], Choices], kind: str, _values: dict[str, Any]
) -> str:
    said = {"choices": choices().as_json(), "kind": kind or job.parameters["kind"]}
    return start_check(actor, job.parameters | said, str(job.source.name))


def _kind_so_far(job: Job, kinds: Collection[str]) -> str:
    read = [kind for kind, _summary in job.result.get("parts", [])]
    return next(kind for kind in (job.parameters["kind"], *read, *kinds) if kind in kinds)


def site_names(actor: Actor) -> list[str]:
    return list(Site.objects.seen_by(actor).order_by("sort_key").values_list("name", flat=True))


def _asked_for(
    asked: dict[str, Any], sheets: list[Sheet], columns: Sequence[Column]
) -> Mapping | None:
    """A sheet without a row stands for its likeliest header."""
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
