"""Recording actions as done, and closing them with a reason."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_why, stale_edit
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, HeadChange
from anchors_mgmt.register.writes.anchors import retire_anchor
from anchors_mgmt.register.writes.heads import change_head, take_back_head_change
from calc_core.specs import Spec
from inspections.assessment.store import reassess
from inspections.engineering import retension_for
from inspections.models import Assessment, Closure, LoadCell, WorkOrder
from inspections.vocabulary import ACTIONS, WORK_ACTIONS
from inspections.writes.checks import service_faults
from inspections.writes.force_tests import impossible_load_faults

_WORK_FIELDS = ("action", "status", *WorkOrder.RESULT_FIELDS)
_CLOSURE_FIELDS = ("action", "why")


def record_work(actor: Actor, works: Sequence[tuple[Anchor, Mapping[str, Any]]]) -> list[WorkOrder]:
    """Each is an anchor with the action that was done on it and its results; all or none.

    An open order for that action is closed by it. `new_head` among the results changes the head;
    where it is not given, the head is the one that the order planned.
    """
    with writing(actor, Role.MANAGER, at=[anchor for anchor, _values in works]):
        assessments = _assessments(actor, [anchor for anchor, _values in works])
        waiting, makes = open_orders(assessments), Makes(actor.organisation.pk)
        orders, befores, faults = [], [], []
        for index, (anchor, values) in enumerate(works):
            order = waiting.pop((anchor.pk, str(values.get("action"))), None) or WorkOrder()
            befores.append(history.snapshot(order, _WORK_FIELDS) if order.pk else None)
            found = _complete(order, assessments[anchor.pk], values, makes)
            faults += [replace(fault, index=index) for fault in found]
            orders.append(order)
        refuse_any(faults)
        _keep_bases(orders, assessments, makes)
        newest = _newest_readings(assessments)
        for order in orders:
            order.read_until = max(newest[order.anchor_id].values(), default=None)
        changed = [*_WORK_FIELDS, "target_force_kn", "answers", "read_until", "basis", "version"]
        WorkOrder.objects.bulk_update([each for each in orders if each.pk], changed, batch_size=200)
        WorkOrder.objects.bulk_create([each for each in orders if not each.pk], batch_size=1000)
        history.log_all(
            history.change_of(actor, order, before, history.snapshot(order, _WORK_FIELDS))
            for order, before in zip(orders, befores, strict=True)
        )
        for order, (_anchor, values) in zip(orders, works, strict=True):
            new_head = values.get("new_head")
            _change_register(actor, order, order.planned_head if new_head is None else new_head)
        reassess(assessments)
    return orders


def _newest_readings(anchor_ids: Iterable[int]) -> defaultdict[int, dict[str, datetime]]:
    """By anchor, and then by how the keys of each cell's reasons begin."""
    newest: defaultdict[int, dict[str, Any]] = defaultdict(dict)
    cells = LoadCell.objects.filter(anchor__in=list(anchor_ids)).exclude(last_at=None)
    for pk, anchor_id, last_at in cells.values_list("pk", "anchor", "last_at"):
        newest[anchor_id][f"cell{pk}"] = last_at
    return newest


def open_orders(anchor_ids: Iterable[int]) -> dict[tuple[int, str], WorkOrder]:
    orders = WorkOrder.objects.filter(anchor__in=list(anchor_ids), status__in=WorkOrder.OPEN)
    return {(each.anchor_id, each.action): each for each in orders}


def _complete(
    order: WorkOrder, assessment: Assessment, values: Mapping[str, Any], makes: Makes
) -> list[Fault]:
    results = {name: values.get(name) for name in ("action", *WorkOrder.RESULT_FIELDS)}
    results["note"] = results["note"] or order.note
    order.anchor, order.status = assessment.anchor, WorkOrder.Status.DONE.value
    order.answers = assessment.reason_keys
    order.version += 1
    if order.ordered and order.action in assessment.actions and ACTIONS[order.action].sets_force:
        # The target that the order printed, against which the force after is checked.
        order.target_force_kn = order.target_force_kn or assessment.retension_target_kn
    faults = assign(order, results) or list(_faults(order, makes.spec(order.anchor.spec)))
    if values.get("new_head") and order.action != "replace_cap":
        faults.append(Fault(_("Only a new cap can change the head grade."), "new_head"))
    return faults


def _keep_bases(
    orders: Sequence[WorkOrder], assessments: Mapping[int, Assessment], makes: Makes
) -> None:
    """The work ends its reasons, so the order keeps them: those that were known on its day."""
    adjusted = WorkOrder.objects.filter(anchor__in=list(assessments)).exclude(force_after_kn=None)
    adjusted_on = dict(adjusted.values_list("anchor").annotate(Max("done_on")))
    for order in orders:
        assert order.done_on
        assessment = assessments[order.anchor_id]
        reasons = [
            reason
            for reason in assessment.reasons
            if order.action in reason["actions"] and reason["on"] <= order.done_on.isoformat()
        ]
        order.basis = {"reasons": reasons}
        measured = filter(None, (assessment.tested_on, adjusted_on.get(order.anchor_id)))
        if ACTIONS[order.action].sets_force and all(on <= order.done_on for on in measured):
            order.basis["force_kn"] = assessment.current_force_kn
            attempt = retension_for(order.anchor, assessment, makes) if reasons else None
            if attempt and attempt.result:
                order.basis["retension"] = attempt.result.model_dump(mode="json")


def _change_register(actor: Actor, order: WorkOrder, new_head: str | None) -> None:
    assert order.done_on
    if new_head:
        change_head(actor, order.anchor, new_head, order.done_on)
    if order.action == "renew_anchor":
        retire_anchor(actor, order.anchor, order.done_on, order.action_name)


def _assessments(actor: Actor, anchors: Sequence[Anchor]) -> dict[int, Assessment]:
    actor.require_sight_of(*anchors)
    return Assessment.objects.select_related("anchor__site").in_bulk({each.pk for each in anchors})


def _faults(order: WorkOrder, spec: Spec | None) -> Iterator[Fault]:
    if order.action not in WORK_ACTIONS:
        yield Fault(_("There is no such action."), "action")
        return
    yield from impossible_load_faults(order.force_after_kn, spec, "force_after_kn")
    if order.action == "investigate_cause" and not order.note.strip():
        yield Fault(_("Say what the cause was."), "note")
    yield from past_date_faults(order.done_on, "done_on")
    if order.done_on:
        yield from service_faults(order.anchor, order.done_on)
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
    with writing(actor, Role.MANAGER, at=[each.anchor for each in closings]):
        require_why(why)
        assessments = _assessments(actor, [each.anchor for each in closings])
        closures, newest = [], _newest_readings(assessments)
        for closing in closings:
            assessment = assessments[closing.anchor.pk]
            actions = [
                (action, date.fromisoformat(reason["on"]))
                for reason in assessment.reasons
                for action in reason["actions"]
                if reason["key"] == closing.reason_key and closing.action in (None, action)
            ]
            if not actions:
                raise Refusal(stale_edit())
            closures += [
                Closure(
                    anchor=assessment.anchor,
                    reason_key=closing.reason_key,
                    action=action,
                    observed_on=on,
                    read_until=newest[closing.anchor.pk].get(closing.reason_key.split(":")[0]),
                    why=why,
                )
                for action, on in actions
            ]
        Closure.objects.bulk_create(closures, batch_size=1000)
        history.log_all(
            history.change_of(actor, each, None, {"action": each.action}, why) for each in closures
        )
        reassess(assessments)


def take_back(actor: Actor, record: WorkOrder | Closure | HeadChange, why: str) -> None:
    """Withdraws what was recorded by mistake; its actions open again."""
    with writing(actor, Role.MANAGER, at=[record]):
        require_why(why)
        actor.require_sight_of(record)
        record = type(record).objects.get(pk=record.pk)
        if isinstance(record, WorkOrder):
            _take_back_work(actor, record, why)
        elif isinstance(record, HeadChange):
            take_back_head_change(actor, record, why)
        else:
            history.log(actor, record, history.snapshot(record, _CLOSURE_FIELDS), None, why)
            record.delete()
        reassess([record.anchor_id])


def _take_back_work(actor: Actor, order: WorkOrder, why: str) -> None:
    if order.status != WorkOrder.Status.DONE:
        raise Refusal(_("Only work that is done can be taken back."))
    before = history.snapshot(order, _WORK_FIELDS)
    if order.action == "renew_anchor":
        retire_anchor(actor, order.anchor, None, why)
    if order.action == "replace_cap" and order.done_on:
        for change in order.anchor.head_changes.filter(changed_on=order.done_on).reverse():
            take_back_head_change(actor, change, why)
    if order.ordered and (order.anchor_id, order.action) not in open_orders([order.anchor_id]):
        order.done_on = order.cost_yen = order.force_after_kn = order.nut_travel_mm = None
        order.status, order.answers, order.basis = order.planned_status, [], {}
        order.version += 1
        order.save()
        history.log(actor, order, before, history.snapshot(order, _WORK_FIELDS), why)
    else:
        history.log(actor, order, before, None, why)
        order.delete()
