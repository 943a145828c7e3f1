"""Takes one item from a phone's queue, once, through the write functions that forms use."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import IO, Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor, Site
from inspections.field.items import (
    SLOPE,
    FindingsItem,
    Item,
    PhotoDetails,
    PhotoItem,
    PhotoRemoval,
    SlopeItem,
    TestsItem,
    VisitItem,
)
from inspections.field.models import Receipt, Visit
from inspections.field.writes import photos, slope, visits
from inspections.field.writes.disagreements import look_for_disagreement
from inspections.writes.entries import Entry, save_entries, stored_entries
from inspections.writes.photos import Upload, read_picture

Rows = list[dict[str, Any]]


def receive(actor: Actor, item: Item, file: IO[Any] | None = None) -> Visit:
    """The receipt is stored with what the item writes, or neither is."""
    if actor.member is None or actor.member.pk != item.member:
        raise PermissionDenied
    with _stored_picture(actor, item, file) as picture:
        visit = _receive(actor, item, picture)
    if isinstance(item, PhotoItem | PhotoDetails):
        photos.show_mark(visit, item)
    return visit


def _stored_picture(
    actor: Actor, item: Item, file: IO[Any] | None
) -> AbstractContextManager[Upload | None]:
    actor.require(Role.INSPECTOR)
    received = Receipt.objects.filter(visit__member=actor.member, visit__client_id=item.visit.id)
    is_new = not received.filter(client_id=item.id).exists()
    if file is not None and isinstance(item, PhotoItem) and is_new:
        return read_picture(item.name, file).stored()
    return nullcontext(file)


def _receive(actor: Actor, item: Item, file: Upload | None) -> Visit:
    with writing(actor, Role.INSPECTOR, at=Site.objects.filter(pk=item.visit.site)):
        visit = visits.visit_of(actor, item.visit)
        if visit.receipts.filter(client_id=item.id).exists():
            return visit
        # An item loaded from a file may carry a date that has since been corrected.
        corrections = visit.receipts.filter(kind="details", sequence__gt=item.sequence)
        if item.kind == "details" or not corrections.exists():
            visits.take_details(actor, visit, item.visit)
        receipt = Receipt(visit=visit, client_id=item.id, kind=item.kind, sequence=item.sequence)
        if isinstance(item, VisitItem):
            if item.kind == "submit":
                visits.submit_visit(actor, visit)
        elif isinstance(item, SlopeItem) or item.anchor == SLOPE:
            slope.take(actor, receipt, item, file)
        else:
            receipt.anchor = anchor = _anchor(visit, item.anchor)
            if isinstance(item, PhotoItem):
                photos.take_photo(actor, receipt, anchor, item, file)
            elif isinstance(item, PhotoRemoval):
                photos.take_back(actor, visit, item)
            elif isinstance(item, PhotoDetails):
                photos.take_details(actor, receipt, item)
            else:
                _take_record(actor, receipt, anchor, item)
        receipt.save()
    return visit


def _anchor(visit: Visit, anchor_id: int) -> Anchor:
    if anchor := visit.site.anchors.filter(pk=anchor_id).first():
        return anchor
    raise Refusal(_("This site has no such anchor."))


def _take_record(
    actor: Actor, receipt: Receipt, anchor: Anchor, item: FindingsItem | TestsItem
) -> None:
    """A phone replaces only what it wrote itself, and only in a draft. All else it adds to."""
    visit, kind = receipt.visit, item.kind
    earlier = visit.receipts.filter(anchor=anchor, kind=kind).order_by("sequence")
    if earlier.filter(sequence__gt=item.sequence).exists():
        return
    last = earlier.exclude(inspection=None).last()
    entries = stored_entries([(each, anchor) for each in visit.inspections.order_by("pk")])
    own = _own_entry(entries, kind, last)
    standing = [row for each in entries if each is not own for row in each.content[kind]]
    sent = [each.model_dump(exclude_none=True) for each in item.content]
    rows = _beyond(standing, sent, kind)
    if kind == "tests" and _relabels(standing, sent):
        raise Refusal(
            _("This was submitted or edited in the meantime. A manager can take it back.")
        )
    if not rows and not (own and own.content[kind]):
        if last and len(sent) < len(last.content) and len(sent) < len(standing):
            raise Refusal(
                _("This was submitted or edited in the meantime. A manager can take it back.")
            )
        return
    entry = own or Entry(visits.open_draft(actor, visit), anchor)
    save_entries(actor, [replace(entry, **{kind: rows})])  # type: ignore[arg-type]
    if kind == "findings":
        photos.name_again(actor, entry.inspection, anchor)
    receipt.inspection = entry.inspection
    receipt.content = stored_entries([(entry.inspection, anchor)])[0].content[kind]
    look_for_disagreement(actor, anchor, entry.inspection.inspected_on, kind)


def _own_entry(entries: Sequence[Entry], kind: str, last: Receipt | None) -> Entry | None:
    drafts = [each for each in entries if each.inspection.is_draft]
    written = last and (last.inspection_id, _filled(last.content))
    for entry in drafts:
        if (entry.inspection.pk, _filled(entry.content[kind])) == written:
            return entry
    return next((each for each in drafts if not each.content[kind]), None)


def _filled(rows: Rows) -> Rows:
    """Without empty fields, of which an older receipt may have fewer."""
    return [{key: value for key, value in row.items() if value is not None} for row in rows]


def _beyond(standing: Rows, sent: Rows, kind: str) -> Rows:
    """Each test is stored once. Findings go whole, since "nothing else wrong" leans on the rest."""
    if kind == "tests":
        return [each for each in sent if not any(_same_test(each, row) for row in standing)]
    stored = _filled(standing)
    is_repeat = len(sent) == len(stored) and all(each in stored for each in sent)
    return [] if is_repeat else sent


def _same_test(sent: dict[str, Any], stored: dict[str, Any]) -> bool:
    return all(stored[key] == value for key, value in sent.items())


def _relabels(standing: Rows, sent: Rows) -> bool:
    """Whether a test that the phone can no longer change comes again with another kind or grip."""
    dropped = [row for row in standing if not any(_same_test(test, row) for test in sent)]
    return any(
        _same_test(test | {"kind": row["kind"], "grip": row["grip"]}, row)
        for test in _beyond(standing, sent, "tests")
        for row in dropped
    )


def overtaken_by(visit: Visit, item: Item) -> int | None:
    """The sequence of a later record for which this one was passed over.

    A phone drops what it replaces. If it still holds this one, another phone went on from its file.
    """
    if not isinstance(item, FindingsItem | TestsItem | SlopeItem):
        return None
    receipts = visit.receipts.filter(
        anchor=item.anchor or None, kind=item.kind, sequence__gte=item.sequence
    )
    last = receipts.order_by("sequence").last()
    if last is None or last.sequence == item.sequence:
        return None
    was_written = receipts.filter(client_id=item.id).exclude(inspection=None).exists()
    return None if was_written else last.sequence
