"""Closing the gap that a retired anchor has left."""

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Anchor
from inspections.assessment import gaps
from inspections.assessment.store import reassess
from inspections.models import Closure


def close_gap(
    actor: Actor, anchor: Anchor, why: str = "", successor: Anchor | None = None
) -> Closure:
    """Names the anchor that took its place, or accepts the gap for a reason."""
    with writing(actor, Role.MANAGER, at=[anchor]):
        actor.require_sight_of(anchor)
        gap = next(
            (each for each in gaps.open_gaps([anchor.site_id]) if each.anchor == anchor), None
        )
        if gap is None:
            raise Refusal(_("This anchor leaves no open gap."))
        if successor is None and not why.strip():
            raise Refusal(Fault(_("Name its successor, or say why none is needed."), "why"))
        if successor and not possible_successors(anchor).filter(pk=successor.pk).exists():
            message = _("A successor stands on the same site, in service, and succeeds no other.")
            raise Refusal(Fault(message, "successor"))
        reason = gap.reason
        closure = Closure.objects.create(
            anchor=gap.anchor,
            reason_key=reason.key,
            action=gaps.ACTION,
            observed_on=reason.on,
            why=why,
            successor=successor,
        )
        decided = {"action": closure.action, "successor": successor.number if successor else None}
        history.log(actor, closure, None, decided, why)
        reassess([], [anchor.site_id])
    return closure


def possible_successors(anchor: Anchor) -> QuerySet[Anchor]:
    named = Closure.objects.filter(anchor__site=anchor.site_id, successor__isnull=False)
    standing = Anchor.objects.filter(site=anchor.site_id, retired_on=None).filter(
        Q(installed_on=None) | Q(installed_on__lte=timezone.localdate())
    )
    return standing.exclude(pk__in=named.values("successor")).order_by("sort_key")
