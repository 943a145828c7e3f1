"""Recording actions as done, and closing them with a reason."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.assessment.store import reassess
from inspections.models import Assessment, Closure, WorkOrder
from inspections.vocabulary import ACTIONS
from inspections.writes.checks import service_faults

_WORK_FIELDS = ("action", *WorkOrder.RESULT_FIELDS)
_CLOSURE_FIELDS = ("action", "why")


def record_work(actor: Actor, works: Sequence[tuple[Anchor, Mapping[str, Any]]]) -> list[WorkOrder]:
    """Each is an anchor with the action that was done on it and its results; all or none."""
    with writing(actor, Role.MANAGER):
        assessments = _assessments(actor, [anchor for anchor, _values in works])
        orders, faults = [], []
        for index, (anchor, values) in enumerate(works):
            assessment = assessments[anchor.pk]
            answers = [reason["key"] for reason in assessment.reasons]
            order = WorkOrder(anchor=assessment.anchor, answers=answers)
            found = assign(order, {name: values.get(name) for name in _WORK_FIELDS})
            faults += [Fault(each.message, each.field, index) for each in found or _faults(order)]
            orders.append(order)
        refuse_any(faults)
        WorkOrder.objects.bulk_create(orders, batch_size=1000)
        history.log_all(
            history.change_of(actor, order, None, history.snapshot(order, _WORK_FIELDS))
            for order in orders
        )
        for order in orders:
            if order.action == "renew_anchor":
                retire_anchor(actor, order.anchor, order.done_on, order.action_name)
        reassess(assessments)
    return orders


def _assessments(actor: Actor, anchors: Sequence[Anchor]) -> dict[int, Assessment]:
    actor.require_sight_of(*anchors)
    return Assessment.objects.select_related("anchor__site").in_bulk({each.pk for each in anchors})


def _faults(order: WorkOrder) -> Iterator[Fault]:
    if order.action not in ACTIONS:
        yield Fault(_("There is no such action."), "action")
        return
    yield from past_date_faults(order.done_on, "done_on")
    yield from service_faults(order.anchor, order.done_on or date.min)
    if ACTIONS[order.action].sets_force and order.force_after_kn is None:
        yield Fault(_("Give the force after the work."), "force_after_kn")
    travel = order.nut_travel_mm or 0
    if travel * {"increase_force": 1, "reduce_force": -1}.get(order.action, 0) < 0:
        yield Fault(
            _("Travel is positive when tightening and negative when loosening."), "nut_travel_mm"
        )


@dataclass(frozen=True)
class Closing:
    anchor: Anchor
    reason_key: str
    # None closes all the reason's open actions.
    action: str | None = None


def close_actions(actor: Actor, closings: Sequence[Closing], why: str) -> None:
    with writing(actor, Role.MANAGER):
        _require_why(why)
        assessments = _assessments(actor, [each.anchor for each in closings])
        closures = []
        for closing in closings:
            assessment = assessments[closing.anchor.pk]
            actions = [
                action
                for reason in assessment.reasons
                for action in reason["actions"]
                if reason["key"] == closing.reason_key and closing.action in (None, action)
            ]
            if not actions:
                raise Refusal(stale_edit())
            closures += [
                Closure(
                    anchor=assessment.anchor, reason_key=closing.reason_key, action=each, why=why
                )
                for each in actions
            ]
        Closure.objects.bulk_create(closures, batch_size=1000)
        history.log_all(
            history.change_of(actor, each, None, {"action": each.action}, why) for each in closures
        )
        reassess(assessments)


def take_back(actor: Actor, record: WorkOrder | Closure, why: str) -> None:
    """Withdraws work or a closure that was recorded by mistake; its actions open again."""
    with writing(actor, Role.MANAGER):
        _require_why(why)
        actor.require_sight_of(record)
        fields = _WORK_FIELDS if isinstance(record, WorkOrder) else _CLOSURE_FIELDS
        history.log(actor, record, history.snapshot(record, fields), None, why)
        if isinstance(record, WorkOrder) and record.action == "renew_anchor":
            retire_anchor(actor, record.anchor, None, why)
        record.delete()
        reassess([record.anchor_id])


def _require_why(why: str) -> None:
    if not why.strip():
        raise Refusal(Fault(_("Give a reason."), "why"))
