"""Writing and reading the history. Write functions call this, so bulk writes are covered too."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db.models import Model, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.locks import note_changes
from anchors_mgmt.accounts.models import Change, Member
from anchors_mgmt.bulk import batches, insert_all, unsaved

Snapshot = dict[str, Any]


def snapshot(record: Model, names: Iterable[str]) -> Snapshot:
    return {name: getattr(record, name) for name in names}


def change_of(
    actor: Actor, record: Model, before: Snapshot | None, after: Snapshot | None, reason: str = ""
) -> Change | None:
    """An unsaved entry with only what differs; None if nothing does."""
    if before is not None and after is not None:
        differing = [name for name in after if before.get(name) != after[name]]
        if not differing:
            return None
        before = {name: before.get(name) for name in differing}
        after = {name: after[name] for name in differing}
    elif after is not None:
        after = {name: value for name, value in after.items() if value not in (None, "", {}, [])}
    site_id, anchor_id = getattr(record, "history_scope", (None, None))
    return unsaved(
        Change,
        organisation_id=actor.organisation.pk,
        member_id=actor.member.pk if actor.member else None,
        route=str(actor.route),
        model=record._meta.label_lower,
        record_id=record.pk,
        label=str(record),
        site_id=site_id,
        anchor_id=anchor_id,
        before=before,
        after=after,
        reason=reason,
    )


def log_all(changes: Iterable[Change | None]) -> None:
    now = timezone.now()
    for batch in batches(filter(None, changes), 5000):
        for change in batch:
            change.at = now  # one write has one time, which is then converted only once
        insert_all(batch)
        note_changes(batch)


def log(
    actor: Actor, record: Model, before: Snapshot | None, after: Snapshot | None, reason: str = ""
) -> None:
    if change := change_of(actor, record, before, after, reason):
        change.save()
        note_changes([change])


def changes_seen_by(actor: Actor) -> QuerySet[Change]:
    changes = Change.objects.filter(organisation=actor.organisation)
    if actor.member and actor.member.limited_to_sites:
        changes = changes.filter(site_id__in=actor.member.sites.values("pk"))
    if not actor.owns:
        changes = changes.exclude(model=Member._meta.label_lower)
    return changes.select_related("member").order_by("-id")


class Difference(NamedTuple):
    label: str
    before: str
    after: str


def kind_of(change: Change) -> str:
    return str(apps.get_model(change.model)._meta.verbose_name)


def differences(change: Change) -> list[Difference]:
    model = apps.get_model(change.model)
    before, after = change.before or {}, change.after or {}
    return [
        Difference(_label(model, name), _shown(model, name, before), _shown(model, name, after))
        for name in after or before
    ]


def _field(model: type[Model], name: str) -> Any:
    try:
        return model._meta.get_field(name)
    except FieldDoesNotExist:
        return None


def _label(model: type[Model], name: str) -> str:
    labels = getattr(model, "HISTORY_LABELS", {})
    return str(labels.get(name, getattr(_field(model, name), "verbose_name", name)))


def _shown(model: type[Model], name: str, values: Mapping[str, Any]) -> str:
    value = values.get(name)
    if value is None:
        return ""
    if describe := getattr(model, f"describe_{name}", None):
        return describe(value)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, dict):
        return ", ".join(f"{key}: {each}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(dict(getattr(_field(model, name), "flatchoices", ())).get(value, value))
