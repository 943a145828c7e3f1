"""Choosing the anchors of a force test sheet."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.ui.forms import form_page, posted
from inspections.documents.ordering import order_document
from inspections.forms.orders import ticks
from inspections.site_summary import anchors_in_service


@for_role(Role.VIEWER)
def jack_sheet_form(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    anchors, title = list(anchors_in_service(site)), _("Force test sheet")
    if not anchors:
        messages.info(request, _("This site has no anchors in service."))
        return redirect(site)

    def save(values: dict[str, Any]) -> str:
        job = order_document(actor, site, "jack_sheet", title, anchors=values["chosen"])
        return job.get_absolute_url()

    usual = [each.pk for each in anchors if each.assessment.tested_on or each.assessment.actions]
    form = forms.Form(posted(request))
    choices = ((each.pk, each.number) for each in anchors)
    form.fields["chosen"] = ticks(_("Anchors"), choices, request.GET.getlist("anchor") or usual)
    return form_page(request, form, save, title, "inspections/jack_sheet_form.html", site=site)
