"""Forms that change sites and anchors. The pages that show them live with their condition."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register import forms
from anchors_mgmt.register.lookups import anchor_or_404, site_or_404
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.writes import anchors, heads, sites
from anchors_mgmt.ui.forms import form_page, posted


@for_role(Role.MANAGER)
def site_form(request: HttpRequest, actor: Actor, site_id: int | None = None) -> HttpResponse:
    site = None if site_id is None else site_or_404(actor, site_id)

    def save(values: dict[str, Any]) -> str:
        return sites.save_site(actor, values, site).get_absolute_url()

    form = forms.site_form(posted(request), actor.organisation, site)
    if site:
        return form_page(request, form, save, _("Edit site"), subject=site)
    return form_page(request, form, save, _("Add a site"), back=reverse("sites"))


@for_role(Role.MANAGER)
def new_anchor(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    return _anchor_page(request, actor, site_or_404(actor, site_id), None)


@for_role(Role.MANAGER)
def edit_anchor(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)
    return _anchor_page(request, actor, anchor.site, anchor)


def _anchor_page(
    request: HttpRequest, actor: Actor, site: Site, anchor: Anchor | None
) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        saved = anchors.save_anchors(actor, [anchors.AnchorEdit(site, values, anchor)])
        return saved.anchors[0].get_absolute_url()

    form = forms.anchor_form(posted(request), Makes(actor.organisation.pk), anchor)
    title = _("Edit anchor") if anchor else _("Add an anchor")
    return form_page(request, form, save, title, subject=anchor or site)


@for_role(Role.MANAGER)
def grid(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site, makes = site_or_404(actor, site_id), Makes(actor.organisation.pk)

    def save(values: dict[str, Any]) -> str:
        rows = range(values["first_row"], values["first_row"] + values["rows"])
        columns = range(values["first_column"], values["first_column"] + values["columns"])
        created = anchors.create_grid(actor, site, rows, columns, values["prefix"], values).created
        messages.success(request, _("Anchors created: %(count)s.") % {"count": len(created)})
        for doubt in makes.doubts(created[0]):
            messages.warning(request, doubt)
        return site.get_absolute_url()

    form = forms.grid_form(posted(request), makes)
    return form_page(request, form, save, _("Add a grid of anchors"), subject=site)


@for_role(Role.MANAGER)
def retire_site(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    return _retire_page(request, actor, site_or_404(actor, site_id), sites.retire_site)


@for_role(Role.MANAGER)
def retire_anchor(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    return _retire_page(request, actor, anchor_or_404(actor, anchor_id), anchors.retire_anchor)


def _retire_page(
    request: HttpRequest, actor: Actor, record: Site | Anchor, retire: Callable[..., None]
) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        retire(actor, record, values.get("retired_on"), values["reason"])
        return record.get_absolute_url()

    form = forms.RetireForm(posted(request), is_retired=record.retired_on is not None)
    title = _("Return to service") if record.retired_on else _("Retire")
    intro = _("Retired anchors keep their records, but are never due and leave all totals.")
    if isinstance(record, Site):
        intro = _("A site is retired, and returns to service, with its anchors.") + " " + intro
    return form_page(request, form, save, title, subject=record, intro=intro, button=title)


@for_role(Role.MANAGER)
def change_head(request: HttpRequest, actor: Actor, anchor_id: int) -> HttpResponse:
    anchor = anchor_or_404(actor, anchor_id)

    def save(values: dict[str, Any]) -> str:
        heads.change_head(actor, anchor, values["head"], values["changed_on"])
        return anchor.get_absolute_url()

    form = forms.HeadChangeForm(posted(request), Makes(actor.organisation.pk))
    intro = _("This counts as a new cap, O-ring and grease from that date.")
    return form_page(request, form, save, _("Change head"), subject=anchor, intro=intro)
