from django.db.models import Count, Q, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.models import Site
from inspections.filters import due
from inspections.models import Assessment, Condition, Inspection, LoadCell, SiteStatus, WorkOrder

SHOWN = 8


@for_role(Role.VIEWER)
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    totals = SiteStatus.objects.seen_by(actor).aggregate(
        **{f"{name}_sum": Sum(name, default=0) for name in Condition.values}
    )
    sites = Site.objects.seen_by(actor).filter(retired_on=None).select_related("status")
    by_date = sites.order_by("status__next_inspection_on", "pk")
    anchors = (
        Assessment.objects.seen_by(actor)
        .filter(anchor__retired_on=None)
        .select_related("anchor__site")
        .order_by("anchor__site__sort_key", "anchor__sort_key")
    )
    inspections = Inspection.objects.seen_by(actor).select_related("site").order_by("-inspected_on")
    context = {
        "counts": [(name, totals[f"{name}_sum"]) for name in Condition.values],
        "has_anchors": any(totals.values()),
        "urgent": anchors.filter(condition=Condition.URGENT)[:SHOWN],
        "urgent_count": totals["urgent_sum"],
        "urgent_in_drafts": anchors.filter(is_urgent_in_draft=True)[:SHOWN],
        "sites_to_repair": sites.filter(status__action__gt=0).order_by("-status__action", "pk")[
            :SHOWN
        ],
        "overdue": due(by_date, "status", "overdue")[:SHOWN],
        "due_soon": due(by_date, "status", "soon")[:SHOWN],
        "grease_overdue": due(sites, "status", "grease").count(),
        "rising": anchors.filter(is_rising=True)[:SHOWN],
        "silent_cells": LoadCell.objects.seen_by(actor)
        .filter(silent_from__lt=timezone.now(), anchor__retired_on=None)
        .count(),
        "orders": WorkOrder.objects.seen_by(actor)
        .filter(status__in=WorkOrder.OPEN)
        .aggregate(
            open=Count("pk"), late=Count("pk", filter=Q(scheduled_on__lt=timezone.localdate()))
        ),
        "drafts": inspections.filter(status=Inspection.Status.DRAFT)[:SHOWN],
        "submitted": inspections.filter(status=Inspection.Status.SUBMITTED)[:SHOWN],
    }
    return render(request, "inspections/home.html", context)
