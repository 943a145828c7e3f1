from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.forms import form_page, posted, record_form
from inspections.events import writes
from inspections.events.exposures import worst_first
from inspections.events.forms import UploadForm
from inspections.events.models import Event, Exposure, SiteWatch, Thresholds
from inspections.models import UrgentAlert
from inspections.planning.models import CalledSite


@for_role(Role.MANAGER)
def event_page(request: HttpRequest, actor: Actor, event_id: int) -> HttpResponse:
    """The proposed call-out, which posting confirms."""
    event = get_object_or_404(actor.organisation.events, pk=event_id)
    exposures = Exposure.objects.seen_by(actor).filter(event=event, site__retired_on=None)
    form = forms.Form(posted(request))
    sites = Site.objects.seen_by(actor)
    form.fields["sites"] = forms.ModelMultipleChoiceField(sites, required=False)
    # A worse report may come while the page is open, and its alert must stay.
    last_alert = UrgentAlert.objects.filter(event_id=event.pk).aggregate(pk=Max("pk"))["pk"]
    form.fields["last_alert"] = forms.IntegerField(required=False, min_value=0, max_value=2**62)

    def save(values: dict[str, Any]) -> str:
        ticked, seen = list(values["sites"]), values["last_alert"] or 0
        return writes.confirm_callout(actor, event, ticked, seen).get_absolute_url()

    called = CalledSite.objects.seen_by(actor).filter(callout__events=event)
    return form_page(
        request,
        form,
        save,
        event.title,
        "events/event.html",
        event=event,
        last_alert=last_alert or 0,
        exposures=worst_first(exposures.select_related("site__status")),
        called=set(called.values_list("site", flat=True)),
    )


@for_role(Role.MANAGER)
def upload(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)

    def save(values: dict[str, Any]) -> str:
        name, data = values["file"].name, values["file"].read(writes.MOST_BYTES + 1)
        kind = Event.Kind.RAIN if name.lower().endswith(".csv") else Event.Kind.QUAKE
        summary, event, _in_doubt = writes.import_event(actor, kind, name, data, values["day"])
        messages.success(request, summary)
        return event.get_absolute_url() if event else reverse("callouts")

    title = _("Import a quake or rain")
    return form_page(request, form, save, title, back=reverse("callouts"), button=_("Upload"))


@for_role(Role.OWNER)
def thresholds_form(request: HttpRequest, actor: Actor) -> HttpResponse:
    thresholds = Thresholds.of(actor.organisation)
    form = record_form(posted(request), Thresholds, Thresholds.FIELDS, thresholds)

    def save(values: dict[str, Any]) -> str:
        writes.save_thresholds(actor, values)
        return reverse("callouts")

    intro = _("They apply to what arrives from now on. With no threshold, rain alerts nobody.")
    title = _("Call-out thresholds")
    return form_page(request, form, save, title, intro=intro, back=reverse("callouts"))


@for_role(Role.MANAGER)
def watch_form(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = get_object_or_404(Site.objects.seen_by(actor), pk=site_id)
    form = record_form(posted(request), SiteWatch, SiteWatch.fields_for(actor), SiteWatch.of(site))

    def save(values: dict[str, Any]) -> str:
        writes.save_watch(actor, site, values)
        return f"{site.get_absolute_url()}#events"

    intro = _(
        "Left blank, the site's address and the common threshold apply. "
        "To apply a change to an earlier event, import its file again."
    )
    title = _("Settings for quakes and rain")
    return form_page(request, form, save, title, subject=site, intro=intro)
