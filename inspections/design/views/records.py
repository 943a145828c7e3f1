"""An anchor's tests and lock-off, and the site's list of them."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.lookups import anchor_or_404, site_or_404
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.forms import form_page, posted, record_form
from anchors_mgmt.ui.lists import page_of
from calc_core.design.lockoff_rigorous import LOCKOFF_RIGOROUS
from inspections.design.judging import lockoff_after, lockoff_inputs, recorded_values
from inspections.design.models import ConstructionTest
from inspections.design.standing import failed_tests, site_standing, tests_seen_by
from inspections.design.writes import record_lockoff, withdraw_test
from inspections.forms.reasons import WhyForm


def _test(actor: Actor, test_id: int) -> ConstructionTest:
    tests = ConstructionTest.objects.seen_by(actor).select_related("anchor__site")
    return get_object_or_404(tests, pk=test_id)


@for_role(Role.VIEWER)
def site_records(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    anchors = Anchor.objects.seen_by(actor).filter(site=site, retired_on=None).order_by("sort_key")
    tests = Prefetch("construction_tests", tests_seen_by(actor), to_attr="tests")
    page = page_of(request, anchors.prefetch_related(tests))
    context = {"site": site, "standing": site_standing(actor, site), "page": page}
    return render(request, "design/site_records.html", context)


@for_role(Role.VIEWER)
def construction_test(request: HttpRequest, actor: Actor, stressing_id: int) -> HttpResponse:
    test = _test(actor, stressing_id)
    query = {**lockoff_inputs(test), "anchor": test.anchor_id}
    query.pop("spec")  # the calculator takes it from the anchor
    context = {
        "test": test,
        "printout": test.printout,
        "lockoff": lockoff_after(test),
        "calculator_url": reverse("calculator", args=[LOCKOFF_RIGOROUS.name], query=query),
        "failure": failed_tests([test.anchor_id]).get(test.anchor_id),
        "is_outdated": _is_outdated(actor, test),
    }
    return render(request, "design/test.html", context)


def _is_outdated(actor: Actor, test: ConstructionTest) -> bool:
    try:
        recorded = recorded_values(test.anchor, Makes(actor.organisation.pk))
    except Refusal:
        return True
    return any(test.inputs[name] != value for name, value in recorded.items())


@require_POST
@for_role(Role.VIEWER)
def report(request: HttpRequest, actor: Actor, stressing_id: int) -> HttpResponse:
    test = _test(actor, stressing_id)
    title = f"{test.anchor} {test.get_kind_display()} {test.tested_on}"
    site_id = test.anchor.site_id
    return redirect(
        start_job(actor, "construction_test", title, {"test": test.pk}, site_id=site_id)
    )


@for_role(Role.MANAGER)
def withdraw_form(request: HttpRequest, actor: Actor, stressing_id: int) -> HttpResponse:
    test = _test(actor, stressing_id)

    def save(values: dict[str, Any]) -> str:
        withdraw_test(actor, test, values["why"])
        return test.anchor.get_absolute_url()

    intro = _("Take back only a test that was entered by mistake. The history keeps its readings.")
    page: dict[str, Any] = {"subject": test.anchor, "intro": intro, "button": _("Take back")}
    return form_page(request, WhyForm(posted(request)), save, _("Take back"), **page)


@for_role(Role.MANAGER)
def lockoff_form(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)

    def save(values: dict[str, Any]) -> str:
        day, force = values["installed_on"], values["lockoff_force_kn"]
        record_lockoff(actor, anchor, day, force, values.get("why", ""))
        messages.success(request, _("The lock-off was recorded."))
        return anchor.get_absolute_url()

    form = record_form(posted(request), Anchor, ("installed_on", "lockoff_force_kn"))
    day, force = form.fields["installed_on"], form.fields["lockoff_force_kn"]
    day.label, day.required, force.required = _("Locked off on"), True, True
    latest = ConstructionTest.objects.seen_by(actor).filter(anchor=anchor).last()
    day.initial, force.initial = _likeliest_day(anchor, latest), anchor.lockoff_force_kn
    if anchor.installed_on:
        known = _("Installed on %(day)s by the register. Another date replaces it.")
        day.help_text = known % {"day": anchor.installed_text}
    if latest and (planned := lockoff_after(latest).result) and planned.is_reachable:
        calculated = round(planned.lockoff_force_kn, 1)
        force.help_text = _("Calculated from the test: %(force)s kN.") % {"force": calculated}
    if failed_tests([anchor.pk]):
        label = _("This anchor failed its test. Say why it is locked off.")
        form.fields["why"] = forms.CharField(label=label, widget=forms.Textarea({"rows": 2}))
    intro = _("The force and its date become the anchor's own, and start its force history.")
    return form_page(request, form, save, _("Record the lock-off"), subject=anchor, intro=intro)


def _likeliest_day(anchor: Anchor, latest: ConstructionTest | None) -> date:
    """Today only as a last resort: it would make an old anchor new, and put off its inspection."""
    if anchor.installed_on and (anchor.lockoff_force_kn is not None or latest is None):
        return min(anchor.installed_on, timezone.localdate())
    return latest.tested_on if latest else timezone.localdate()
