"""What a phone says of the slope itself. A receipt ties each of its ids to the stored finding."""

from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Refusal
from inspections.field.items import Item, PhotoItem, PhotoRemoval, SlopeItem
from inspections.field.models import Receipt, Visit
from inspections.field.writes import photos, visits
from inspections.models import SlopeFinding, SlopePhoto
from inspections.writes import slope_findings as writes
from inspections.writes.photos import Upload

Tie = dict[str, Any]


def take(actor: Actor, receipt: Receipt, item: Item, file: Upload | None) -> None:
    if isinstance(item, SlopeItem):
        _take_findings(actor, receipt, item)
    elif isinstance(item, PhotoItem):
        _take_photo(actor, receipt, item, file)
    elif isinstance(item, PhotoRemoval):
        _take_photo_back(actor, photos.receipt_of(receipt.visit, item))
    else:
        raise Refusal(_("This site has no such anchor."))


def _last_taken(visit: Visit) -> dict[str, tuple[Tie, SlopeFinding]]:
    """By the phone's id. Those that have since been removed or discarded are left out."""
    last = visit.receipts.filter(kind="slope").order_by("sequence").last()
    stored = SlopeFinding.objects.filter(inspection__visits=visit).in_bulk()
    ties = last.content if last else []
    return {tie["id"]: (tie, stored[tie["pk"]]) for tie in ties if tie["pk"] in stored}


def _take_findings(actor: Actor, receipt: Receipt, item: SlopeItem) -> None:
    """A phone changes only what it wrote itself, and only in a draft."""
    visit = receipt.visit
    if visit.receipts.filter(kind="slope", sequence__gt=item.sequence).exists():
        return
    taken = _last_taken(visit)
    sent = {str(each.id): each.model_dump(exclude={"id"}) for each in item.content}
    for client_id, (tie, finding) in taken.items():
        if sent.get(client_id) != tie["sent"]:
            _require_own(tie, finding)
        if client_id not in sent:
            writes.remove_slope_finding(actor, finding)
    receipt.content = [
        _take_finding(actor, visit, key, each, taken.get(key)) for key, each in sent.items()
    ]
    receipt.inspection = visit.inspections.order_by("pk").last()


def _require_own(tie: Tie, finding: SlopeFinding) -> None:
    if not finding.inspection.is_draft or finding.fingerprint != tie["fingerprint"]:
        raise Refusal(
            _("This was submitted or edited in the meantime. A manager can take it back.")
        )


def _take_finding(
    actor: Actor, visit: Visit, client_id: str, values: Tie, known: tuple[Tie, SlopeFinding] | None
) -> Tie:
    if known and known[0]["sent"] == values:
        return known[0]
    if known:
        finding = writes.save_slope_finding(actor, known[1].inspection, values, known[1])
    else:
        draft = next(iter(visits.drafts_of(visit)), None) or visits.open_draft(actor, visit)
        finding = writes.save_slope_finding(actor, draft, values)
    return {"id": client_id, "pk": finding.pk, "sent": values, "fingerprint": finding.fingerprint}


def _take_photo(actor: Actor, receipt: Receipt, item: PhotoItem, file: Upload | None) -> None:
    known = _last_taken(receipt.visit).get(str(item.finding))
    if file is None:
        raise Refusal(_("The photo's file did not arrive."))
    if known is None:
        raise Refusal(_("The server does not hold the finding that this photo shows."))
    receipt.content = [{"slope_photo": writes.add_slope_photo(actor, known[1], item.name, file).pk}]


def _take_photo_back(actor: Actor, sent: Receipt) -> None:
    for photo in SlopePhoto.objects.filter(
        pk__in=[each.get("slope_photo") for each in sent.content]
    ):
        writes.remove_slope_photo(actor, photo)
