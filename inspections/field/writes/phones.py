"""Which phones use the app, and wiping one that is lost."""

from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Member, Role
from inspections.field.models import Phone

# An open app calls three times a minute, which is not worth a write each time.
SEEN_WITHIN = timedelta(minutes=5)


def note_contact(member: Member, client_id: UUID, name: str) -> None:
    phone, _is_new = Phone.objects.get_or_create(
        member=member, client_id=client_id, defaults={"name": name}
    )
    if timezone.now() - phone.seen_at > SEEN_WITHIN:
        Phone.objects.filter(pk=phone.pk).update(seen_at=timezone.now())


def awaiting_wipe(client_id: UUID) -> QuerySet[Phone]:
    """Whoever is signed in on it now, or nobody."""
    return Phone.objects.filter(client_id=client_id, is_wipe_ordered=True)


def order_wipe(actor: Actor, phone: Phone, *, is_ordered: bool = True) -> None:
    with writing(actor, Role.OWNER):
        actor.require_control_of(phone.member)
        phone.refresh_from_db()
        before = history.snapshot(phone, ["is_wipe_ordered"])
        phone.is_wipe_ordered = is_ordered
        phone.save(update_fields=["is_wipe_ordered"])
        history.log(actor, phone, before, history.snapshot(phone, before))


def note_wiped(client_id: UUID, unsent: int) -> None:
    now = timezone.now()
    awaiting_wipe(client_id).update(is_wipe_ordered=False, wiped_at=now, seen_at=now, unsent=unsent)
