"""Records as export rows. With `labels`, codes give way to their names in the active language."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.anchors import FORM_FIELDS
from anchors_mgmt.ui.filters import local
from inspections.models import Finding, ForceTest, Inspection
from inspections.vocabulary import ACTIONS, PARTS, state_names

Rows = Iterator[dict[str, Any]]

_ASSESSED = (
    "condition",
    "stage",
    "liftoff_force_kn",
    "tested_on",
    "current_stage",
    "current_force_kn",
    "actions",
    "last_inspected_on",
    "next_inspection_on",
    "grease_due_on",
)


def anchor_rows(anchors: QuerySet[Anchor], labels: bool) -> Rows:
    ordered = anchors.select_related("site", "assessment").order_by(
        "site__sort_key", "sort_key", "pk"
    )
    for anchor in ordered.defer("assessment__reasons", "assessment__inputs").iterator(2000):
        assessment = anchor.assessment
        row = {"site": anchor.site.name, **snapshot(anchor, (*FORM_FIELDS, "retired_on", "extra"))}
        row |= snapshot(assessment, _ASSESSED) | {"old_type": anchor.is_old_type}
        row["installed_on"] = anchor.installed
        if labels:
            row["condition"] = assessment.get_condition_display()
            row["actions"] = [local(ACTIONS[code].name) for code in assessment.actions]
        yield row


def finding_rows(anchors: QuerySet[Anchor], labels: bool) -> Rows:
    for finding in _submitted(Finding.objects.all(), anchors):
        inspection, part, state = finding.inspection, finding.part, finding.state
        yield _occasion(finding, labels) | {
            "inspected_on": inspection.inspected_on,
            "part": local(PARTS[part].name) if labels and part else part,
            "finding": local(state_names(part)[state]) if labels else state,
            **snapshot(finding, ("hue", "note")),
            **snapshot(inspection, ("weather", "temperature_c")),
        }


def liftoff_rows(anchors: QuerySet[Anchor], labels: bool) -> Rows:
    for test in _submitted(ForceTest.objects.all(), anchors):
        yield _occasion(test, labels) | {
            "tested_on": test.inspection.inspected_on,
            "test": test.get_kind_display() if labels else test.kind,
            "outcome": test.get_outcome_display() if labels else test.outcome,
            **snapshot(test, ("liftoff_force_kn", "highest_load_kn", "temperature_c", "note")),
        }


def _submitted(records: QuerySet[Any], anchors: QuerySet[Anchor]) -> Iterator[Any]:
    """A draft is left out: read back, it would count as submitted."""
    return (
        records.filter(anchor__in=anchors)
        .exclude(inspection__status=Inspection.Status.DRAFT)
        .select_related("anchor__site", "inspection")
        .order_by("anchor__site__sort_key", "inspection__inspected_on", "anchor__sort_key", "pk")
        .iterator(2000)
    )


def _occasion(record: Finding | ForceTest, labels: bool) -> dict[str, Any]:
    inspection = record.inspection
    return {
        "site": record.anchor.site.name,
        "number": record.anchor.number,
        "inspector": inspection.inspector,
        "kind": inspection.get_kind_display() if labels else inspection.kind,
    }
