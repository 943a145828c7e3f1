from typing import Any

from django import template
from django.db.models import Count, Q, QuerySet

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Site
from inspections.events.cells import cells_around
from inspections.events.models import Event, Exposure

register = template.Library()
register.simple_tag(cells_around)

LATEST = 10


@register.simple_tag
def latest_events(actor: Actor) -> list[Any]:
    """Each with `over`. Small events never push one that awaits its call-out off the list."""
    over = Count("exposures", filter=Q(exposures__over_threshold=True))
    events = actor.organisation.events.annotate(over=over).order_by("-at", "-pk")
    waiting = events.filter(over__gt=0, callout=None)
    return list(dict.fromkeys([*waiting[:LATEST], *events[:LATEST]]))


@register.simple_tag
def been_through(site: Site) -> QuerySet[Exposure]:
    """All that were over the threshold, and the latest of the rest. A dry day is no event."""
    exposures = site.exposures.exclude(rain_mm=0).order_by("-event__at", "-event")
    shown = Q(over_threshold=True) | Q(pk__in=exposures.values("pk")[:LATEST])
    return exposures.filter(shown).select_related("event")


@register.filter
def event_name(item: dict[str, Any]) -> str:
    return f"{Event.Kind(item['kind']).label} {item['event']}"


@register.filter
def exposure_text(item: dict[str, Any]) -> str:
    exposure = Exposure(intensity=item["intensity"], rain_mm=item["rain_mm"], doubt=item["doubt"])
    return f"{exposure.amount} {exposure.get_doubt_display()}".strip()
