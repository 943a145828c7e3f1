"""A reason's key holds its date, so what refers to the key must follow a corrected date."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from inspections.assessment.evidence import Evidence
from inspections.assessment.gathering import Dossier, gather
from inspections.assessment.rules import judge
from inspections.models import Alerted, Closure, Inspection, WorkOrder


@dataclass(frozen=True)
class DateChange:
    old: date
    new: date

    def rekey(self, key: str) -> str:
        old, new = self.old.isoformat(), self.new.isoformat()
        return ":".join(new if part == old else part for part in key.split(":"))


@dataclass(frozen=True)
class KeyChanges:
    # The new key of each reason that has moved.
    moved: Mapping[str, str]
    # Keys that exist after the move. An old one does if another inspection says the same.
    remaining: set[str]

    def replacing(self, key: str) -> list[str]:
        if key not in self.moved:
            return [key]
        return [key, self.moved[key]] if key in self.remaining else [self.moved[key]]


@contextmanager
def carrying_reason_keys(inspection: Inspection, change: DateChange) -> Iterator[None]:
    """Store the new date inside this block, and reassess after it."""
    anchors = _anchors_with_keys(inspection, change.old)
    makes = Makes(inspection.site.organisation_id)
    befores = list(gather(anchors, makes))
    yield
    for before, after in zip(befores, gather(anchors, makes), strict=True):
        counted = _key_changes(before.evidence, after.evidence, change)
        _carry_closures(before.anchor, counted, change)
        _carry_answers(before.anchor, counted)
        # A draft alerts too, but takes no closure or work from a submitted inspection.
        _carry_alerts(before.anchor, _key_changes(_all(before), _all(after), change))


def _all(dossier: Dossier) -> Evidence:
    return dossier.with_drafts or dossier.evidence


def _anchors_with_keys(inspection: Inspection, day: date) -> Sequence[Anchor]:
    """Most anchors have nothing that refers to a reason, and need not be judged."""
    at_site, ids = {"anchor__site": inspection.site_id}, set()
    for model, field in (
        (Closure, "reason_key"),
        (Alerted, "reason_key"),
        (WorkOrder, "answers"),
        (HeadChange, "answers"),
    ):
        rows = model._default_manager.filter(**at_site).values_list("anchor", field)
        ids |= {anchor_id for anchor_id, keys in rows if day.isoformat() in str(keys)}
    return list(Anchor.objects.filter(pk__in=ids).select_related("site"))


def _key_changes(before: Evidence, after: Evidence, change: DateChange) -> KeyChanges:
    """Only a reason that the move itself creates inherits, never one that another record gave."""
    days = {change.old, change.new, *(test.on for test in before.tests)}
    old_keys, new_keys = (_keys(evidence, days, change) for evidence in (before, after))
    created = new_keys - old_keys
    moved = {key: change.rekey(key) for key in old_keys if change.rekey(key) in created}
    return KeyChanges(moved, new_keys)


def _keys(evidence: Evidence, days: Iterable[date], change: DateChange) -> set[str]:
    """Of the reasons that stood on these days, before anyone answered them."""
    works = [replace(work, answers=frozenset()) for work in evidence.works]
    unanswered = replace(evidence, works=works)
    # A doubtful force gives further reasons once it is confirmed.
    reviews = {
        (either, action): on
        for (key, action), on in evidence.closed.items()
        for either in (key, change.rekey(key))
        if action == "review"
    }
    return {
        reason.key
        for day in days
        for closed in ([{}, reviews] if reviews else [{}])
        for reason in judge(replace(unanswered.until(day), closed=closed)).reasons
    }


def _carry_closures(anchor: Anchor, keys: KeyChanges, change: DateChange) -> None:
    for closure in anchor.closures.filter(reason_key__in=keys.moved):
        if closure.reason_key in keys.remaining:
            closure.pk = None
        closure.reason_key = keys.moved[closure.reason_key]
        if closure.observed_on == change.old:
            closure.observed_on = change.new
        closure.save()


def _carry_answers(anchor: Anchor, keys: KeyChanges) -> None:
    records: list[WorkOrder | HeadChange] = [*anchor.work_orders.all(), *anchor.head_changes.all()]
    for record in records:
        answers = [new for old in record.answers for new in keys.replacing(old)]
        if answers != record.answers:
            record.answers = answers
            record.save(update_fields=["answers"])


def _carry_alerts(anchor: Anchor, keys: KeyChanges) -> None:
    sent = Alerted.objects.filter(anchor=anchor, reason_key__in=keys.moved)
    copies = [Alerted(anchor=anchor, reason_key=keys.moved[alert.reason_key]) for alert in sent]
    sent.exclude(reason_key__in=keys.remaining).delete()
    Alerted.objects.bulk_create(copies, ignore_conflicts=True)
