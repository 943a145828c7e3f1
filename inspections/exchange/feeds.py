"""Due dates as a calendar that Outlook or Google Calendar follows by a private address."""

from collections.abc import Iterator
from datetime import timedelta
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.api.tokens import hashed
from inspections.exchange.lists import SUBJECTS
from inspections.models import SiteStatus

if TYPE_CHECKING:
    from icalendar import Event


def member_with(key: str) -> Member | None:
    return Member.objects.filter(calendar_feed__key_sha256=hashed(key), is_active=True).first()


def calendar_for(actor: Actor) -> bytes:
    from icalendar import Calendar

    calendar = Calendar()
    calendar.add("prodid", "-//Anchor Karte//Due dates//EN")
    calendar.add("version", "2.0")
    name = _("Due dates of %(organisation)s") % {"organisation": actor.organisation}
    calendar.add("x-wr-calname", name)
    for event in _events(actor):
        calendar.add_component(event)
    return calendar.to_ical()


def _events(actor: Actor) -> Iterator["Event"]:
    """A site is due with its first anchor. The event keeps its id, so it moves when that does."""
    from icalendar import Event

    statuses = SiteStatus.objects.seen_by(actor).select_related("site").order_by("site__sort_key")
    now = timezone.now()
    for status in statuses:
        site = status.site
        for subject, (label, field) in SUBJECTS.items():
            if due_on := getattr(status, field):
                event, url = Event(), settings.KARTE_URL + site.get_absolute_url()
                event.add("uid", salted_hmac("calendar", f"{subject} {site.pk}").hexdigest())
                event.add("dtstamp", now)
                event.add("dtstart", due_on)
                event.add("dtend", due_on + timedelta(days=1))
                event.add("summary", _("%(what)s due: %(site)s") % {"what": label, "site": site})
                if place := " ".join(filter(None, (site.route, site.address))):
                    event.add("location", place)
                event.add("description", url)
                event.add("url", url)
                event.add("transp", "TRANSPARENT")
                yield event
