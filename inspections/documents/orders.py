"""What a crew takes to the slope: work orders with their working, and a force test's sheet."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.reports.pdf import render_pdf
from calc_core import CATALOGUE
from calc_core.maintenance.jack_plan import jack_for, load_steps
from calc_core.maintenance.retension import METHOD_NAMES
from inspections.assessment.instruction import DIRECTIONS, LOOSEN
from inspections.diagnosis.orders import before_loosening
from inspections.documents.ordering import site_of
from inspections.engineering import Attempt, expected_force, jack_limit_for, retension_for
from inspections.models import WorkOrder
from inspections.site_summary import anchors_in_service
from inspections.vocabulary import ACTIONS


def order_sheet(order: WorkOrder, makes: Makes) -> dict[str, Any]:
    anchor = order.anchor
    adjusts = order.is_open and ACTIONS[order.action].sets_force
    sheet = {
        "order": order,
        "anchor": anchor,
        "head": makes.head_name(anchor.head),
        "reasons": [each for each in anchor.assessment.reasons if order.action in each["actions"]],
        "lowers_force": order.is_open and DIRECTIONS.get(order.action) == LOOSEN,
        "retension": adjusts and _instruction(order, makes),
        "jack_limit": adjusts and jack_limit_for(anchor, makes),
        "force_kn": anchor.assessment.current_force_kn,
        "method_names": METHOD_NAMES,
    }
    return sheet | _as_done(order) if order.status == WorkOrder.Status.DONE else sheet


def _as_done(order: WorkOrder) -> dict[str, Any]:
    """Work that was recorded before orders kept their basis has none."""
    stored = order.basis.get("retension")
    return {
        "reasons": order.basis.get("reasons", []),
        "force_kn": order.force_before_kn,
        "retension": stored and Attempt(CATALOGUE["retension"].result_type.model_validate(stored)),
    }


def _instruction(order: WorkOrder, makes: Makes) -> Attempt:
    """The anchor's own, unless later records have turned it against this order."""
    found = retension_for(order.anchor, order.anchor.assessment, makes)
    if found and found.result is None and order.action in order.anchor.assessment.actions:
        return found
    if (
        found
        and found.result
        and (found.result.travel_mm < 0) == (DIRECTIONS[order.action] == LOOSEN)
    ):
        return found
    is_wanted = order.anchor.assessment.current_stage == "I" and DIRECTIONS[order.action] != LOOSEN
    if found and found.obstacle and is_wanted:
        return Attempt(obstacle=" ".join([_("Do not carry out this order."), found.obstacle]))
    return Attempt(
        obstacle=_("The force on record does not call for this order. Do not carry it out.")
    )


def orders_job(actor: Actor, job: Job) -> Outcome:
    orders = WorkOrder.objects.seen_by(actor).filter(pk__in=job.parameters["orders"])
    orders = orders.select_related("anchor__site", "anchor__assessment")
    makes = Makes(actor.organisation.pk)
    sheets = [
        order_sheet(each, makes)
        for each in orders.order_by("anchor__site__sort_key", "anchor__sort_key", "pk")
    ]
    before = cache(before_loosening)
    for sheet in sheets:
        sheet["first"] = sheet["lowers_force"] and before(sheet["anchor"].site)
    content = render_pdf(
        "documents/orders.html", {"sheets": sheets, "organisation": actor.organisation}
    )
    return Outcome(file_name=f"{_('Work orders')}_{timezone.localdate()}.pdf", content=content)


def jack_sheet(site: Site, anchors: Iterable[Anchor]) -> bytes:
    makes = Makes(site.organisation_id)
    context = {"site": site, "organisation": site.organisation}
    return render_pdf(
        "documents/jack_sheet.html", context | {"plans": [_plan(each, makes) for each in anchors]}
    )


def _plan(anchor: Anchor, makes: Makes) -> dict[str, Any]:
    limit, spec = jack_limit_for(anchor, makes), makes.spec(anchor.spec)
    expected = expected_force(anchor)
    plan = {"anchor": anchor, "limit": limit, "expected_kn": expected}
    if limit.result and spec:
        limit_kn = limit.result.limit_force_kn
        plan |= {
            "steps": load_steps(limit_kn, expected),
            "jack": jack_for(spec, limit_kn, anchor.free_length_m),
        }
    return plan


def jack_sheet_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    content = jack_sheet(site, anchors_in_service(site).filter(pk__in=job.parameters["anchors"]))
    return Outcome(file_name=f"{_('Force test sheet')}_{site.name}.pdf", content=content)
