from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.calculators.sheets import Printout
from anchors_mgmt.register.models import AnchorRecord


class ConstructionTest(AnchorRecord):
    """A stressing test before lock-off, with its verdict and sheet as they were when entered."""

    class Kind(models.TextChoices):
        SUITABILITY = "suitability", _("Suitability test")
        ACCEPTANCE = "acceptance", _("Acceptance test")

    class Verdict(models.TextChoices):
        PASSED = "passed", _("Test passed")
        STIFF = "stiff", _("Too stiff: to be reviewed")
        FAILED = "failed", _("Test failed")

    kind = models.CharField(_("Test"), max_length=20, choices=Kind)
    tested_on = models.DateField(_("Tested on"))
    tested_by = models.CharField(_("Tested by"), max_length=200, blank=True)
    note = models.TextField(_("Note"), blank=True)
    verdict = models.CharField(_("Verdict"), max_length=10, choices=Verdict)
    # What `stressing-test` took and gave, as JSON.
    inputs = models.JSONField(_("Inputs"))
    outputs = models.JSONField()
    # What `lockoff-rigorous` needs besides.
    ground_n_value = models.FloatField(null=True)
    bearing_area_m2 = models.FloatField(null=True)
    printed = models.JSONField()

    class Meta:
        verbose_name = _("Construction test")
        default_related_name = "construction_tests"
        ordering = ["tested_on", "pk"]

    def get_absolute_url(self) -> str:
        return reverse("construction-test", args=[self.pk])

    @cached_property
    def printout(self) -> Printout:
        return Printout.model_validate(self.printed)
