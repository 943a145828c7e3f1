from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register import forms
from anchors_mgmt.register.makes import HEAD_FIELDS, as_head, as_spec
from anchors_mgmt.register.models import OwnHead
from anchors_mgmt.register.unknown_makes import UnknownMakesForm
from anchors_mgmt.register.writes.makes import define_makes, save_head, save_spec
from anchors_mgmt.ui.forms import form_page, posted
from calc_core.heads import HEADS, OLD_HEADS
from calc_core.specs import EHD_SPECS, SEEE_SPECS


@for_role(Role.VIEWER)
def make_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "register/makes.html", _context(actor, UnknownMakesForm(None, actor)))


@for_role(Role.MANAGER)
def unknown_makes(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = UnknownMakesForm(posted(request), actor)
    if form.is_valid():
        try:
            define_makes(actor, form.definitions())
        except Refusal as refusal:
            form.show_faults(refusal.faults)
        else:
            messages.success(request, _("Saved. The anchors were assessed again."))
            return redirect("makes")
    return render(request, "register/makes.html", _context(actor, form))


def _context(actor: Actor, form: UnknownMakesForm) -> dict[str, Any]:
    own_specs = [(as_spec(each), each.pk) for each in actor.organisation.specs.all()]
    own_heads = [(as_head(each), each.pk) for each in actor.organisation.heads.all()]
    heads = [*((each, None) for each in (HEADS | OLD_HEADS).values()), *own_heads]
    return {
        "form": form,
        "specs": [*own_specs, *((each, None) for each in (EHD_SPECS | SEEE_SPECS).values())],
        "heads": [
            (head, pk, OwnHead(**head.model_dump(include=set(HEAD_FIELDS)))) for head, pk in heads
        ],
    }


@for_role(Role.MANAGER)
def spec_form(request: HttpRequest, actor: Actor, spec_id: int | None = None) -> HttpResponse:
    spec = None if spec_id is None else get_object_or_404(actor.organisation.specs, pk=spec_id)

    def save(values: dict[str, Any]) -> str:
        save_spec(actor, values, spec)
        return reverse("makes")

    form = forms.spec_form(posted(request), spec)
    intro = _("Give both capacities, or a number of 12.7 or 15.2 mm strands.")
    title = str(spec) if spec else _("Add a spec")
    return form_page(request, form, save, title, intro=intro, back=reverse("makes"))


@for_role(Role.MANAGER)
def head_form(request: HttpRequest, actor: Actor, head_id: int | None = None) -> HttpResponse:
    head = None if head_id is None else get_object_or_404(actor.organisation.heads, pk=head_id)

    def save(values: dict[str, Any]) -> str:
        save_head(actor, values, head)
        return reverse("makes")

    form = forms.head_form(posted(request), head)
    title = str(head) if head else _("Add a head grade")
    return form_page(request, form, save, title, back=reverse("makes"))
