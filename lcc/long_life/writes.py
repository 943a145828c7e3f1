"""Adopting a plan: its first year becomes work orders."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from django.db.models import Q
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
from inspections.writes.orders import cancel_orders, plan_orders, propose_orders
from lcc.estate import GREASING, Estate
from lcc.long_life.saved import SavedPlan
from lcc.models import Study

_ORDERS_AT_ONCE = 2000


class Adoption(NamedTuple):
    created: int
    existing: int
    dropped: int
    cancelled: int


class _OrderTerms(NamedTuple):
    scheduled_on: date
    estimate_yen: int | None
    note: str
    planned_head: str


def why_not_adoptable(study: Study) -> str:
    """Blank if it can be."""
    if study.kind != Study.Kind.PLAN:
        return _("Only a long-life plan can be adopted.")
    if study.adopted_on:
        return _("This plan is adopted already.")
    if study.inputs["first_year"] != fiscal_year(timezone.localdate()):
        return _("This plan's first year is over. Copy it, and adopt the new one.")
    later = Study.objects.filter(organisation=study.organisation_id, pk__gt=study.pk)
    if study.site_id:
        later = later.filter(Q(site=None) | Q(site=study.site_id))
    if later.exclude(adopted_on=None).exists():
        return _("A plan made after this one has been adopted. Copy this, and adopt the new one.")
    return ""


def adopt(actor: Actor, study: Study) -> Adoption:
    """Orders what the first year pays for in full, where the anchor still needs it.

    It takes the place of earlier plans, and cancels their routine orders that it does not have.
    """
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(study)
        study = Study.objects.get(pk=study.pk)
        if why := why_not_adoptable(study):
            raise Refusal(why)
        adoption = _make_orders(actor, SavedPlan(study))
        today = timezone.localdate()
        earlier = Study.objects.seen_by(actor).filter(superseded_on=None).exclude(adopted_on=None)
        for plan in (earlier.filter(site=study.site) if study.site else earlier).only(
            "name", "site"
        ):
            _mark(actor, plan, "superseded_on", today)
        _mark(actor, study, "adopted_on", today)
    return adoption


def _mark(actor: Actor, study: Study, field: str, day: date) -> None:
    Study.objects.filter(pk=study.pk).update(**{field: day})
    history.log(actor, study, {field: None}, {field: day})


def _make_orders(actor: Actor, plan: SavedPlan) -> Adoption:
    study, estate = plan.study, Estate(actor, plan.study.site)
    firm = {(work.anchor_id, work.action) for work in estate.firm_actions()}
    waiting = estate.in_service(WorkOrder).filter(status__in=WorkOrder.OPEN)
    open_orders = {(order.anchor_id, order.action): order for order in waiting}
    grease_due = _grease_due(plan, estate, firm)
    wanted, existing, dropped = defaultdict(list), [], 0
    for item in plan.result.work:
        terms, is_routine = _order_terms(plan, item), item.measure in ("grease", "conversion")
        for pk in item.anchor_ids if item.action in WORK_ACTIONS else ():
            if (pk, item.action) not in firm and not (is_routine and pk in grease_due):
                dropped += 1
            elif order := open_orders.pop((pk, item.action), None):
                existing.append(order.pk)
                _bring_into_the_plan(actor, order, terms)
            else:
                wanted[terms, is_routine].append((pk, item.action))
    replaced = [order for key, order in open_orders.items() if key not in firm]
    for orders in in_parts(replaced, _ORDERS_AT_ONCE):
        cancel_orders(actor, orders, _("Replaced by the plan “%(name)s”") % {"name": study.name})
    for (terms, is_routine), pairs in wanted.items():
        for part in in_parts(pairs, _ORDERS_AT_ONCE):
            on_anchors = [(Anchor(pk=pk), action) for pk, action in part]
            created = propose_orders(actor, on_anchors, terms._asdict())
            study.orders.add(*created)
            study.routine_orders.add(*created * is_routine)
    # An order for this year that the cap leaves unpaid is still live, and so is tracked.
    year_end = fiscal_year_span(estate.year)[1]
    unfunded = [
        order.pk
        for key, order in open_orders.items()
        if key in firm and order.scheduled_on and order.scheduled_on <= year_end
    ]
    for ids in in_parts(existing + unfunded, _ORDERS_AT_ONCE):
        study.orders.add(*ids)
    return Adoption(sum(map(len, wanted.values())), len(existing), dropped, len(replaced))


def _grease_due(plan: SavedPlan, estate: Estate, firm: set[tuple[int, str]]) -> set[int]:
    """The anchors whose grease has not been renewed since the plan, nor will be by other work."""
    changed_from = fiscal_year_span(estate.year + plan.given.grease_interval_years)[0]
    greased = estate.in_service(Assessment).filter(grease_due_on__lt=changed_from)
    renewed = {pk for pk, action in firm if action in GREASING or action == "renew_anchor"}
    return set(greased.values_list("pk", flat=True)) - renewed


def _order_terms(plan: SavedPlan, item: WorkItem) -> _OrderTerms:
    year_end = fiscal_year_span(plan.given.first_year)[1]
    day = timezone.localdate() if item.measure == "urgent" else year_end
    if item.measure != "conversion":
        return _OrderTerms(day, item.unit_yen, "", "")
    note = _("Change the head to: %(head)s") % {"head": local(plan.new_head.name)}
    return _OrderTerms(day, item.unit_yen, note, plan.new_head.code)


def _bring_into_the_plan(actor: Actor, order: WorkOrder, terms: _OrderTerms) -> None:
    """An open order keeps its estimate, and a date that is soon enough."""
    values: dict[str, object] = {}
    if order.scheduled_on is None or order.scheduled_on > terms.scheduled_on:
        values["scheduled_on"] = terms.scheduled_on
    if not order.estimate_yen and terms.estimate_yen not in (None, order.estimate_yen):
        values["estimate_yen"] = terms.estimate_yen
    if terms.planned_head not in ("", order.planned_head):
        note = terms.note if order.planned_head else f"{order.note}\n{terms.note}".strip()
        values |= {"planned_head": terms.planned_head, "note": note}
    if values:
        plan_orders(actor, [order], values)
