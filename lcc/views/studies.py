from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.ui.forms import posted, reporting
from anchors_mgmt.ui.lists import page_of
from lcc import documents, fits, writes
from lcc.forms.base import grouped_form_page
from lcc.forms.studies import FORMS
from lcc.long_life.jobs import order_adoption, order_plan
from lcc.long_life.writes import why_not_adoptable
from lcc.models import RateBook, Study
from lcc.reports import deterioration, forecast


def _study(actor: Actor, study_id: int) -> Study:
    return get_object_or_404(Study.objects.seen_by(actor), pk=study_id)


@for_role(Role.MANAGER)
def study_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    studies = Study.objects.seen_by(actor).select_related("site", "created_by").order_by("-pk")
    page = page_of(request, studies.defer("terms", "inputs", "result"))
    return render(request, "lcc/studies.html", {"page": page})


@for_role(Role.MANAGER)
def new_study(request: HttpRequest, actor: Actor, kind: str) -> HttpResponse:
    today = timezone.localdate()
    books = RateBook.objects.seen_by(actor).filter(valid_from__lte=today)
    shown: dict[str, Any] = {
        "name": f"{Study.Kind(kind).label} {today}",
        "site": request.GET.get("site"),
        "rate_book": books.order_by("valid_from", "pk").values_list("pk", flat=True).last(),
    }
    if kind == Study.Kind.PLAN:
        # The owner's weights and lives carry over from plan to plan.
        earlier = fits.latest_plan_terms(actor)
        shown["terms"] = {key: earlier[key] for key in ("weights", "lives") if key in earlier}
    return _study_form(request, actor, kind, shown, reverse("cost-studies"))


@for_role(Role.MANAGER)
def copy_study(request: HttpRequest, actor: Actor, study_id: int) -> HttpResponse:
    study = _study(actor, study_id)
    # One that was made through the API may have left these to their defaults.
    usual = ("service_years", "years", "discount_rate", "wage_growth")
    terms = {key: study.inputs[key] for key in usual if key in study.inputs} | study.terms
    shown = {"name": study.name, "uses_records": study.uses_records, "terms": terms}
    shown |= {"site": study.site_id, "rate_book": study.rate_book_id}
    return _study_form(request, actor, study.kind, shown, study.get_absolute_url())


def _study_form(
    request: HttpRequest, actor: Actor, kind: str, shown: dict[str, Any], back: str
) -> HttpResponse:
    save = order_plan if kind == Study.Kind.PLAN else writes.make_study
    return grouped_form_page(
        request,
        FORMS[kind](posted(request), actor, shown),
        lambda values: save(actor, values | {"kind": kind}),
        Study.Kind(kind).label,
        button=_("Calculate and save"),
        back=back,
    )


@for_role(Role.MANAGER)
def study_page(request: HttpRequest, actor: Actor, study_id: int) -> HttpResponse:
    study = _study(actor, study_id)
    context = {"study": study, "report": documents.report_of(actor, study)}
    if study.kind == Study.Kind.PLAN:
        return render(request, "lcc/plan.html", context | {"why_not": why_not_adoptable(study)})
    return render(request, "lcc/study.html", context)


@require_POST
@for_role(Role.MANAGER)
def adopt_plan(request: HttpRequest, actor: Actor, study_id: int) -> HttpResponse:
    return redirect(order_adoption(actor, _study(actor, study_id)))


@for_role(Role.MANAGER)
def workbook(request: HttpRequest, actor: Actor, study_id: int) -> HttpResponseBase:
    return documents.workbook_download(actor, _study(actor, study_id))


@require_POST
@for_role(Role.MANAGER)
def order_pdf(request: HttpRequest, actor: Actor, study_id: int) -> HttpResponse:
    return redirect(documents.order_pdf(actor, _study(actor, study_id)))


@require_POST
@for_role(Role.MANAGER)
def delete_study(request: HttpRequest, actor: Actor, study_id: int) -> HttpResponse:
    study = _study(actor, study_id)
    with reporting(request, _("The study was deleted.")):
        writes.delete_study(actor, study)
    return redirect("cost-studies")


@for_role(Role.MANAGER)
def deterioration_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    if request.method == "POST":
        return redirect(start_job(actor, fits.JOB, _("Deterioration"), {}))
    is_large = fits.is_large(actor)
    fitted, fitted_at = fits.last_fitted(actor) if is_large else (fits.fit_now(actor), None)
    context: dict[str, Any] = {"is_large": is_large, "fitted_at": fitted_at}
    if fitted:
        sections = [*forecast.sections(fitted.model), *deterioration.sections(fitted.heads)]
        context |= {"is_empty": not fitted.heads, "sections": sections}
    return render(request, "lcc/deterioration.html", context)
