"""Changes of head. Earlier findings keep being judged by the old one."""

from datetime import date

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.hooks import reason_keys, reassess
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any
from anchors_mgmt.register.dates import installation_faults, past_date_faults
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors

_LOGGED = ("changed_on", "previous", "head")


def change_head(actor: Actor, anchor: Anchor, head: str, day: date) -> None:
    with writing(actor, Role.MANAGER, at=[anchor]):
        anchor = Anchor.objects.seen_by(actor).get(pk=anchor.pk)
        change = HeadChange(anchor=anchor, previous=anchor.head, answers=reason_keys(anchor.pk))
        code = Makes(actor.organisation.pk).head_code(head)
        refuse_any(assign(change, {"head": code, "changed_on": day}))
        refuse_any(past_date_faults(day, "changed_on"))
        refuse_any(installation_faults(anchor, day, "changed_on"))
        if anchor.head_changes.filter(changed_on__gt=day).exists():
            raise Refusal(Fault(_("The head was changed again after this date."), "changed_on"))
        change.save()
        history.log(actor, change, None, history.snapshot(change, _LOGGED))
        _set_head(actor, anchor, code)


def take_back_head_change(actor: Actor, change: HeadChange, why: str) -> None:
    with writing(actor, Role.MANAGER, at=[change]):
        actor.require_sight_of(change)
        if change.anchor.head_changes.last() != change:
            raise Refusal(_("The head was changed again after this date."))
        history.log(actor, change, history.snapshot(change, _LOGGED), None, why)
        change.delete()
        _set_head(actor, change.anchor, change.previous, why)


def _set_head(actor: Actor, anchor: Anchor, code: str, why: str = "") -> None:
    if not save_anchors(actor, [AnchorEdit(anchor.site, {"head": code}, anchor)], why).changed:
        reassess([anchor.pk])
