"""Work orders before they are done: proposing, planning and cancelling."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_why, stale_edit
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from calc_core.limits import is_within
from calc_core.maintenance.stage import stage_limits
from inspections.assessment.readings import sizes_of
from inspections.assessment.store import reassess
from inspections.assessment.wording import describe_target_range
from inspections.models import WorkOrder
from inspections.vocabulary import ACTIONS, WORK_ACTIONS
from inspections.writes.work import open_orders, record_work

_LOGGED = ("action", "status", *WorkOrder.PLAN_FIELDS, "planned_head", "note")


def propose_orders(
    actor: Actor, wanted: Sequence[tuple[Anchor, str]], plan: Mapping[str, Any] | None = None
) -> list[WorkOrder]:
    """An order for each anchor and action that has no open one yet. Gives the new ones."""
    with writing(actor, Role.MANAGER, at=[anchor for anchor, _action in wanted]):
        actor.require_sight_of(*(anchor for anchor, _action in wanted))
        anchors = Anchor.objects.select_related("site").in_bulk(
            {each.pk for each, _action in wanted}
        )
        taken, orders, faults = set(open_orders(anchors)), [], []
        for index, (anchor, action) in enumerate(wanted):
            if action not in WORK_ACTIONS:
                faults.append(Fault(_("There is no such action."), "action", index))
            elif anchors[anchor.pk].retired_on:
                faults.append(Fault(_("This anchor is retired."), None, index))
            elif (anchor.pk, action) not in taken:
                taken.add((anchor.pk, action))
                orders.append(WorkOrder(anchor=anchors[anchor.pk], action=action, ordered=True))
                faults += _plan(orders[-1], plan or {}, index)
        refuse_any(faults)
        WorkOrder.objects.bulk_create(orders, batch_size=1000)
        history.log_all(
            history.change_of(actor, each, None, history.snapshot(each, _LOGGED)) for each in orders
        )
        _update_instructions(orders)
    return orders


def plan_orders(actor: Actor, orders: Sequence[WorkOrder], values: Mapping[str, Any]) -> None:
    """Assigns and schedules open orders. `version` may be among the values."""
    with writing(actor, Role.MANAGER, at=orders):
        for index, order in enumerate(_still_open(actor, orders, values.get("version"))):
            before = history.snapshot(order, _LOGGED)
            refuse_any(_plan(order, values, index))
            _store(actor, order, before)
        _update_instructions(orders)


def cancel_orders(actor: Actor, orders: Sequence[WorkOrder], why: str) -> None:
    """The action itself stays open, if the anchor still calls for it."""
    with writing(actor, Role.MANAGER, at=orders):
        require_why(why)
        for order in _still_open(actor, orders):
            before = history.snapshot(order, _LOGGED)
            order.status = WorkOrder.Status.CANCELLED.value
            _store(actor, order, before, why)
        _update_instructions(orders)


def close_order(actor: Actor, order: WorkOrder, results: Mapping[str, Any]) -> WorkOrder:
    """`results` are those of `record_work`, and perhaps `version`."""
    with writing(actor, Role.MANAGER, at=[order]):
        [order] = _still_open(actor, [order], results.get("version"))
        return record_work(actor, [(order.anchor, {**results, "action": order.action})])[0]


def _still_open(
    actor: Actor, orders: Sequence[WorkOrder], version: int | None = None
) -> list[WorkOrder]:
    actor.require_sight_of(*orders)
    stored = WorkOrder.objects.select_related("anchor__site").in_bulk([each.pk for each in orders])
    current = [stored[each.pk] for each in orders]
    if not all(each.is_open for each in current):
        raise Refusal(_("An order that is done or cancelled cannot be changed."))
    if any(version not in (None, each.version) for each in current):
        raise Refusal(stale_edit())
    return current


def _plan(order: WorkOrder, values: Mapping[str, Any], index: int) -> list[Fault]:
    names = (*WorkOrder.PLAN_FIELDS, "planned_head", "note")
    earlier_target = order.target_force_kn
    faults = assign(order, {name: values[name] for name in names if name in values}, index)
    order.status = order.planned_status
    if order.target_force_kn not in (None, earlier_target):
        faults += _target_faults(order, index)
    return faults


def _target_faults(order: WorkOrder, index: int) -> list[Fault]:
    sizes = sizes_of(order.anchor, Makes(order.anchor.site.organisation_id))
    if sizes.spec is None or order.target_force_kn is None:
        return []
    top_kn = min(stage_limits(sizes.spec))
    allowed = sizes.design_force_kn or 0, min(top_kn, sizes.jack_limit_kn or top_kn)
    if is_within(order.target_force_kn, *allowed):
        return []
    return [Fault(describe_target_range(*allowed), "target_force_kn", index)]


def _update_instructions(orders: Sequence[WorkOrder]) -> None:
    """An anchor's instruction takes the ordered target, and gives way to an ordered renewal."""
    anchor_ids = {
        order.anchor_id
        for order in orders
        if order.action == "renew_anchor" or ACTIONS[order.action].sets_force
    }
    if anchor_ids:
        reassess(anchor_ids)


def _store(actor: Actor, order: WorkOrder, before: history.Snapshot, reason: str = "") -> None:
    order.version += 1
    order.save()
    history.log(actor, order, before, history.snapshot(order, _LOGGED), reason)
