from typing import Any

from django import template

from anchors_mgmt.jobs.models import Job
from anchors_mgmt.tables import Mapping, Problem
from anchors_mgmt.tables.mapping import EXTRA
from anchors_mgmt.tables.sheets import column_letter
from inspections.exchange import forms
from inspections.exchange.answers import AnswersForm
from inspections.exchange.jobs import choices_of, sheets_of
from inspections.exchange.kinds import EXPORTS, IMPORTS, KINDS, kind_name_of
from inspections.exchange.loggers import Channel, chosen_channels
from inspections.exchange.progress import progress_of
from inspections.exchange.views.corrections import site_names

register = template.Library()

register.simple_tag(progress_of, name="progress_of")
register.simple_tag(lambda: KINDS, name="record_kinds")
register.filter("column_name", forms.column_name)
register.filter("kind_name", kind_name_of)
register.filter("place", lambda stored: Problem(**stored).place)


@register.inclusion_tag("exchange/parts/export_menu.html", takes_context=True)
def export_menu(context: template.Context, kind: str, **defaults: str) -> dict[str, Any]:
    """Exports what the page's filter shows; `defaults` are those that its list applies."""
    query = context["request"].GET.copy()
    for name, value in defaults.items():
        query.setdefault(name, value)
    return {"kind": kind, "formats": EXPORTS[kind].formats, "query": query.urlencode()}


@register.inclusion_tag("exchange/parts/mapping.html")
def mapping_read(job: Job) -> dict[str, Any]:
    mapping = Mapping(**job.result["mapping"])
    sheet = next(each for each in sheets_of(job) if each.name == mapping.sheet)
    meanings, rows = forms.meanings(IMPORTS[job.parameters["kind"]].columns), []
    for at, (title, key) in enumerate(zip(mapping.titles, mapping.keys, strict=True)):
        samples = forms.samples(sheet, mapping, at)
        if samples or title or key != EXTRA:
            rows.append((column_letter(at), title, samples, key, meanings[key], mapping.units[at]))
    return {"mapping": mapping, "rows": rows, "site": choices_of(job).site}


@register.simple_tag(takes_context=True)
def answers_form(context: template.Context, job: Job) -> AnswersForm:
    return AnswersForm(None, job.result, site_names(context["actor"]))


@register.simple_tag(takes_context=True)
def channels_read(context: template.Context, job: Job) -> list[Channel]:
    logger = job.result["logger"]
    known = chosen_channels(context["actor"], logger["station"], choices_of(job))
    return [known[name] for name, _unit in logger["units"] if name in known and known[name].number]
