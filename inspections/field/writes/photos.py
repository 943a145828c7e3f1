"""A phone's photos, their captions and marks, in whatever order they arrive."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from inspections.field.items import PhotoDetails, PhotoItem, PhotoRemoval
from inspections.field.models import Receipt, Visit
from inspections.field.writes import visits
from inspections.models import Finding, Inspection
from inspections.writes.photo_names import name_after, rename_photo, split_name
from inspections.writes.photos import (
    Upload,
    add_photo,
    describe_photo,
    redraw_preview,
    remove_photo,
)


def take_photo(
    actor: Actor, receipt: Receipt, anchor: Anchor, item: PhotoItem, file: Upload | None
) -> None:
    if file is None:
        raise Refusal(_("The photo's file did not arrive."))
    visit = receipt.visit
    inspections = visit.inspections.exclude(status=Inspection.Status.APPROVED).order_by("pk")
    inspection = inspections.last() or visits.open_draft(actor, visit)
    name = name_after(item.name, (item.part, item.state), _findings(inspection, anchor))
    receipt.inspection = inspection
    receipt.photo = add_photo(actor, inspection, anchor, name, file)
    receipt.content = [{"part": item.part, "state": item.state}]
    if details := _latest_details(visit, str(item.id)):
        describe_photo(actor, receipt.photo, details.content[0])


def name_again(actor: Actor, inspection: Inspection, anchor: Anchor) -> None:
    """A finding may arrive after its photo, or come back when its removal is undone."""
    receipts = Receipt.objects.filter(photo__inspection=inspection, photo__anchor=anchor)
    # A picture that was attached to two findings is named after the first.
    first = {receipt.photo: receipt for receipt in receipts.select_related("photo").order_by("-pk")}
    for photo, receipt in first.items():
        assert photo
        shown = receipt.content[0]["part"], receipt.content[0]["state"]
        name = name_after(split_name(photo.name)[1], shown, _findings(inspection, anchor))
        rename_photo(actor, photo, name)


def _findings(inspection: Inspection, anchor: Anchor) -> list[tuple[str, str]]:
    """Of the whole visit, since a late photo may go to another inspection than its finding."""
    findings = Finding.objects.filter(anchor=anchor, inspection__visits__inspections=inspection)
    return list(findings.values_list("part", "state"))


def take_details(actor: Actor, receipt: Receipt, item: PhotoDetails) -> None:
    mark = item.mark.model_dump(mode="json") if item.mark else {}
    receipt.content = [{"photo": str(item.photo), "caption": item.caption, "mark": mark}]
    latest = _latest_details(receipt.visit, str(item.photo))
    sent = receipt.visit.receipts.filter(client_id=item.photo).first()
    if sent and sent.photo and not (latest and latest.sequence > item.sequence):
        describe_photo(actor, sent.photo, receipt.content[0])


def _details(visit: Visit, photo_id: str) -> QuerySet[Receipt]:
    return visit.receipts.filter(kind="photo_details", content__0__photo=photo_id)


def _latest_details(visit: Visit, photo_id: str) -> Receipt | None:
    return _details(visit, photo_id).order_by("sequence").last()


def show_mark(visit: Visit, item: PhotoItem | PhotoDetails) -> None:
    """After the lock, and for a repeat too: if the storage fails, the phone sends it again."""
    client_id = item.photo if isinstance(item, PhotoDetails) else item.id
    sent = visit.receipts.filter(client_id=client_id).first()
    was_marked = any(details.content[0]["mark"] for details in _details(visit, str(client_id)))
    if sent and sent.photo and (was_marked or sent.photo.mark):
        redraw_preview(sent.photo.pk)


def receipt_of(visit: Visit, item: PhotoRemoval) -> Receipt:
    # If the photo is still on its way, this receipt turns it away.
    sent, _is_new = visit.receipts.get_or_create(
        client_id=item.photo, defaults={"kind": "photo", "sequence": item.sequence}
    )
    return sent


def take_back(actor: Actor, visit: Visit, item: PhotoRemoval) -> None:
    sent = receipt_of(visit, item)
    photo, sent.photo = sent.photo, None
    sent.save()
    # One picture may have been attached to two findings.
    if photo and not Receipt.objects.filter(photo=photo).exists():
        remove_photo(actor, photo)
