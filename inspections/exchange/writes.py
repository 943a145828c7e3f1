"""Keeping originals, mappings, logger channels and the keys of calendar feeds."""

import hashlib
import secrets
from collections.abc import Iterator
from collections.abc import Mapping as Values
from contextlib import contextmanager, suppress
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.locks import Turn, take_turn
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.tokens import hashed
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.refusal import Refusal, assign, refuse_any
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import Mapping
from inspections.exchange.models import (
    CalendarFeed,
    ImportedFile,
    LoggerChannel,
    SavedMapping,
    SavedMeaning,
)

_MAPPED = ("depth", "titles", "keys", "units")


def _stored_name(actor: Actor, data: bytes) -> str:
    """Named by its content, so that a file checked three times and imported is stored once."""
    return f"imports/{actor.organisation.pk}/{hashlib.sha256(data).hexdigest()}"


def store_file(actor: Actor, data: bytes) -> str:
    name = _stored_name(actor, data)
    if default_storage.exists(name) and default_storage.size(name) == len(data):
        return name
    return default_storage.save(name, ContentFile(data))


@contextmanager
def stored_original(actor: Actor, data: bytes) -> Iterator[str]:
    """Goes around the import's `writing`. A file that was stored in vain is deleted again."""
    was_stored = default_storage.exists(_stored_name(actor, data))
    name = store_file(actor, data)
    try:
        yield name
    finally:
        with suppress(OSError, DatabaseError):
            users = ImportedFile.objects.filter(file=name), Job.objects.filter(source=name)
            if not was_stored and not any(records.exists() for records in users):
                default_storage.delete(name)


@contextmanager
def _keeping_records(actor: Actor) -> Iterator[None]:
    """They are of no site, and nothing is assessed from them."""
    with writing(actor, Role.INSPECTOR, at=[]):
        take_turn(Turn.IMPORT_RECORDS)
        yield


def keep_original(actor: Actor, data: bytes, values: Values[str, Any]) -> ImportedFile:
    """`values` are the kind, the name, the counts of created and changed records, and the trace.

    They have the `file` too, where the caller has stored it already.
    """
    values = {**values, "file": values.get("file") or store_file(actor, data)}
    with _keeping_records(actor):
        kept = ImportedFile.objects.create(
            organisation=actor.organisation,
            member=actor.member,
            size=len(data),
            **values,
        )
        history.log(actor, kept, None, history.snapshot(kept, ("name", "created", "changed")))
    return kept


def remembered_mappings(actor: Actor, kind: str) -> list[Mapping]:
    saved = SavedMapping.objects.seen_by(actor).filter(kind=kind)
    return [Mapping("", 1, **values) for values in saved.values(*_MAPPED)]


def remember_mapping(actor: Actor, kind: str, mapping: Mapping, file_name: str) -> None:
    signature = hashlib.sha256(mapping.signature.encode()).hexdigest()
    identity: dict[str, Any] = {
        "organisation": actor.organisation,
        "kind": kind,
        "signature": signature,
    }
    after = {name: getattr(mapping, name) for name in _MAPPED}
    with _keeping_records(actor):
        before = SavedMapping.objects.filter(**identity).values(*_MAPPED).first()
        values = after | {"name": file_name}
        saved, _is_new = SavedMapping.objects.update_or_create(values, **identity)
        history.log(actor, saved, before and dict(before), after)


def forget_mapping(actor: Actor, saved: SavedMapping) -> None:
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(saved)
        history.log(actor, saved, history.snapshot(saved, _MAPPED), None)
        saved.delete()


def remember_meanings(actor: Actor, meanings: Values[str, str], is_header: bool) -> None:
    with _keeping_records(actor):
        for text, meaning in meanings.items():
            identity: dict[str, Any] = {"is_header": is_header, "text": text[:200]}
            identity["organisation"] = actor.organisation
            before = SavedMeaning.objects.filter(**identity).values("meaning").first()
            saved, _is_new = SavedMeaning.objects.update_or_create({"meaning": meaning}, **identity)
            history.log(actor, saved, before and dict(before), {"meaning": meaning})


def forget_meaning(actor: Actor, saved: SavedMeaning) -> None:
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(saved)
        history.log(actor, saved, {"meaning": saved.meaning}, None)
        saved.delete()


def assign_channel(
    actor: Actor, station: str, channel: str, anchor: Anchor | None, values: Values[str, str]
) -> None:
    """With no anchor, the channel is no longer read. Readings already stored stay."""
    identity = {"organisation": actor.organisation, "station": station, "channel": channel}
    with writing(actor, Role.INSPECTOR):
        record = LoggerChannel.objects.filter(**identity).first()
        if record and not LoggerChannel.objects.seen_by(actor).filter(pk=record.pk).exists():
            message = _("Channel %(channel)s belongs to a site that you cannot see.")
            raise Refusal(message % {"channel": channel})
        before = _channel(record) if record else None
        if anchor:
            actor.require_sight_of(anchor)
            record = record or LoggerChannel(organisation=actor.organisation)
            record.anchor = anchor
            refuse_any(assign(record, {"station": station, "channel": channel, **values}))
            record.save()
            history.log(actor, record, before, _channel(record))
        elif record:
            history.log(actor, record, before, None)
            record.delete()


def _channel(record: LoggerChannel) -> history.Snapshot:
    described = history.snapshot(record, ("temperature_channel", "serial"))
    return {"anchor": str(record.anchor)} | described


def issue_feed(actor: Actor) -> str:
    """Gives the new key, which cannot be shown again. An earlier one stops working."""
    key = secrets.token_urlsafe(32)
    with writing(actor, Role.VIEWER):
        revoke_feed(actor)
        assert actor.member
        feed = CalendarFeed.objects.create(member=actor.member, key_sha256=hashed(key))
        history.log(actor, feed, None, {"created_at": timezone.localdate(feed.created_at)})
    return key


def revoke_feed(actor: Actor) -> None:
    with writing(actor, Role.VIEWER):
        for feed in CalendarFeed.objects.filter(member=actor.member):
            history.log(actor, feed, {"created_at": timezone.localdate(feed.created_at)}, None)
            feed.delete()
