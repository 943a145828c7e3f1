from typing import Any

from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Site
from inspections.assessment.evidence import SEVERITY
from inspections.filters import due
from inspections.models import Assessment, Condition, Inspection, LoadCell, SiteStatus, WorkOrder
from inspections.reminders.acknowledging import alerts_to_acknowledge

SHOWN = 8
BY_DANGER = ("severity", "danger", "urgent", "action")


@for_role(Role.VIEWER)
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    sites = _sites(actor)
    context = _totals(actor) | sites | _anchors(actor, sites["sites_to_repair"]) | _work(actor)
    context["unacknowledged"] = alerts_to_acknowledge(actor).count()
    return render(request, "inspections/home.html", context)


def _totals(actor: Actor) -> dict[str, Any]:
    grease_is_due = Q(grease_due_on__lt=timezone.localdate(), site__retired_on=None)
    totals = SiteStatus.objects.seen_by(actor).aggregate(
        grease=Count("pk", filter=grease_is_due),
        **{f"{name}_sum": Sum(name) for name in Condition.values},
    )
    counts = {name: totals[f"{name}_sum"] or 0 for name in Condition.values}
    return {
        "counts": list(counts.items()),
        "has_anchors": any(counts.values()),
        "urgent_count": counts["urgent"],
        "grease_overdue": totals["grease"],
    }


def _anchors(actor: Actor, worst_sites: list[Site]) -> dict[str, Any]:
    has_reviews = any_stored(Assessment, needs_review=True)
    return _cells(actor) | {
        "urgent": _urgent(worst_sites),
        "urgent_in_drafts": _first(actor, "is_urgent_in_draft"),
        "rising": _first(actor, "is_rising"),
        "in_review": _flagged(actor, "needs_review").count() if has_reviews else 0,
    }


def _cells(actor: Actor) -> dict[str, int]:
    if not any_stored(LoadCell, ended_on=None):
        return {"silent_cells": 0, "faulty_cells": 0}
    cells = LoadCell.objects.seen_by(actor).filter(ended_on=None, anchor__retired_on=None)
    return cells.aggregate(
        silent_cells=Count("pk", filter=Q(silent_from__lt=timezone.now())),
        faulty_cells=Count("pk", filter=~Q(fault="")),
    )


def _flagged(actor: Actor, flag: str) -> QuerySet[Assessment]:
    return Assessment.objects.seen_by(actor).filter(anchor__retired_on=None, **{flag: True})


def _urgent(worst_sites: list[Site]) -> list[Assessment]:
    """In the order of their sites, of which only as many are read as fill the list."""
    sites, count = {}, 0
    for site in worst_sites:
        if site.status.urgent and count < SHOWN:
            sites[site.pk], count = site, count + site.status.urgent
    found = Assessment.objects.filter(
        condition=Condition.URGENT, anchor__site__in=sites, anchor__retired_on=None
    )
    found = found.select_related("anchor").only("reasons", "anchor__site", "anchor__number")
    in_order = list(found.order_by("anchor__sort_key"))
    for assessment in in_order:
        assessment.anchor.site = sites[assessment.anchor.site_id]
    return sorted(in_order, key=lambda each: worst_sites.index(each.anchor.site))[:SHOWN]


def _first(actor: Actor, flag: str) -> list[Assessment]:
    """Picked in the order of their index, and only then sorted by site."""
    if not any_stored(Assessment, **{flag: True}):
        return []
    shown = ("anchor__number", "anchor__sort_key", "anchor__site__name", "anchor__site__sort_key")
    flagged = _flagged(actor, flag).select_related("anchor__site").only("condition", *shown)
    picked = flagged.order_by("pk")[:SHOWN]
    return sorted(picked, key=lambda each: (each.anchor.site.sort_key, each.anchor.sort_key))


def _sites(actor: Actor) -> dict[str, Any]:
    sites = Site.objects.seen_by(actor).filter(retired_on=None).select_related("status")
    shown = ("urgent", "action", "reasons", "next_inspection_on")
    sites = sites.only("name", *(f"status__{name}" for name in shown))
    to_repair = sites.filter(Q(status__severity__gte=SEVERITY["action"]) | ~Q(status__reasons=[]))
    to_repair = to_repair.order_by(*(f"-status__{name}" for name in BY_DANGER), "pk")
    by_date = sites.order_by("status__next_inspection_on", "pk")
    return {
        "sites_to_repair": list(to_repair[:SHOWN]),
        "overdue": due(by_date, "status", "overdue")[:SHOWN],
        "due_soon": due(by_date, "status", "soon")[:SHOWN],
    }


def _orders(actor: Actor) -> dict[str, int]:
    if not any_stored(WorkOrder, status__in=tuple(WorkOrder.OPEN)):
        return {"open": 0, "late": 0}
    orders = WorkOrder.objects.seen_by(actor).filter(status__in=WorkOrder.OPEN)
    is_late = Q(scheduled_on__lt=timezone.localdate())
    return orders.aggregate(open=Count("pk"), late=Count("pk", filter=is_late))


def _work(actor: Actor) -> dict[str, Any]:
    inspections = Inspection.objects.seen_by(actor).select_related("site").order_by("-inspected_on")
    inspections = inspections.only("inspected_on", "kind", "site__name")
    return {
        "orders": _orders(actor),
        "drafts": inspections.filter(status=Inspection.Status.DRAFT)[:SHOWN],
        "submitted": inspections.filter(status=Inspection.Status.SUBMITTED)[:SHOWN],
    }
