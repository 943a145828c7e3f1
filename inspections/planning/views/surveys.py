from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.forms import form_page, posted, record_form, reporting
from inspections.documents.ordering import order_document
from inspections.jacking import is_unfit_for_jack
from inspections.planning.documents import plan_context
from inspections.planning.forms import PlanForm
from inspections.planning.models import SurveyShares
from inspections.planning.writes.surveys import change_plan, open_survey, save_shares
from inspections.site_summary import anchors_in_service
from inspections.views.inspections import inspection_or_404


@for_role(Role.VIEWER)
def plan_page(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return render(request, "planning/survey.html", plan_context(actor, site))


@require_POST
@for_role(Role.VIEWER)
def order_plan(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return redirect(order_document(actor, site, "survey_plan", _("Survey plan")))


@require_POST
@for_role(Role.INSPECTOR)
def start(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    with reporting(request, _("The survey is open, dated today. “Edit details” changes the date.")):
        return redirect(open_survey(actor, site, request.POST.get("based_on")))
    return redirect("survey-plan", site.pk)


@for_role(Role.VIEWER)
def chosen_anchors(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    context = {"inspection": inspection_or_404(actor, inspection_id)}
    return render(request, "planning/extras/inspection_top.html", context)


@for_role(Role.INSPECTOR)
def edit_plan(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    anchors, makes = list(anchors_in_service(inspection.site)), Makes(actor.organisation.pk)
    form = PlanForm(posted(request), anchors, list(inspection.planned_anchors.all()))

    def save(values: dict[str, Any]) -> str:
        chosen = {survey: set(values[survey]) for survey in form.SURVEYS}
        change_plan(actor, inspection, chosen, values["based_on"])
        messages.success(request, _("Saved."))
        return inspection.get_absolute_url()

    rows = [(anchor, str(anchor.pk), is_unfit_for_jack(anchor, makes)) for anchor in anchors]
    context = {"inspection": inspection, "rows": rows}
    title = _("Change the chosen anchors")
    return form_page(request, form, save, title, "planning/edit_plan.html", **context)


@for_role(Role.OWNER)
def shares_form(request: HttpRequest, actor: Actor, site_id: int | None = None) -> HttpResponse:
    """The shares are the organisation's. A site only names the plan to return to."""
    back = reverse("survey-plan", args=[site_or_404(actor, site_id).pk]) if site_id else None

    def save(values: dict[str, Any]) -> str:
        save_shares(actor, values)
        messages.success(request, _("Saved."))
        return back or request.path

    shares = SurveyShares.of(actor.organisation)
    form = record_form(posted(request), SurveyShares, SurveyShares.FIELDS, shares)
    intro = _(
        "The least that a soundness survey covers, at every site. The defaults are 10, 5 and 5"
        " percent (KJS table 6.3.2), and 5 force tests."
    )
    return form_page(request, form, save, _("Survey shares"), intro=intro, back=back)
