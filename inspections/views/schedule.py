"""How many anchors fall due in each fiscal year, site by site."""

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from inspections.assessment.schedule import fiscal_year, fiscal_year_span
from inspections.models import Assessment, SiteStatus

YEARS_SHOWN = 6


@for_role(Role.VIEWER)
def schedule_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    subject = "grease" if request.GET.get("subject") == "grease" else "inspection"
    column = "grease_due_on" if subject == "grease" else "next_inspection_on"
    today = timezone.localdate()
    years = range(fiscal_year(today), fiscal_year(today) + YEARS_SHOWN)
    spans = [fiscal_year_span(year) for year in years]
    periods = [
        Q(**{f"{column}__lt": today}),
        *(Q(**{f"{column}__range": (max(first, today), last)}) for first, last in spans),
        Q(**{f"{column}__gt": spans[-1][1]}),
    ]
    counted = (
        Assessment.objects.seen_by(actor)
        .values_list("anchor__site")
        .annotate(**{f"n{index}": Count("pk", filter=each) for index, each in enumerate(periods)})
    )
    counts = {site_id: numbers for site_id, *numbers in counted}
    statuses = SiteStatus.objects.seen_by(actor).exclude(**{column: None}).select_related("site")
    statuses = statuses.order_by(column, "site__sort_key")
    rows = [
        (status.site, getattr(status, column), counts.get(status.site_id, [0] * len(periods)))
        for status in statuses
    ]
    for (_site, due_on, numbers), status in zip(rows, statuses, strict=True):
        if subject == "inspection" and status.is_followed_up:
            period = 0 if due_on < today else min(fiscal_year(due_on) - years[0], YEARS_SHOWN) + 1
            numbers[period:] = [sum(numbers[period:]), *[0] * len(numbers[period + 1 :])]
    context = {
        "subject": subject,
        "subjects": {"inspection": _("Inspections"), "grease": _("Grease changes")},
        "years": years,
        "rows": rows,
        "totals": [sum(each) for each in zip(*counts.values(), strict=True)],
    }
    return render(request, "inspections/schedule.html", context)
