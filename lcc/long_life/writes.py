"""Adopting a plan: its first year becomes work orders."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import in_parts, local
from calc_core.cost.long_life.results import WorkItem
from inspections.assessment.schedule import fiscal_year, fiscal_year_span
from inspections.models import Assessment, WorkOrder
from inspections.vocabulary import WORK_ACTIONS
from inspections.writes.orders import plan_orders, propose_orders
from lcc.estate import Estate
from lcc.long_life.saved import SavedPlan
from lcc.models import Study

_ORDERS_AT_ONCE = 2000


class Adoption(NamedTuple):
    created: int
    existing: int
    dropped: int


class _OrderTerms(NamedTuple):
    scheduled_on: date
    estimate_yen: int | None
    note: str


def is_adoptable(study: Study) -> bool:
    this_year = fiscal_year(timezone.localdate())
    return study.adopted_on is None and study.inputs["first_year"] == this_year


def adopt(actor: Actor, study: Study) -> Adoption:
    """Orders what the first year pays for in full, where the anchor still needs it."""
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(study)
        study = Study.objects.get(pk=study.pk)
        if study.kind != Study.Kind.PLAN:
            raise Refusal(_("Only a long-life plan can be adopted."))
        if study.adopted_on:
            raise Refusal(_("This plan is adopted already."))
        if not is_adoptable(study):
            raise Refusal(_("This plan's first year is over. Copy it, and adopt the new one."))
        plan, estate = SavedPlan(study), Estate(actor, study.site)
        wanted, dropped = defaultdict(list), 0
        waiting = estate.in_service(WorkOrder).filter(status__in=WorkOrder.OPEN)
        open_orders, existing = {(it.anchor_id, it.action): it for it in waiting}, []
        for item, anchor_id, is_needed in _planned(plan, estate):
            terms = _order_terms(plan, item)
            if order := open_orders.get((anchor_id, item.action)):
                existing.append(order.pk)
                _bring_into_the_plan(actor, order, terms)
            elif is_needed:
                wanted[terms].append((anchor_id, item.action))
            else:
                dropped += 1
        created = [
            order.pk
            for terms, pairs in wanted.items()
            for part in in_parts(pairs, _ORDERS_AT_ONCE)
            for order in propose_orders(
                actor, [(Anchor(pk=pk), action) for pk, action in part], terms._asdict()
            )
        ]
        for ids in in_parts(created + existing, _ORDERS_AT_ONCE):
            study.orders.add(*ids)
        study.adopted_on = timezone.localdate()
        study.save(update_fields=["adopted_on"])
        history.log(actor, study, {"adopted_on": None}, {"adopted_on": study.adopted_on})
    return Adoption(len(created), len(existing), dropped)


def _planned(plan: SavedPlan, estate: Estate) -> Iterator[tuple[WorkItem, int, bool]]:
    """Each planned action on each anchor, and whether the register still calls for it."""
    open_actions = {(action.anchor_id, action.action) for action in estate.actions()}
    # Grease that was changed since the plan was made is not due for a whole interval.
    changed_from = fiscal_year_span(estate.year + plan.given.grease_interval_years)[0]
    greased = estate.in_service(Assessment).filter(grease_due_on__lt=changed_from)
    renewed = {pk for pk, action in open_actions if action == "renew_anchor"}
    grease_due = set(greased.values_list("pk", flat=True)) - renewed
    for item in plan.result.work:
        if item.action in WORK_ACTIONS:
            is_routine = item.measure in ("grease", "conversion")
            for pk in item.anchor_ids:
                yield (
                    item,
                    pk,
                    pk in grease_due if is_routine else (pk, item.action) in open_actions,
                )


def _order_terms(plan: SavedPlan, item: WorkItem) -> _OrderTerms:
    year_end = fiscal_year_span(plan.given.first_year)[1]
    note = ""
    if item.measure == "conversion":
        note = _("Change the head to: %(head)s") % {"head": local(plan.new_head.name)}
    return _OrderTerms(
        timezone.localdate() if item.measure == "urgent" else year_end, item.unit_yen, note
    )


def _bring_into_the_plan(actor: Actor, order: WorkOrder, terms: _OrderTerms) -> None:
    """An open order keeps its estimate, and a date that is soon enough."""
    values: dict[str, object] = {}
    if order.scheduled_on is None or order.scheduled_on > terms.scheduled_on:
        values["scheduled_on"] = terms.scheduled_on
    if order.estimate_yen is None and terms.estimate_yen is not None:
        values["estimate_yen"] = terms.estimate_yen
    if values:
        plan_orders(actor, [order], values)
