from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.calculators.sheets import Printout
from anchors_mgmt.register.models import AnchorRecord
from calc_core.design.cycle import Reading
from calc_core.design.programme import check_suitability_programme
from calc_core.sheet import Sheet


class ConstructionTest(AnchorRecord):
    """A stressing test before lock-off, with its verdict and sheet as they were when entered."""

    class Kind(models.TextChoices):
        SUITABILITY = "suitability", _("Suitability test")
        ACCEPTANCE = "acceptance", _("Acceptance test")

    class Verdict(models.TextChoices):
        PASSED = "passed", _("Test passed")
        STIFF = "stiff", _("Too stiff: to be reviewed")
        INCOMPLETE = "incomplete", _("Incomplete: not passed")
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
    def current_verdict(self) -> Verdict:
        """Release 1 passed suitability tests without counting their cycles."""
        if self.kind == self.Kind.SUITABILITY and self.verdict != self.Verdict.FAILED:
            readings = [Reading.model_validate(each) for each in self.inputs["readings"]]
            creep, yield_kn = self.inputs.get("creep_mm_min"), self.inputs["spec"]["yield_kn"]
            if not check_suitability_programme(readings, creep, yield_kn, Sheet()):
                return self.Verdict.INCOMPLETE
        return self.Verdict(self.verdict)

    @property
    def verdict_note(self) -> str:
        """Why the stored sheet's verdict no longer stands, if it does not."""
        if self.current_verdict == self.verdict:
            return ""
        return gettext(
            "This sheet was judged without counting the cycles. The record falls short of a "
            "suitability test (KJS 5.10.2(5)) and no longer counts as one. Record it again with "
            "every cycle and the movement at the end of the hold."
        )

    @cached_property
    def printout(self) -> Printout:
        return Printout.model_validate(self.printed)
