"""Records as export rows. With `labels`, codes give way to their names in the active language."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Model, QuerySet

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes.anchors import FORM_FIELDS
from anchors_mgmt.register.writes.sites import SITE_FIELDS
from anchors_mgmt.ui.filters import local
from inspections.assessment.site_wording import KIND_NAMES
from inspections.exchange.columns import LEDGER_SITE_FIELDS
from inspections.models import CellReading, Condition, Finding, ForceTest, Inspection, LoadCell
from inspections.vocabulary import ACTIONS, PARTS, stored_state_names

Rows = Iterator[dict[str, Any]]

BATCH = 2000

_DUE_DATES = ("last_inspected_on", "next_inspection_on", "grease_due_on")
_ASSESSED = (
    "condition",
    "stage",
    "liftoff_force_kn",
    "tested_on",
    "current_stage",
    "current_force_kn",
    "actions",
    "retension_mm",
    "retension_target_kn",
    "needs_review",
    *_DUE_DATES,
)


def anchor_rows(anchors: QuerySet[Anchor], labels: bool) -> Rows:
    ordered = anchors.select_related("site__organisation", "assessment").order_by(
        "site__sort_key", "sort_key", "pk"
    )
    for anchor in ordered.defer("assessment__reasons", "assessment__inputs").iterator(BATCH):
        assessment = anchor.assessment
        row = {"site": anchor.site.name, **snapshot(anchor, (*FORM_FIELDS, "retired_on", "extra"))}
        row |= snapshot(assessment, _ASSESSED) | {"old_type": anchor.is_old_type}
        row["installed_on"] = anchor.installed
        if labels:
            row["condition"] = assessment.get_condition_display()
            row["old_type_mark"] = anchor.get_old_type_mark_display()
            row["actions"] = [local(ACTIONS[code].name) for code in assessment.actions]
        yield row


def ledger_rows(anchors: QuerySet[Anchor], labels: bool) -> Rows:
    """With what each one's site is, so that the file alone can start another store."""
    of_sites = {
        site.name: {
            f"site_{key}": each for key, each in named(site, LEDGER_SITE_FIELDS, labels).items()
        }
        for site in Site.objects.filter(pk__in=anchors.values("site"))
    }
    return (row | of_sites.get(row["site"], {}) for row in anchor_rows(anchors, labels))


def site_rows(sites: QuerySet[Site], labels: bool) -> Rows:
    for site in sites.select_related("status").order_by("sort_key", "pk").iterator(BATCH):
        condition = Condition(site.status.worst)
        yield {
            **named(site, (*SITE_FIELDS, "retired_on"), labels),
            "condition": str(condition.label) if labels else condition.value,
            "reasons": [
                str(KIND_NAMES[code]) if labels else code for code in site.status.reason_codes
            ],
            "actions": [
                local(ACTIONS[code].name) if labels else code for code in site.status.actions
            ],
            **snapshot(site.status, ("anchors", *Condition.values, *_DUE_DATES)),
        }


def finding_rows(findings: QuerySet[Finding], labels: bool) -> Rows:
    for finding in _in_order(findings):
        inspection, part, state = finding.inspection, finding.part, finding.state
        yield _occasion(finding, labels) | {
            "inspected_on": inspection.inspected_on,
            "part": local(PARTS[part].name) if labels and part else part,
            "finding": local(stored_state_names(part)[state]) if labels else state,
            **snapshot(finding, ("hue", "size_mm", "note")),
            **snapshot(inspection, ("weather", "temperature_c")),
        }


def liftoff_rows(tests: QuerySet[ForceTest], labels: bool) -> Rows:
    for test in _in_order(tests):
        values = named(test, [name for name in ForceTest.FIELDS if name != "raw"], labels)
        dated = {"tested_on": test.inspection.inspected_on, "test": values.pop("kind")}
        yield _occasion(test, labels) | dated | values


def loadcell_rows(readings: QuerySet[CellReading], labels: bool) -> Rows:
    cells = LoadCell.objects.filter(pk__in=readings.values("cell")).select_related("anchor__site")
    order = ("cell__anchor__site__sort_key", "cell__anchor__sort_key", "cell", "at")
    names = {
        cell.pk: {"site": cell.anchor.site.name, "number": cell.anchor.number, "cell": cell.name}
        for cell in cells
    }
    rows = readings.filter(cell__in=names).order_by(*order)
    for cell, at, force, temperature in rows.values_list(
        "cell", "at", "force_kn", "temperature_c"
    ).iterator(BATCH):
        yield names[cell] | {"measured_at": at, "force_kn": force, "temperature_c": temperature}


def submitted(model: type[Finding | ForceTest], anchors: QuerySet[Anchor]) -> QuerySet[Any]:
    """A draft is left out: read back, it would count as submitted."""
    records = model.objects.filter(anchor__in=anchors)
    return records.exclude(inspection__status=Inspection.Status.DRAFT)


def named(record: Model, fields: Iterable[str], labels: bool) -> dict[str, Any]:
    values = snapshot(record, fields)
    for name in values if labels else ():
        if display := getattr(record, f"get_{name}_display", None):
            values[name] = display()
    return values


def _in_order(records: QuerySet[Any]) -> Iterator[Any]:
    return (
        records.select_related("anchor__site", "inspection")
        .order_by("anchor__site__sort_key", "inspection__inspected_on", "anchor__sort_key", "pk")
        .iterator(BATCH)
    )


def _occasion(record: Finding | ForceTest, labels: bool) -> dict[str, Any]:
    inspection = record.inspection
    return {
        "site": record.anchor.site.name,
        "number": record.anchor.number,
        "inspector": inspection.inspector,
        "kind": inspection.get_kind_display() if labels else inspection.kind,
    }
