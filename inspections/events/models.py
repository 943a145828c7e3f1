from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import Actor, SiteRecord
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.register.fields import measure
from anchors_mgmt.register.models import Site
from inspections.events.stations import MOST_RAIN_MM
from inspections.events.telegrams import INTENSITIES
from inspections.planning.models import Callout


class Thresholds(models.Model):
    FIELDS = ("intensity", "rain_mm")

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    intensity = models.CharField(
        _("Call out from intensity"),
        max_length=2,
        choices=[(each, each) for each in INTENSITIES],
        default="4",
    )
    rain_mm = measure(_("Call out from rain (mm in 24 hours)"), 1, MOST_RAIN_MM)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Call-out thresholds")

    def __str__(self) -> str:
        return str(self.organisation)

    @classmethod
    def of(cls, organisation: Organisation) -> "Thresholds":
        stored = cls.objects.filter(organisation=organisation).first()
        return stored or cls(organisation=organisation)


class SiteWatch(SiteRecord):
    """What is set by hand for one site, in place of its address and the common threshold."""

    GOES_WITH_SITE = True

    site = models.OneToOneField(Site, models.CASCADE, related_name="watch")
    municipality = models.CharField(_("Prefecture and municipality"), max_length=100, blank=True)
    rain_mm = measure(_("Call out from rain (mm in 24 hours)"), 1, MOST_RAIN_MM)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Settings for quakes and rain")

    def __str__(self) -> str:
        return str(self.site)

    @classmethod
    def of(cls, site: Site) -> "SiteWatch":
        return cls.objects.filter(site=site).first() or cls(site=site)

    @staticmethod
    def fields_for(actor: Actor) -> tuple[str, ...]:
        return ("municipality", "rain_mm") if actor.owns else ("municipality",)

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None


class Event(models.Model):
    """One quake, or one day's rain."""

    class Kind(models.TextChoices):
        QUAKE = "quake", _("Quake")
        RAIN = "rain", _("Rain")

    HISTORY_LABELS = {"sites": _("Sites")}

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=10, choices=Kind)
    # The agency's EventID, or the day of the rain.
    key = models.CharField(max_length=50)
    # For rain, the start of its day.
    at = models.DateTimeField()
    epicentre = models.CharField(max_length=100, blank=True)
    edition: Any = models.JSONField(default=list)
    is_withdrawn = models.BooleanField(_("Withdrawn by the agency"), default=False)
    # The ids of the sites that managers were told of.
    alerted: Any = models.JSONField(default=list)
    callout = models.ForeignKey(Callout, models.SET_NULL, null=True, related_name="events")

    class Meta:
        verbose_name = _("Quake or storm")
        constraints = [
            models.UniqueConstraint(fields=["organisation", "kind", "key"], name="event_once")
        ]

    def __str__(self) -> str:
        """In no language, since the history keeps it."""
        if self.kind == self.Kind.RAIN:
            return self.key
        return f"{timezone.localtime(self.at):%Y-%m-%d %H:%M} {self.epicentre}".strip()

    def get_absolute_url(self) -> str:
        return reverse("event", args=[self.pk])

    @property
    def title(self) -> str:
        return f"{self.get_kind_display()} {self}"


class Exposure(SiteRecord):
    """What one site went through in one event."""

    class Doubt(models.TextChoices):
        HIGHEST = "highest", _("The highest of the places that its address may mean")
        NAMESAKE = "namesake", _("It may be another town of this name: give its prefecture")
        NOT_RECEIVED = "not_received", _("Thought to be 5- or more, but not received")
        NOT_LISTED = "not_listed", _("Not placed: the telegram does not list its municipality")
        NO_ADDRESS = "no_address", _("Not placed: it has no address")
        NO_POSITION = "no_position", _("Not placed: it has no latitude and longitude")
        NO_STATION = "no_station", _("Not placed: no station near it has a value")
        FARTHER_STATION = "farther_station", _("The nearest station has no value")
        SOME_HOURS = "some_hours", _("At least this: its station has stopped giving values")
        LOST_IN_STORM = (
            "lost_in_storm",
            _("The nearest station failed in heavy rain, so it may be far more"),
        )

    GOES_WITH_SITE = True
    VALUES = ("intensity", "rain_mm", "place", "distance_km", "doubt", "over_threshold")

    event = models.ForeignKey(Event, models.CASCADE, db_index=False)
    site = models.ForeignKey(Site, models.CASCADE)
    intensity = models.CharField(max_length=2, blank=True)
    rain_mm = models.FloatField(null=True)
    # The municipality or the station, as the agency names it.
    place = models.CharField(max_length=100, blank=True)
    distance_km = models.FloatField(null=True)
    doubt = models.CharField(max_length=20, choices=Doubt, blank=True)
    # None where it cannot be told.
    over_threshold = models.BooleanField(null=True, default=False)

    class Meta:
        default_related_name = "exposures"
        constraints = [models.UniqueConstraint(fields=["event", "site"], name="exposed_once")]

    @property
    def amount(self) -> str:
        if self.intensity:
            wording = {
                "": gettext("Intensity %(step)s"),
                "-": gettext("Intensity %(step)s-"),
                "+": gettext("Intensity %(step)s+"),
            }
            return wording[self.intensity[1:]] % {"step": self.intensity[0]}
        return "" if self.rain_mm is None else f"{self.rain_mm:g} mm"


class Feed(models.Model):
    """What is known of an address that the operator set. It serves every organisation."""

    # Our rule: a feed that answers with nothing newer than this has stopped all the same.
    STALE_AFTER = {"quake": timedelta(hours=24), "rain": timedelta(hours=2)}

    url = models.TextField(unique=True)
    kind = models.CharField(max_length=10, choices=Event.Kind)
    # The headers of the next conditional request.
    conditions: Any = models.JSONField(default=dict)
    answered_at = models.DateTimeField(null=True)
    # By the feed's own word.
    updated_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    claimed_until = models.DateTimeField(null=True)

    @property
    def is_silent(self) -> bool:
        if not self.answered_at or not self.updated_at:
            return True
        now, patience = timezone.now(), timedelta(seconds=5 * settings.KARTE_SWEEP_SECONDS)
        is_stale = now - self.updated_at > self.STALE_AFTER[self.kind]
        return is_stale or now - self.answered_at > patience

    @property
    def failed_files(self) -> list["FeedFile"]:
        return list(self.files.exclude(error="").order_by("-issued_at")) if self.pk else []


class FeedFile(models.Model):
    """A telegram, or an hour's rain, that a feed has listed."""

    feed = models.ForeignKey(Feed, models.CASCADE, related_name="files")
    url = models.TextField(unique=True)
    issued_at = models.DateTimeField()
    # When it is next tried; None once it has been read.
    due_at = models.DateTimeField(null=True)
    tries = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
