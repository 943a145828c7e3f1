from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.forms import posted, show_refusal
from anchors_mgmt.ui.lists import page_of
from inspections.assessment import slope_notes
from inspections.filters import ReviewFilter
from inspections.forms.orders import ticks
from inspections.forms.reasons import WhyForm
from inspections.reviews import Question, questions_of
from inspections.writes.work import Closing, close_actions

ANCHORS_A_PAGE = 100


@for_role(Role.VIEWER)
def review_queue(request: HttpRequest, actor: Actor) -> HttpResponse:
    chosen = ReviewFilter(request.GET, actor)
    waiting = chosen.qs.filter(assessment__needs_review=True).select_related("site", "assessment")
    worst_first = waiting.order_by("-assessment__severity", "site__sort_key", "sort_key")
    page = page_of(request, worst_first, ANCHORS_A_PAGE)
    questions = {question.name: question for question in questions_of(list(page))}
    form = WhyForm(posted(request))
    form.fields["why"].label = _("How you know")
    form.fields["chosen"] = ticks("", ((name, name) for name in questions), ())
    if form.is_bound:
        actor.require(Role.MANAGER)
    if form.is_valid() and _confirmed(actor, form, questions):
        messages.success(request, _("Confirmed."))
        return redirect(request.get_full_path())
    context = {"filter": chosen, "page": page, "questions": questions.values(), "form": form}
    context["sites"] = _sites_with_notes(actor, chosen)
    return render(request, "inspections/review_queue.html", context)


def _sites_with_notes(actor: Actor, chosen: ReviewFilter) -> list[Site]:
    """Their notes on the slope are answered on their own pages."""
    noted = Site.objects.seen_by(actor).filter(status__reasons__icontains=f'"{slope_notes.KIND}"')
    if site := getattr(chosen.form, "cleaned_data", {}).get("site"):
        noted = noted.filter(pk=site.pk)
    return list(noted.select_related("status").order_by("sort_key")[:ANCHORS_A_PAGE])


def _confirmed(actor: Actor, form: forms.Form, questions: dict[str, Question]) -> bool:
    ticked = (questions[name] for name in form.cleaned_data["chosen"])
    closings = [Closing(each.anchor, each.reason["key"], "review") for each in ticked]
    try:
        close_actions(actor, closings, form.cleaned_data["why"])
    except Refusal as refusal:
        show_refusal(form, refusal)
        return False
    return True
