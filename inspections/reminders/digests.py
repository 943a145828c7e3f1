"""One digest a person a day, of the due dates that have passed a milestone."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Member, Organisation, Role
from inspections.models import Notice, Reminder, SiteStatus
from inspections.reminders.recipients import recipients

DAYS_BEFORE = (180, 90, 30)
DAYS_BETWEEN_OVERDUE = 30


class Due(NamedTuple):
    status: SiteStatus
    subject: str
    on: date
    days_after: int

    @property
    def key(self) -> tuple[int, str, date, int]:
        return self.status.site_id, self.subject, self.on, self.days_after


def milestone(due_on: date, today: date) -> int | None:
    """The latest one passed, in days after the due date. Those missed before it are let go."""
    days_after = (today - due_on).days
    if days_after >= 0:
        return days_after - days_after % DAYS_BETWEEN_OVERDUE
    return max((-days for days in DAYS_BEFORE if days_after >= -days), default=None)


def write_digests(today: date, organisation: Organisation) -> None:
    actor = Actor.operator(organisation)
    # Nearly every sweep has nothing to write, and must then neither wait for an import nor undo
    # its rehearsal.
    if any(_has_news(member, dues, today) for member, dues in _by_member(actor, today).items()):
        with writing(actor, Role.OWNER):
            for member, dues in _by_member(actor, today).items():
                _write_digest(member, dues, today)


def _by_member(actor: Actor, today: date) -> dict[Member, list[Due]]:
    statuses = SiteStatus.objects.seen_by(actor).select_related("site")
    dues = [due for status in statuses for due in _dues(status, today)]
    members_of, by_member = recipients({due.status.site for due in dues}), defaultdict(list)
    for due in dues:
        for member in members_of[due.status.site_id]:
            by_member[member].append(due)
    return by_member


def _dues(status: SiteStatus, today: date) -> Iterator[Due]:
    for subject, on in (
        ("inspection", status.next_inspection_on),
        ("grease", status.grease_due_on),
    ):
        if on and (days_after := milestone(on, today)) is not None:
            yield Due(status, subject, on, days_after)


def _has_news(member: Member, dues: list[Due], today: date) -> bool:
    digests = Notice.objects.filter(member=member, kind=Notice.Kind.DIGEST)
    if digests.filter(day=today).exists():
        return False
    return digests.waiting().filter(day__lt=today).exists() or bool(_untold(member, dues))


def _untold(member: Member, dues: list[Due]) -> list[Due]:
    earlier = Reminder.objects.filter(member=member, due_on__in={due.on for due in dues})
    told = set(earlier.values_list("site", "subject", "due_on", "days_after"))
    return sorted((due for due in dues if due.key not in told), key=lambda due: (due.on, due.key))


def _write_digest(member: Member, dues: list[Due], today: date) -> None:
    if not _has_news(member, dues, today):
        return
    # A digest that could not be mailed is folded into today's, so that no burst builds up.
    digests = Notice.objects.filter(member=member, kind=Notice.Kind.DIGEST)
    digests.waiting().filter(day__lt=today).delete()
    new = _untold(member, dues)
    if not new:
        return
    items = [_item(due, today) for due in new]
    notice = Notice.objects.create(member=member, kind=Notice.Kind.DIGEST, day=today, items=items)
    Reminder.objects.bulk_create(
        Reminder(
            notice=notice,
            member=member,
            site_id=due.status.site_id,
            subject=due.subject,
            due_on=due.on,
            days_after=due.days_after,
        )
        for due in new
    )


def _item(due: Due, today: date) -> dict[str, Any]:
    return {
        "site_id": due.status.site_id,
        "site": due.status.site.name,
        "subject": due.subject,
        "due_on": due.on.isoformat(),
        "days_left": (due.on - today).days,
    }
