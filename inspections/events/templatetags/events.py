from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django import template
from django.db.models import Count, Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Site
from inspections.events.cells import cells_around
from inspections.events.feeds import configured_feeds
from inspections.events.models import Event, Exposure
from inspections.models import UrgentAlert

register = template.Library()
register.simple_tag(cells_around)
register.simple_tag(configured_feeds)

LATEST = 10
PROPOSAL_SHOWN = timedelta(days=3)


@register.simple_tag
def latest_events(actor: Actor) -> list[Any]:
    """Those that reached a site. One that awaits its call-out is never pushed off the list."""
    events = actor.organisation.events.order_by("-at", "-pk")
    events = events.annotate(is_waiting=_awaits_callout())
    felt = Exposure.objects.filter(event=OuterRef("pk")).filter(
        Q(event__kind=Event.Kind.QUAKE) | Q(rain_mm__gt=0)
    )
    latest = events.filter(Exists(felt) | Q(is_withdrawn=True))
    chosen = [*events.filter(is_waiting=True)[:LATEST], *latest[:LATEST]]
    over = Count("exposures", filter=Q(exposures__over_threshold=True))
    listed = events.filter(pk__in=[event.pk for event in chosen]).annotate(over=over)
    return list(listed.order_by("-is_waiting", "-at", "-pk"))


@register.simple_tag
def recent_proposals(actor: Actor) -> Iterable[Event]:
    """Acknowledging an alert sends nobody out, so its call-out stays in view for some days."""
    if not any_stored(Event, organisation=actor.organisation):
        return []
    since = timezone.now() - PROPOSAL_SHOWN
    alerts = UrgentAlert.objects.filter(raised_at__gte=since)
    events = actor.organisation.events.filter(pk__in=alerts.values("event_id"))
    return events.filter(_awaits_callout(raised_at__gte=since)).order_by("-at")[:LATEST]


def _awaits_callout(**which: Any) -> Q:
    alerts = UrgentAlert.objects.filter(event_id=OuterRef("pk"), **which)
    of_old_release = Exists(alerts.filter(awaits_callout=None)) & Q(callout=None)
    return Q(is_withdrawn=False) & (Exists(alerts.filter(awaits_callout=True)) | of_old_release)


@register.simple_tag
def feeds_are_failing() -> bool:
    return any(feed.is_silent or feed.failed_files for feed in configured_feeds())


@register.simple_tag
def been_through(site: Site) -> Iterable[Exposure]:
    """All that were over the threshold, and the latest of the rest. A dry day is no event."""
    if not any_stored(Exposure, site=site):
        return []
    exposures = site.exposures.exclude(rain_mm=0).order_by("-event__at", "-event")
    shown = Q(over_threshold=True) | Q(pk__in=exposures.values("pk")[:LATEST])
    return exposures.filter(shown).select_related("event")


@register.filter
def event_name(item: dict[str, Any]) -> str:
    return f"{Event.Kind(item['kind']).label} {item['event']}"


@register.filter
def exposure_text(item: dict[str, Any]) -> str:
    if item.get("is_withdrawn"):
        return _("Withdrawn by the agency")
    exposure = Exposure(intensity=item["intensity"], rain_mm=item["rain_mm"], doubt=item["doubt"])
    verdict = _("Now under the threshold") if item.get("is_clear") else ""
    return " · ".join(filter(None, (exposure.amount, exposure.get_doubt_display(), verdict)))
