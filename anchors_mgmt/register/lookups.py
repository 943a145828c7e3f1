"""The record that a URL names. One outside the actor's sight is not found."""

from django.shortcuts import get_object_or_404

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor, Site


def site_or_404(actor: Actor, site_id: int, *related: str) -> Site:
    sites = Site.objects.seen_by(actor)
    site = get_object_or_404(sites.select_related(*related) if related else sites, pk=site_id)
    site.organisation = actor.organisation
    return site


def anchor_or_404(actor: Actor, anchor_id: int) -> Anchor:
    return get_object_or_404(Anchor.objects.seen_by(actor).select_related("site"), pk=anchor_id)
