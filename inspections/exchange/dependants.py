"""What rests on an import, and so keeps it from being taken back. Each is given by its name."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.apps import apps
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.accounts.models import Change
from anchors_mgmt.bulk import batches
from anchors_mgmt.register.makes import SPEC_FIELDS
from anchors_mgmt.register.models import Anchor, OwnSpec, Site
from anchors_mgmt.register.writes.anchors import ANCHOR_FIELDS
from anchors_mgmt.register.writes.makes import anchors_of_spec
from anchors_mgmt.register.writes.sites import SITE_FIELDS
from calc_core.text import fold
from inspections.exchange.traces import Edit, Edits
from inspections.models import (
    Alerted,
    Assessment,
    Inspection,
    Reminder,
    SiteStatus,
    SlopeFinding,
    WorkOrder,
)
from inspections.writes.entries import Entry
from inspections.writes.inspections import HEADER_FIELDS

BATCH = 5000
# They follow from other records, and go with them. A higher app's model says `GOES_WITH_SITE`.
DERIVED = (Assessment, SiteStatus, Alerted, Reminder)

_FIELDS: dict[Any, Sequence[str]] = {
    Site: (*SITE_FIELDS, "retired_on"),
    Anchor: ANCHOR_FIELDS,
    Inspection: HEADER_FIELDS,
    SlopeFinding: SlopeFinding.FIELDS,
    OwnSpec: SPEC_FIELDS,
}
# Records of what people decided from an anchor's or a site's condition.
_DECISIONS = (
    *("inspections.workorder", "inspections.closure", "inspections.siterating"),
    *("inspections.slopecheck", "register.headchange", "field.disagreement"),
    "inspections.siteclosure",
)


def name_of(record: Any) -> str:
    """A finding, a test or a photo is known by its inspection."""
    if getattr(record, "inspection_id", None) and getattr(record, "anchor_id", None):
        return f"{name_of(record.inspection)} {record.anchor.number}"
    record = getattr(record, "callout", record)
    action = getattr(record, "action_name", "")
    return f"{record._meta.verbose_name}: {record} {action}".strip()


def records_by_id(records: QuerySet[Any], ids: Iterable[int]) -> Iterator[Any]:
    for some in batches(ids, BATCH):
        yield from records.filter(pk__in=some).order_by("pk")


def is_as_imported(record: Model, edit: Edit, fields: Sequence[str] = ()) -> bool:
    """Of a changed record only the changed fields count. The history omits a new one's blanks."""
    names = fields if edit.before is None and fields else edit.after
    now = json.loads(json.dumps(snapshot(record, names), cls=DjangoJSONEncoder))
    if edit.before is None:
        now = {name: value for name, value in now.items() if value not in (None, "", {}, [])}
    return now == {name: edit.after[name] for name in names if name in edit.after}


def later_edits(edits: Edits, entries: Sequence[Entry]) -> Iterator[str]:
    edited = _("%(record)s (changed since)")
    for model, fields in _FIELDS.items():
        for record in records_by_id(model.objects.all(), edits.of(model)):
            if not is_as_imported(record, edits.of(model)[record.pk], fields):
                yield edited % {"record": name_of(record)}
    findings = SlopeFinding.objects.filter(inspection__status=Inspection.Status.APPROVED)
    for finding in records_by_id(findings, edits.of(SlopeFinding)):
        yield _("%(record)s (approved)") % {"record": name_of(finding.inspection)}
    for entry in entries:
        name, edit = name_of(entry.inspection), edits.entries[entry.inspection.pk, entry.anchor.pk]
        if entry.inspection.is_approved:
            yield _("%(record)s (approved)") % {"record": name}
        elif any(entry.content[key] != rows for key, rows in edit.after.items()):
            yield edited % {"record": f"{name} {entry.anchor.number}"}


def later_decisions(actor: Actor, edits: Edits, last_change: int) -> Iterator[str]:
    """Those that still stand. One that was itself taken back, or cancelled, does not."""
    later = Change.objects.filter(organisation=actor.organisation, pk__gt=last_change)
    rows = later.filter(model__in=_DECISIONS).values_list(
        "model", "record_id", "site_id", "anchor_id"
    )
    ids: dict[str, set[int]] = {}
    for label, pk, site_id, anchor_id in rows:
        if anchor_id in edits.anchor_ids if anchor_id else site_id in edits.site_ids:
            ids.setdefault(label, set()).add(pk)
    for label, pks in ids.items():
        for record in records_by_id(apps.get_model(label).objects.all(), pks):
            if getattr(record, "status", "") != WorkOrder.Status.CANCELLED:
                yield name_of(record)


def later_users(actor: Actor, spec: OwnSpec, last_change: int) -> Iterator[str]:
    """Anchors that had the name before the import only lose the spec again."""
    for alias in actor.organisation.make_aliases.filter(kind="spec"):
        if fold(alias.same_as) == fold(spec.name):
            yield name_of(alias)
    later = Change.objects.filter(organisation=actor.organisation, pk__gt=last_change)
    given = later.filter(model=Anchor._meta.label_lower, after__spec=spec.name)
    yield from map(name_of, anchors_of_spec(actor, spec).filter(pk__in=given.values("record_id")))


def referring_to(model: type[Model], ids: Sequence[int]) -> Iterator[str]:
    """Any record of any app that points at one of these."""
    for relation in model._meta.get_fields(include_hidden=True):
        other: Any = relation.related_model
        is_reverse = relation.auto_created and not relation.concrete
        is_derived = other in DERIVED or getattr(other, "GOES_WITH_SITE", False)
        if is_reverse and not is_derived and not other._meta.auto_created:
            for some in batches(ids, BATCH):
                key = f"{relation.remote_field.name}__in"  # type: ignore[union-attr]
                yield from map(name_of, other._base_manager.filter(**{key: some}).iterator())
