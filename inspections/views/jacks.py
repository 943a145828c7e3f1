from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import form_page, posted
from inspections.forms.jacks import jack_form
from inspections.writes.jacks import save_jack


@for_role(Role.VIEWER)
def jack_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    jacks = actor.organisation.jacks.order_by("-in_use", "name")
    return render(request, "inspections/jacks.html", {"jacks": jacks})


@for_role(Role.MANAGER)
def edit_jack(request: HttpRequest, actor: Actor, jack_id: int | None = None) -> HttpResponse:
    jack = None if jack_id is None else get_object_or_404(actor.organisation.jacks, pk=jack_id)

    def save(values: dict[str, Any]) -> str:
        save_jack(actor, values, jack)
        return reverse("jacks")

    form, title = jack_form(posted(request), jack), str(jack) if jack else _("Add a jack")
    intro = _("A change here alters no stored test: each keeps the calibration it was read with.")
    return form_page(request, form, save, title, intro=jack and intro, back=reverse("jacks"))
