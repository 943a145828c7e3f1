from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.register.lookups import anchor_or_404, site_or_404
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import form_page, posted
from anchors_mgmt.ui.lists import listing
from inspections.diagnosis.orders import before_loosening
from inspections.documents.orders import order_sheet
from inspections.filters import OrderFilter
from inspections.forms.orders import action_field, plan_form, result_form, ticks
from inspections.forms.reasons import WhyForm
from inspections.models import WorkOrder
from inspections.site_summary import anchors_in_service
from inspections.vocabulary import ACTIONS
from inspections.writes import orders as writes
from inspections.writes.work import open_orders

MOST_IN_ONE_GO = 1000

_NATURAL = ["anchor__site__sort_key", "anchor__sort_key"]
SORTS = {
    "anchor": _NATURAL,
    "condition": ["anchor__assessment__severity", *_NATURAL],
    "action": ["action", *_NATURAL],
    "assignee": ["assignee", *_NATURAL],
    "scheduled": ["scheduled_on", *_NATURAL],
    "done": ["done_on", *_NATURAL],
}


def _order(actor: Actor, work_id: int) -> WorkOrder:
    orders = WorkOrder.objects.seen_by(actor).select_related("anchor__site", "anchor__assessment")
    return get_object_or_404(orders, pk=work_id)


def _listed(request: HttpRequest, actor: Actor) -> OrderFilter:
    query = request.GET.copy()
    query.setdefault("status", "open")
    return OrderFilter(query, actor)


@for_role(Role.VIEWER)
def order_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    chosen = _listed(request, actor)
    shown = chosen.qs.select_related("anchor__site__status", "anchor__assessment")
    orders = listing(request, shown, SORTS, "-condition")
    return render(request, "inspections/order_list.html", {"filter": chosen, "listing": orders})


@require_POST
@for_role(Role.VIEWER)
def print_listed(request: HttpRequest, actor: Actor) -> HttpResponse:
    ids = list(_listed(request, actor).qs.values_list("pk", flat=True)[: MOST_IN_ONE_GO + 1])
    if len(ids) > MOST_IN_ONE_GO:
        messages.error(
            request, _("Filter the list down to %(most)s orders first.") % {"most": MOST_IN_ONE_GO}
        )
        return redirect(f"{reverse('orders')}?{request.GET.urlencode()}")
    return redirect(start_job(actor, "work_orders", _("Work orders"), {"orders": ids}))


@for_role(Role.MANAGER)
def plan_listed(request: HttpRequest, actor: Actor) -> HttpResponse:
    listed = (
        _listed(request, actor).qs.filter(status__in=WorkOrder.OPEN).select_related("anchor__site")
    )
    orders = {str(each.pk): each for each in listed.order_by(*_NATURAL)[:MOST_IN_ONE_GO]}
    back = f"{reverse('orders')}?{request.GET.urlencode()}"
    if not orders:
        messages.info(request, _("An order that is done or cancelled cannot be changed."))
        return redirect(back)

    def save(values: dict[str, Any]) -> str:
        given = {name: value for name, value in values.items() if value not in (None, "")}
        writes.plan_orders(actor, [orders[each] for each in values["chosen"]], given)
        return back

    form = plan_form(posted(request))
    choices = ((key, f"{each.anchor} — {each.action_name}") for key, each in orders.items())
    form.fields["chosen"] = ticks(_("Work orders"), choices, orders)
    intro = _("What you fill in applies to each ticked order. A blank field changes nothing.")
    return form_page(request, form, save, _("Assign and schedule"), intro=intro, back=back)


@for_role(Role.MANAGER)
def order_for_site(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    anchors = [each for each in anchors_in_service(site) if each.assessment.actions]
    taken = open_orders(each.pk for each in anchors)
    offered = {
        f"{anchor.pk}:{action}": (anchor, action)
        for anchor in anchors
        for action in anchor.assessment.actions
        # These are done on their own pages, not by a crew.
        if (anchor.pk, action) not in taken and action not in ("displacement_check", "review")
    }
    orders_url = f"{reverse('orders')}?site={site.pk}"
    if not offered:
        messages.info(request, _("Every open action of this site already has an order."))
        return redirect(orders_url)

    def save(values: dict[str, Any]) -> str:
        writes.propose_orders(actor, [offered[each] for each in values["chosen"]], values)
        return orders_url

    form = plan_form(posted(request))
    choices = (
        (key, f"{each.number} — {local(ACTIONS[code].name)}")
        for key, (each, code) in offered.items()
    )
    form.fields["chosen"] = ticks(_("Open actions"), choices, offered)
    intro = _("What you fill in applies to each ticked order. A blank field changes nothing.")
    intro = " ".join([*before_loosening(site).warnings, intro])
    return form_page(request, form, save, _("Order the open actions"), subject=site, intro=intro)


@for_role(Role.MANAGER)
def order_for_anchor(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)

    def save(values: dict[str, Any]) -> str:
        if not writes.propose_orders(actor, [(anchor, values["action"])], values):
            messages.warning(
                request, _("This action already had an open order, which is unchanged.")
            )
        return open_orders([anchor.pk])[anchor.pk, values["action"]].get_absolute_url()

    form = plan_form(posted(request))
    form.fields["action"], form.initial["action"] = action_field(), request.GET.get("action")
    form.order_fields(["action"])
    return form_page(request, form, save, _("Order work"), subject=anchor)


@for_role(Role.VIEWER)
def order_page(request: HttpRequest, actor: Actor, work_id: int) -> HttpResponse:
    sheet = order_sheet(_order(actor, work_id), Makes(actor.organisation.pk))
    sheet["first"] = sheet["lowers_force"] and before_loosening(sheet["anchor"].site)
    return render(request, "inspections/order.html", {"sheet": sheet, "order": sheet["order"]})


@for_role(Role.MANAGER)
def plan_order(request: HttpRequest, actor: Actor, work_id: int) -> HttpResponse:
    order = _order(actor, work_id)

    def save(values: dict[str, Any]) -> str:
        writes.plan_orders(actor, [order], values)
        return order.get_absolute_url()

    form = plan_form(posted(request), order)
    return form_page(
        request, form, save, _("Assign and schedule"), subject=order, intro=order.action_name
    )


@for_role(Role.MANAGER)
def close_order(request: HttpRequest, actor: Actor, work_id: int) -> HttpResponse:
    order = _order(actor, work_id)

    def save(values: dict[str, Any]) -> str:
        writes.close_order(actor, order, values)
        messages.success(request, _("The work was recorded."))
        return order.anchor.get_absolute_url()

    form = result_form(posted(request), Makes(actor.organisation.pk), order)
    intro = order.action_name
    if order.action == "renew_anchor":
        intro = _("Renewing an anchor retires it. Register its replacement under a new number.")
    return form_page(request, form, save, _("Close with the result"), subject=order, intro=intro)


@for_role(Role.MANAGER)
def cancel_order(request: HttpRequest, actor: Actor, work_id: int) -> HttpResponse:
    order = _order(actor, work_id)

    def save(values: dict[str, Any]) -> str:
        writes.cancel_orders(actor, [order], values["why"])
        return order.get_absolute_url()

    intro = _("The action stays open on the anchor until it is done or closed.")
    form, title = WhyForm(posted(request)), _("Cancel the order")
    return form_page(request, form, save, title, subject=order, intro=intro, button=title)
