"""The kinds of file, and importing and exporting one."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.forms import HistoryFilter
from anchors_mgmt.accounts.models import Change, Role
from inspections.exchange import columns, lists, rows, slope_findings
from inspections.exchange.choices import Choices
from inspections.exchange.exporting import Export
from inspections.exchange.importers import AUTO, IMPORTS
from inspections.exchange.importing import Import
from inspections.exchange.report import Report
from inspections.exchange.uploads import File
from inspections.filters import (
    AnchorFilter,
    InspectionFilter,
    OrderFilter,
    ScopedFilter,
    SiteFilter,
)
from inspections.models import CellReading, Finding, ForceTest


def _filtered(chosen: type[ScopedFilter], query: QueryDict, actor: Actor) -> QuerySet[Any]:
    return chosen(query, actor).qs


def _changes(query: QueryDict, actor: Actor) -> QuerySet[Change]:
    return HistoryFilter(query).changes(actor)


_anchors = partial(_filtered, AnchorFilter)

EXPORTS = {
    "sites": Export(
        _("Sites"), columns.SITE_COLUMNS, partial(_filtered, SiteFilter), rows.site_rows
    ),
    "anchors": Export(_("Anchors"), columns.ANCHOR_COLUMNS, _anchors, rows.ledger_rows),
    "inspections": Export(
        _("Inspections"),
        lists.INSPECTION_COLUMNS,
        partial(_filtered, InspectionFilter),
        lists.inspection_rows,
    ),
    "findings": Export(
        _("Findings"),
        columns.FINDING_COLUMNS,
        _anchors,
        rows.finding_rows,
        partial(rows.submitted, Finding),
    ),
    "liftoffs": Export(
        _("Lift-off forces"),
        columns.LIFTOFF_COLUMNS,
        _anchors,
        rows.liftoff_rows,
        partial(rows.submitted, ForceTest),
    ),
    "slopefindings": Export(
        _("Slope findings"),
        slope_findings.SLOPE_COLUMNS,
        partial(_filtered, SiteFilter),
        slope_findings.slope_finding_rows,
        slope_findings.submitted_at,
    ),
    "loadcells": Export(
        _("Load cell readings"),
        columns.LOADCELL_COLUMNS,
        _anchors,
        rows.loadcell_rows,
        lambda anchors: CellReading.objects.filter(cell__anchor__in=anchors),
    ),
    "workorders": Export(
        _("Work orders"), lists.WORK_COLUMNS, partial(_filtered, OrderFilter), lists.work_rows
    ),
    "schedule": Export(_("Schedule"), lists.SCHEDULE_COLUMNS, _anchors, lists.schedule_rows),
    "history": Export(
        _("History"), lists.HISTORY_COLUMNS, _changes, lists.history_rows, role=Role.MANAGER
    ),
}

# The exports that the anchor list's filters apply to.
KINDS = {key: export for key, export in EXPORTS.items() if export.pick is _anchors}


def import_file(
    actor: Actor,
    kind_name: str,
    data: bytes,
    *,
    dry_run: bool = False,
    name: str = "",
    choices: Choices | None = None,
) -> Report:
    """All or nothing. If it changes anything, the file is kept under `name`."""
    files = [File(name or kind_name, data)]
    return import_files(actor, kind_name, files, dry_run=dry_run, choices=choices)


def import_files(
    actor: Actor,
    kind_name: str,
    files: Sequence[File],
    *,
    dry_run: bool = False,
    choices: Choices | None = None,
) -> Report:
    """With the kind "auto", all that the files hold."""
    importer = None if kind_name == AUTO else IMPORTS[kind_name]
    work = Import(actor, kind_name, importer, "", choices or Choices(), refuses_idle_answers=True)
    return work.run_files(files, dry_run)


def kind_name_of(kind: str) -> StrOrPromise:
    return _("Several kinds") if kind == AUTO else EXPORTS[kind].name
