"""Where an import's writes begin and end, and what they came to for each record."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Max, Model

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import Snapshot
from anchors_mgmt.accounts.locks import changes_written
from anchors_mgmt.accounts.models import Change
from inspections.exchange.models import LoggerChannel
from inspections.models import CellReading, Inspection, LoadCell, RawReading

_NUMBERED: dict[str, Any] = {
    "changes": Change,
    "cells": LoadCell,
    "readings": CellReading,
    "raw_readings": RawReading,
}

Marks = dict[str, Any]


def marks_now(actor: Actor) -> Marks:
    """Inside `writing`, the held sites' rows between two of these are the caller's own."""
    last = {
        key: model.objects.aggregate(pk=Max("pk"))["pk"] or 0 for key, model in _NUMBERED.items()
    }
    channels = LoggerChannel.objects.filter(organisation=actor.organisation).order_by("pk")
    fields = ("station", "channel", "anchor", "serial", "temperature_channel")
    last["logged"] = len(changes_written())
    return last | {"channels": [list(row) for row in channels.values_list(*fields)]}


def trace_between(start: Marks, end: Marks) -> dict[str, Any]:
    """What is kept with the file. The history names a channel's anchor, but has not its id."""
    before = [row for row in start["channels"] if row not in end["channels"]]
    after = [row for row in end["channels"] if row not in start["channels"]]
    ranges = {key: [start[key] + 1, end[key]] for key in _NUMBERED}
    own = changes_written()[start["logged"] : end["logged"]]
    return ranges | {"channels": [before, after], "own_changes": _runs(own)}


def _runs(ids: Iterable[int]) -> list[list[int]]:
    """The first and last of each unbroken run."""
    runs: list[list[int]] = []
    for pk in sorted(set(ids)):
        if runs and runs[-1][1] == pk - 1:
            runs[-1][1] = pk
        else:
            runs.append([pk, pk])
    return runs


def changes_in(actor: Actor, trace: dict[str, Any]) -> Iterator[Change]:
    """In order. An earlier version held the whole organisation, and kept only one range."""
    changes = Change.objects.filter(organisation=actor.organisation).order_by("pk")
    for run in trace.get("own_changes", [trace["changes"]]):
        yield from changes.filter(pk__range=run).iterator(2000)


@dataclass
class Edit:
    """One record before and after the whole import. No `before` for one that it created."""

    label: str
    before: Snapshot | None
    after: Snapshot

    def followed_by(self, change: Change) -> None:
        if self.before is not None:
            self.before = (change.before or {}) | self.before
        self.after |= change.after or {}


@dataclass
class Edits:
    # By the model's label and then by id.
    records: dict[str, dict[int, Edit]] = field(default_factory=lambda: defaultdict(dict))
    # By the ids of the inspection and the anchor.
    entries: dict[tuple[int, int], Edit] = field(default_factory=dict)
    anchor_ids: set[int] = field(default_factory=set)
    site_ids: set[int] = field(default_factory=set)

    def of(self, model: type[Model]) -> dict[int, Edit]:
        return self.records[model._meta.label_lower]

    def created(self, model: type[Model]) -> list[int]:
        return [pk for pk, edit in self.of(model).items() if edit.before is None]

    def changed(self, model: type[Model]) -> dict[int, Snapshot]:
        """What each was before."""
        return {pk: edit.before for pk, edit in self.of(model).items() if edit.before is not None}


def edits_in(actor: Actor, trace: dict[str, Any]) -> Edits:
    edits = Edits()
    for change in changes_in(actor, trace):
        known: dict[Any, Edit] = edits.records[change.model]
        key: Any = change.record_id
        if change.model == Inspection._meta.label_lower and change.anchor_id:
            known, key = edits.entries, (change.record_id, change.anchor_id)
        if key in known:
            known[key].followed_by(change)
        else:
            known[key] = Edit(change.label, change.before, change.after or {})
        edits.anchor_ids.update(filter(None, [change.anchor_id]))
        edits.site_ids.update(filter(None, [change.site_id]))
    return edits
