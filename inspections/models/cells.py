"""Load cells and their readings."""

from typing import ClassVar

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.register.fields import count, measure
from anchors_mgmt.register.models import MOST_FORCE_KN, AnchorRecord


class LoadCell(AnchorRecord):
    SETTINGS = ("low_kn", "high_kn", "silent_after_days", "ended_on")
    HISTORY_LABELS = {
        "readings": _("Readings"),
        "first": _("From"),
        "last": _("Until"),
        "values": "",
    }

    name = models.CharField(_("Load cell"), max_length=100, blank=True)
    low_kn = measure(_("Alert below (kN)"), 0, MOST_FORCE_KN)
    high_kn = measure(_("Alert above (kN)"), 0, MOST_FORCE_KN)
    silent_after_days = count(_("Silent after (days)"), 3660)
    ended_on = models.DateField(_("Trusted until"), null=True, blank=True)
    version = models.PositiveIntegerField(default=1)

    last_at = models.DateTimeField(null=True)
    last_force_kn = models.FloatField(null=True)
    # When it counts as silent if nothing more arrives; None once it has ended.
    silent_from = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("Load cell")
        default_related_name = "load_cells"
        constraints = [models.UniqueConstraint(fields=["anchor", "name"], name="cell_name_once")]

    def __str__(self) -> str:
        return f"{self.anchor} {self.name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("cell", args=[self.pk])

    @staticmethod
    def describe_values(rows: list[object]) -> str:
        return "…"

    @property
    def is_silent(self) -> bool:
        return self.silent_from is not None and self.silent_from < timezone.now()


class CellReading(SiteRecord):
    SITE_PATH: ClassVar[str] = "cell__anchor__site__"

    cell = models.ForeignKey(LoadCell, models.PROTECT, related_name="readings", db_index=False)
    at = models.DateTimeField()
    force_kn = models.FloatField()
    temperature_c = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cell", "at"], name="reading_once")]


class CellDay(models.Model):
    """A day's readings summed up, which is all that the rules and the charts need."""

    cell = models.ForeignKey(LoadCell, models.CASCADE, related_name="days", db_index=False)
    day = models.DateField()
    mean_kn = models.FloatField()
    low_kn = models.FloatField()
    high_kn = models.FloatField()
    temperature_c = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cell", "day"], name="cell_day_once")]
