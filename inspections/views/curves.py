"""Typing or pasting a test's readings, with the curve drawn as they come."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal, refuse_any
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.forms import posted, show_refusal
from inspections.curves import curve_context
from inspections.engineering import jack_limit_for
from inspections.forms.curves import CurveForm
from inspections.models import ForceTest
from inspections.views.inspections import inspection_or_404
from inspections.writes.entries import Entry, save_entries, stored_entries
from inspections.writes.force_tests import checked_test
from inspections.writes.reviews import confirm_correction


@for_role(Role.VIEWER)
def curve_page(
    request: HttpRequest, actor: Actor, inspection_id: int, anchor_id: int, position: int
) -> HttpResponse:
    """`position` counts the anchor's tests in this inspection from 1; the next one is new."""
    inspection = inspection_or_404(actor, inspection_id)
    anchor = get_object_or_404(inspection.site.anchors, pk=anchor_id)
    [entry] = stored_entries([(inspection, anchor)])
    if not 1 <= position <= len(entry.tests) + 1:
        raise Http404
    least_role = Role.MANAGER if inspection.is_approved else Role.INSPECTOR
    form, makes = CurveForm(posted(request), entry, position - 1), Makes(actor.organisation.pk)
    test = ForceTest(**form.stored) if form.stored.get("readings") and not form.is_bound else None
    is_preview = bool(request.htmx)  # type: ignore[attr-defined]
    if form.is_bound:
        actor.require(least_role)
        if is_preview and "reason" in form.fields:
            form.fields["reason"].required = False
    try:
        if form.is_valid():
            test, faults = checked_test(form.test(), anchor, makes)
            refuse_any(faults)
            if not is_preview:
                return _save(request, actor, form, entry)
    except Refusal as refusal:
        test = None
        show_refusal(form, refusal)
    context: dict[str, Any] = {"inspection": inspection, "anchor": anchor, "form": form}
    context |= {"may_edit": actor.ranks_as(least_role), "jack_limit": jack_limit_for(anchor, makes)}
    if test:
        test.inspection = inspection
        context |= curve_context(anchor, makes, test)
    return render(request, f"inspections/{'parts/curve' if is_preview else 'curve'}.html", context)


def _save(request: HttpRequest, actor: Actor, form: CurveForm, entry: Entry) -> HttpResponse:
    replacement = [] if "remove" in request.POST else [form.test()]
    tests = [*entry.tests[: form.index], *replacement, *entry.tests[form.index + 1 :]]
    edited = replace(entry, tests=tests, based_on=form.cleaned_data["based_on"])
    save_entries(actor, [edited], form.cleaned_data.get("reason", ""))
    if actor.manages and replacement:
        confirm_correction(actor, entry.inspection, entry.anchor, form.index)
    messages.success(request, _("Saved."))
    return redirect(f"{entry.inspection.get_absolute_url()}#anchor-{entry.anchor.pk}")
