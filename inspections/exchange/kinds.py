"""The kinds of file, and importing and exporting one."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role, Route
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import Column, UnreadableFile, read_table, write_csv, write_xlsx
from inspections.exchange import columns, rows
from inspections.exchange.anchors import import_anchors
from inspections.exchange.findings import import_findings
from inspections.exchange.liftoffs import import_liftoffs
from inspections.exchange.report import Report

FORMATS = ("csv", "xlsx", "json")


@dataclass(frozen=True)
class Kind:
    name: StrOrPromise
    importer_role: str
    columns: Sequence[Column]
    store: Callable[[Actor, Report], None]
    rows: Callable[[QuerySet[Anchor], bool], rows.Rows]


KINDS = {
    "anchors": Kind(
        _("Anchors"), Role.MANAGER, columns.ANCHOR_COLUMNS, import_anchors, rows.anchor_rows
    ),
    "findings": Kind(
        _("Findings"), Role.INSPECTOR, columns.FINDING_COLUMNS, import_findings, rows.finding_rows
    ),
    "liftoffs": Kind(
        _("Lift-off forces"),
        Role.INSPECTOR,
        columns.LIFTOFF_COLUMNS,
        import_liftoffs,
        rows.liftoff_rows,
    ),
}


def import_file(actor: Actor, kind_name: str, data: bytes, *, dry_run: bool = False) -> Report:
    """All or nothing. A dry run does all the same work, and then takes it back."""
    kind = KINDS[kind_name]
    try:
        report = Report(read_table(data, kind.columns))
    except UnreadableFile as error:
        raise Refusal(str(error)) from None
    with writing(actor, kind.importer_role):
        kind.store(replace(actor, route=Route.IMPORT), report)
        if dry_run or report.problems:
            transaction.set_rollback(True)
    return report


def export_file(
    kind_name: str, anchors: QuerySet[Anchor], file_format: str, language: str | None
) -> bytes:
    """The records of `anchors`. With no language, and always in JSON: keys and codes."""
    kind = KINDS[kind_name]
    if file_format == "json":
        records = [_with_nulls(row) for row in kind.rows(anchors, False)]
        text = json.dumps(records, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)
        return f"{text}\n".encode()
    with translation.override(language or "en"):
        records = list(kind.rows(anchors, language is not None))
    extra = dict.fromkeys(header for row in records for header in row.get("extra", ()))
    table_columns = [*kind.columns, *(Column(header, header, header) for header in extra)]
    write = write_xlsx if file_format == "xlsx" else write_csv
    return write(table_columns, (row | row.get("extra", {}) for row in records), language)


def _with_nulls(row: dict[str, Any]) -> dict[str, Any]:
    return {key: None if value == "" else value for key, value in row.items()}
