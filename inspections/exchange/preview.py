"""What an import changes, read from the history that it wrote. A dry run then takes both back."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Change
from anchors_mgmt.tables import Column, write_csv

CREATED_SHOWN, CHANGED_SHOWN = 12, 200


@dataclass
class Preview:
    """The first new records, and every changed one: those are where something can be lost."""

    created: list[dict[str, Any]] = field(default_factory=list)
    created_count: int = 0
    changed: list[dict[str, Any]] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return {
            "created": self.created,
            "more_created": self.created_count - len(self.created),
            "changed": self.changed[:CHANGED_SHOWN],
            "more_changed": len(self.changed[CHANGED_SHOWN:]),
        }

    def as_csv(self) -> bytes:
        headers = [_("Record"), _("Field name"), _("Value before"), _("Value after")]
        rows = (
            dict(zip(headers, (each["label"], *difference), strict=True))
            for each in self.changed
            for difference in each["differences"]
        )
        return write_csv([Column(each, each, each) for each in headers], rows, None)


def changes_from_now(actor: Actor) -> QuerySet[Change]:
    """Inside `writing` for the whole organisation, all of these will be the caller's own."""
    changes = Change.objects.filter(organisation=actor.organisation)
    return changes.filter(pk__gt=changes.aggregate(last=Max("pk"))["last"] or 0).order_by("pk")


def preview_of(changes: Iterable[Change]) -> Preview:
    preview = Preview()
    for change in changes:
        if not _is_new(change):
            preview.changed.append(_described(change))
            continue
        preview.created_count += 1
        if len(preview.created) < CREATED_SHOWN:
            preview.created.append(_described(change))
    return preview


def _is_new(change: Change) -> bool:
    """An inspection's first word on an anchor is logged as a change from an empty list."""
    return change.before is None or all(each == [] for each in change.before.values())


def _described(change: Change) -> dict[str, Any]:
    differences = [list(each) for each in history.differences(change)]
    return {"label": change.label, "kind": history.kind_of(change), "differences": differences}
