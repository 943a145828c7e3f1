"""The review queue: each value in doubt, with the page on which it is corrected."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.db.models import Q
from django.urls import reverse

from anchors_mgmt.register.models import Anchor
from inspections.assessment.notes import LONGEST_QUOTE
from inspections.models import Finding, ForceTest, Inspection
from inspections.vocabulary import UNCLASSIFIED, UNREACHABLE


class Question(NamedTuple):
    anchor: Anchor
    reason: Mapping[str, Any]
    record_url: str
    # What the inspector wrote, where that is what was not understood.
    words: str = ""

    @property
    def name(self) -> str:
        return f"{self.anchor.pk}@{self.reason['key']}"


def questions_of(anchors: Sequence[Anchor]) -> list[Question]:
    records: defaultdict[int, list[tuple[Finding | ForceTest, str]]] = defaultdict(list)
    positions: Counter[tuple[int, int]] = Counter()
    for record in (
        *_counted(ForceTest, anchors),
        *_counted(Finding, anchors, Q(state__in=(UNCLASSIFIED, UNREACHABLE)) | ~Q(note="")),
    ):
        entry = record.inspection_id, record.anchor_id
        positions[entry] += 1
        if isinstance(record, ForceTest) and record.readings:
            url = reverse("curve", args=[*entry, positions[entry]])
        else:
            url = reverse("entry", args=entry)
        records[record.anchor_id].append((record, url))
    return [
        _question(anchor, reason, records[anchor.pk])
        for anchor in anchors
        for reason in anchor.assessment.reasons
        if "review" in reason["actions"]
    ]


def _counted(model: Any, anchors: Sequence[Anchor], *conditions: Q) -> list[Any]:
    records = model.objects.filter(*conditions, anchor__in=anchors).select_related("inspection")
    return list(records.exclude(inspection__status=Inspection.Status.DRAFT).order_by("pk"))


def _question(
    anchor: Anchor, reason: Mapping[str, Any], records: Sequence[tuple[Finding | ForceTest, str]]
) -> Question:
    if reason["kind"] in ("design", "lockoff", "remarks"):
        return Question(anchor, reason, reverse("anchor-edit", args=[anchor.pk]))
    if reason["kind"] == "sensor":
        return Question(anchor, reason, reverse("cell", args=[reason["facts"]["cell_id"]]))
    for record, url in records:
        if reason["kind"] == "note" and record.note.startswith(reason["facts"]["quote"][:-1]):
            return Question(anchor, reason, url, record.note * (len(record.note) > LONGEST_QUOTE))
        if is_about(reason, record):
            return Question(anchor, reason, url, record.note)
    return Question(anchor, reason, anchor.get_absolute_url())


def is_about(reason: Mapping[str, Any], record: Finding | ForceTest) -> bool:
    facts = reason["facts"]
    if reason["on"] != record.inspection.inspected_on.isoformat():
        return False
    if isinstance(record, Finding):
        return (facts.get("part"), facts.get("state")) == (record.part, UNCLASSIFIED)
    load_kn = record.highest_load_kn if record.liftoff_force_kn is None else record.liftoff_force_kn
    said = facts.get("source"), facts.get("outcome"), facts.get("force_kn")
    return said == ("test", record.outcome, load_kn)
