"""Load cells and their readings."""

from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.register.fields import count, finite, measure
from anchors_mgmt.register.models import MOST_FORCE_KN, AnchorRecord
from calc_core.maintenance import gauges


class RawUnit(models.TextChoices):
    HERTZ = gauges.HERTZ, _("Hertz")
    DIGITS = gauges.DIGITS, _("Digits")
    STRAIN = gauges.STRAIN, _("Microstrain")


class CellFault(models.TextChoices):
    """Why a raw reading gives no force, or a doubtful one."""

    UNCALIBRATED = gauges.UNCALIBRATED, _("No force: no calibration fits")
    NO_GAUGE = gauges.NO_GAUGE, _("No force: every gauge is dead")
    NO_FORCE = "no_force", _("No force: the result is negative or impossible")
    DEAD = gauges.DEAD, _("A gauge is dead")
    ODD = gauges.ODD, _("A gauge disagrees with the others")
    NO_TEMPERATURE = gauges.NO_TEMPERATURE, _("No temperature to correct by")


# Readings whose gauges spoke, and may hide an overload until a calibration makes sense of them.
UNCONVERTED = models.Q(fault__in=["uncalibrated", "no_force"])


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
    # Its range, if it is in doubt.
    last_low_kn = models.FloatField(null=True)
    last_high_kn = models.FloatField(null=True)
    # When it counts as silent if nothing more arrives; None once it has ended.
    silent_from = models.DateTimeField(null=True)
    # The names of its raw gauges; none for a cell that gives forces.
    gauges: Any = models.JSONField(default=list)
    # The last raw reading with every gauge sound, which later ones are compared with.
    reference_at = models.DateTimeField(null=True)
    # The first such reading at about this force, against which a slow drift shows.
    origin_at = models.DateTimeField(null=True)
    # The first of the faulty raw readings that run up to the newest.
    failed_at = models.DateTimeField(null=True)
    # Of the latest reading, or else of an earlier one that is unconverted.
    fault = models.CharField(max_length=20, choices=CellFault, blank=True)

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
    def unconverted(self) -> models.QuerySet["RawReading"]:
        return self.raw_readings.filter(UNCONVERTED).order_by("at")

    @property
    def is_silent(self) -> bool:
        return self.silent_from is not None and self.silent_from < timezone.now()


class Calibration(SiteRecord):
    """Turns a cell's raw readings into forces, from its day until the next one's."""

    SITE_PATH: ClassVar[str] = "cell__anchor__site__"
    FIELDS = ("valid_from", *gauges.Coefficients._fields)

    cell = models.ForeignKey(LoadCell, models.PROTECT, related_name="calibrations", db_index=False)
    valid_from = models.DateField(_("Applies from"))
    unit = models.CharField(_("Unit of the zeros"), max_length=10, choices=RawUnit)
    zeros: Any = models.JSONField(_("Readings at no load"), default=dict)
    kn_per_unit = models.FloatField(
        _("Factor (kN a digit, or a microstrain)"),
        validators=[finite, MinValueValidator(-1000), MaxValueValidator(1000)],
    )
    kn_per_degree = measure(_("Temperature factor (kN/°C)"), -100, 100)
    zero_temperature_c = measure(_("Temperature at no load (°C)"), -50, 80)

    class Meta:
        verbose_name = _("Calibration")
        constraints = [
            models.UniqueConstraint(fields=["cell", "valid_from"], name="calibration_once")
        ]

    def __str__(self) -> str:
        return f"{self.cell} {self.valid_from}"

    @property
    def history_scope(self) -> tuple[int, int]:
        return self.cell.history_scope

    @property
    def coefficients(self) -> gauges.Coefficients:
        return gauges.Coefficients(*(getattr(self, name) for name in self.FIELDS[1:]))


class RawReading(SiteRecord):
    """As the logger gave it. Its force, if it has one, is the cell's reading of the same time."""

    SITE_PATH: ClassVar[str] = "cell__anchor__site__"

    cell = models.ForeignKey(LoadCell, models.PROTECT, related_name="raw_readings", db_index=False)
    at = models.DateTimeField()
    # By the gauge's name; None for one that gave nothing.
    values: Any = models.JSONField()
    # Blank where the file gave none: it is then the calibration's.
    unit = models.CharField(max_length=10, choices=RawUnit, blank=True)
    temperature_c = models.FloatField(null=True)
    fault = models.CharField(max_length=20, choices=CellFault, blank=True)
    faulty_gauges = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cell", "at"], name="raw_reading_once")]
        indexes = [models.Index(fields=["cell"], condition=UNCONVERTED, name="raw_unconverted")]


class CellReading(SiteRecord):
    SITE_PATH: ClassVar[str] = "cell__anchor__site__"

    cell = models.ForeignKey(LoadCell, models.PROTECT, related_name="readings", db_index=False)
    at = models.DateTimeField()
    force_kn = models.FloatField()
    temperature_c = models.FloatField(null=True)
    # The least and the most that it may be, where a gauge is in doubt.
    low_kn = models.FloatField(null=True)
    high_kn = models.FloatField(null=True)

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
    # "low", "high" or both: those that are only the end of a doubtful force's range.
    doubtful_ends = models.CharField(max_length=8, default="", db_default="")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cell", "day"], name="cell_day_once")]
