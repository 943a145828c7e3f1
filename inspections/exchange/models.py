"""What imports leave behind, and who follows the due dates from a calendar."""

from typing import Any, Self, TypeVar

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Organisation
from anchors_mgmt.register.models import AnchorRecord
from inspections.exchange.meaning_names import column_meanings, word_meanings

M = TypeVar("M", bound=models.Model, covariant=True)


class OfOrganisation(models.QuerySet[M]):
    def seen_by(self, actor: Actor) -> Self:
        return self.filter(organisation=actor.organisation)


class ImportedFile(models.Model):
    """The original of an import that changed something. It may span sites, so only managers,
    who see them all, are shown it."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    member = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=20)
    name = models.TextField(_("File name"))
    file = models.FileField()
    size = models.PositiveBigIntegerField()
    created = models.PositiveIntegerField(_("New records"))
    changed = models.PositiveIntegerField(_("Changed records"))
    # Which rows it wrote, from `traces`. Release 1 kept none.
    trace: Any = models.JSONField(null=True)
    taken_back_at = models.DateTimeField(_("Taken back"), null=True)

    objects = OfOrganisation.as_manager()

    class Meta:
        verbose_name = _("Imported file")

    def __str__(self) -> str:
        return self.name


class SavedMapping(models.Model):
    """How files with one header are read, as a person corrected it."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20)
    signature = models.CharField(max_length=64)
    name = models.TextField(_("File name"))
    depth = models.PositiveSmallIntegerField(_("Rows of header"))
    titles = models.JSONField(_("Header"))
    keys = models.JSONField(_("Read as"))
    units = models.JSONField(_("Units"))

    objects = OfOrganisation.as_manager()

    class Meta:
        verbose_name = _("Remembered columns")
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "kind", "signature"], name="mapping_once"
            )
        ]

    def __str__(self) -> str:
        return self.name


class SavedMeaning(models.Model):
    """What one header, or one word in a cell, means in the organisation's files."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    is_header = models.BooleanField()
    text = models.CharField(_("Word"), max_length=200)
    meaning = models.CharField(_("Read as"), max_length=100)

    objects = OfOrganisation.as_manager()

    class Meta:
        verbose_name = _("Remembered word")
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "is_header", "text"], name="meaning_once"
            )
        ]

    def __str__(self) -> str:
        return self.text

    @staticmethod
    def describe_meaning(meaning: str) -> str:
        return (column_meanings() | word_meanings()).get(meaning, meaning)


class LoggerChannel(AnchorRecord):
    """The anchor whose load cell a logger records under one channel."""

    HISTORY_LABELS = {"anchor": _("Anchor")}

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    station = models.CharField(_("Logger station"), max_length=100, blank=True)
    serial = models.CharField(_("Serial number"), max_length=100, blank=True)
    channel = models.CharField(_("Channel"), max_length=100)
    temperature_channel = models.CharField(_("Temperature channel"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("Logger channel")
        default_related_name = "logger_channels"
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "station", "channel"], name="channel_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.station} {self.channel}"


class CalendarFeed(models.Model):
    """Whoever has the key sees the member's due dates, so only its hash is stored."""

    member = models.OneToOneField(Member, models.CASCADE, related_name="calendar_feed")
    key_sha256 = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("Issued"), default=timezone.now)

    class Meta:
        verbose_name = _("Calendar feed")

    def __str__(self) -> str:
        return str(self.member)
