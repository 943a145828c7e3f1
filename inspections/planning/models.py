from collections.abc import Iterable, Mapping
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.fields import finite
from anchors_mgmt.register.models import AnchorRecord, Site
from inspections.models import Inspection
from inspections.planning.bands import Band


def _percent(label: StrOrPromise, default: float) -> "models.FloatField[Any, float]":
    limits: list[Any] = [finite, MinValueValidator(0), MaxValueValidator(100)]
    return models.FloatField(label, default=default, validators=limits)


class SurveyShares(models.Model):
    """How much of a site each survey covers at least. The shares are those of KJS table 6.3.2."""

    FIELDS = ("head_percent", "back_percent", "force_percent", "least_force_tests")

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    head_percent = _percent(_("Head survey (percent)"), 10)
    back_percent = _percent(_("Head-back survey (percent)"), 5)
    force_percent = _percent(_("Force survey (percent)"), 5)
    least_force_tests = models.PositiveSmallIntegerField(
        _("Fewest force tests at a site"), default=5, validators=[MaxValueValidator(10_000)]
    )
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Survey shares")

    def __str__(self) -> str:
        return str(self.organisation)

    @classmethod
    def of(cls, organisation: Organisation) -> "SurveyShares":
        stored = cls.objects.filter(organisation=organisation).first()
        return stored or cls(organisation=organisation)


class PlannedAnchor(AnchorRecord):
    """An anchor chosen for a soundness survey, with the surveys that it is to get."""

    class Ground(models.TextChoices):
        FLAGGED = "flagged", _("Flagged")
        NEIGHBOUR = "neighbour", _("Next to a flagged one")
        MEASURED = "measured", _("Measured before")
        SAMPLE = "sample", _("Staggered sample")
        BY_HAND = "by_hand", _("Added by hand")

    HISTORY_LABELS = {
        "anchors": _("Anchors"),
        "back_anchors": _("Head-back survey"),
        "force_anchors": _("Force survey"),
    }

    inspection = models.ForeignKey(Inspection, models.CASCADE, db_index=False)
    ground = models.CharField(max_length=10, choices=Ground)
    # Every chosen anchor gets the head survey.
    back = models.BooleanField()
    force = models.BooleanField()

    class Meta:
        verbose_name = _("Survey plan")
        default_related_name = "planned_anchors"
        constraints = [
            models.UniqueConstraint(fields=["inspection", "anchor"], name="anchor_planned_once")
        ]

    @property
    def surveys(self) -> list[str]:
        return ["head", *["back"] * self.back, *["force"] * self.force]


class Callout(models.Model):
    """The inspections of many sites after one quake or storm."""

    HISTORY_LABELS = {"sites": _("Sites")}

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="callouts")
    name = models.CharField(_("Quake or storm"), max_length=200)
    opened_on = models.DateField(_("Inspected on"))
    closed_on = models.DateField(_("Closed on"), null=True)

    class Meta:
        verbose_name = _("After a quake or storm")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("callout", args=[self.pk])


class CalledSite(SiteRecord):
    callout = models.ForeignKey(Callout, models.CASCADE, db_index=False)
    site = models.ForeignKey(Site, models.PROTECT)
    # Discarding the draft leaves the site on the list, as not inspected.
    inspection = models.OneToOneField(Inspection, models.SET_NULL, null=True, related_name="+")

    class Meta:
        default_related_name = "called_sites"
        constraints = [models.UniqueConstraint(fields=["callout", "site"], name="site_called_once")]


class BandTable(models.Model):
    """The owner's own grading of forces. It is shown beside the KJS stage and judges nothing."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    name = models.CharField(_("Name of the table"), max_length=50)
    # The fields of `Band`, the highest band first.
    rows = models.JSONField(_("Bands"), default=list)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Own force bands")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def of(cls, organisation_id: int) -> "BandTable | None":
        if not any_stored(cls):
            return None
        return cls.objects.filter(organisation=organisation_id).first()

    @property
    def bands(self) -> list[Band]:
        return [Band(**row) for row in self.rows]

    @staticmethod
    def describe_rows(rows: Iterable[Mapping[str, Any]]) -> str:
        bands = (Band(**row) for row in rows)
        return "\n".join(f"{band.name}: {band.rule} ({band.colour_name})" for band in bands)
