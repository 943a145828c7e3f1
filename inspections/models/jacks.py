from collections.abc import Iterable, Mapping
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.register.fields import size
from anchors_mgmt.ui.filters import number
from inspections.raw_readings import MOST_RAM_AREA_CM2, Calibration


class Jack(models.Model):
    """No test refers to it: each keeps a copy of the calibration that it was read with."""

    FIELDS = ("name", "ram_area_cm2", "calibrated_on", "calibration", "in_use")

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="jacks")
    name = models.CharField(_("Model and serial number"), max_length=100)
    ram_area_cm2 = size(_("Ram area (cm²)"), MOST_RAM_AREA_CM2)
    calibrated_on = models.DateField(_("Calibrated on"), null=True, blank=True)
    # [{"pressure_mpa", "load_kn"}], rising.
    calibration: Any = models.JSONField(_("Calibration table"), default=list, blank=True)
    in_use = models.BooleanField(_("Offered for new tests"), default=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Jack")

    def __str__(self) -> str:
        return self.name

    def as_calibration(self) -> Calibration:
        return Calibration(**snapshot(self, Calibration.model_fields))

    @property
    def age_warning(self) -> str:
        return self.as_calibration().age_warning(timezone.localdate())

    @staticmethod
    def describe_calibration(rows: Iterable[Mapping[str, float]]) -> str:
        return "\n".join(
            f"{number(row['pressure_mpa'])} MPa: {number(row['load_kn'])} kN" for row in rows
        )
