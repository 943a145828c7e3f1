from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.register.models import counts_as_old_type
from anchors_mgmt.ui.forms import form_page, posted, record_form
from anchors_mgmt.ui.lists import listing
from inspections.diagnosis import DIAGNOSED_FIELDS, diagnose
from inspections.documents.ordering import order_document
from inspections.filters import SiteFilter, listed_in_service
from inspections.models import SiteRating
from inspections.site_summary import anchors_in_service, brief_anchors, site_summary
from inspections.writes.ratings import confirm_grade, grade_choices

SHOWN = 25
SHOWN_FIELDS = (
    *(
        "installed_on",
        "old_type_mark",
        "assessment__is_contradicted",
    ),
    *DIAGNOSED_FIELDS,
    *(f"assessment__{name}" for name in ("condition", "severity", "reasons", "action_codes")),
)

SORTS = {
    "name": ["sort_key"],
    "route": ["route", "sort_key"],
    "anchors": ["status__anchors"],
    "condition": ["status__severity", "-status__danger", "-status__urgent", "-status__action"],
    "last": ["status__last_inspected_on"],
    "next": ["status__next_inspection_on"],
}


@for_role(Role.VIEWER)
def site_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    chosen = SiteFilter(listed_in_service(request.GET), actor)
    sites = listing(request, chosen.qs.select_related("status"), SORTS, "-condition")
    return render(request, "inspections/site_list.html", {"filter": chosen, "listing": sites})


@for_role(Role.VIEWER)
def site_page(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id, "status")
    # The other colourings need more of each anchor.
    is_plain = "by" not in request.GET
    anchors = brief_anchors(site, SHOWN_FIELDS) if is_plain else list(anchors_in_service(site))
    troubled = [anchor for anchor in anchors if anchor.assessment.reasons]
    diagnosis, year = diagnose(site, anchors), actor.organisation.first_modern_year
    context = site_summary(site) | {
        "diagnosis": diagnosis,
        "troubled": sorted(troubled, key=lambda anchor: -anchor.assessment.severity)[:SHOWN],
        "troubled_count": len(troubled),
        "contradicted": sum(anchor.assessment.is_contradicted for anchor in anchors),
        "old_type": sum(counts_as_old_type(a.old_type_mark, a.installed_on, year) for a in anchors),
        "inspections": site.inspections.order_by("-inspected_on", "-pk")[:6],
    }
    return render(request, "inspections/site.html", context)


@require_POST
@for_role(Role.VIEWER)
def order_report(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return redirect(order_document(actor, site, "site_report", _("Inspection report")))


@for_role(Role.MANAGER)
def grade_form(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)

    def save(values: dict[str, Any]) -> str:
        confirm_grade(actor, site, values["grade"], values["note"], values["based_on"] or None)
        return site.get_absolute_url()

    proposal = SiteRating(grade=site.status.proposed_grade or "")
    form = record_form(posted(request), SiteRating, ("grade", "note"), proposal)
    grades: Any = form.fields["grade"]
    grades.choices = [grades.choices[0], *grade_choices(site.status, actor.organisation)]
    form.fields["based_on"] = forms.CharField(
        widget=forms.HiddenInput, initial=site.status.worst, required=False
    )
    intro = _(
        "The proposal is the worst of its anchors' conditions and its own reasons. "
        "The slope itself may call for another."
    )
    return form_page(request, form, save, _("Confirm the site grade"), subject=site, intro=intro)
