from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.calculators.sheets import Printout
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.ui.filters import local
from calc_core import CATALOGUE


class SavedSheet(SiteRecord):
    """A calculation as it was on the day. It is never computed again and never edited."""

    site = models.ForeignKey(Site, models.PROTECT)
    anchor = models.ForeignKey(Anchor, models.PROTECT, null=True)
    calculation = models.CharField(_("Calculation"), max_length=50)
    subject = models.CharField(_("Subject of the sheet"), max_length=200, blank=True)
    inputs: Any = models.JSONField(_("Inputs"))
    # The result's named outputs; its working is in `printed`.
    outputs: Any = models.JSONField()
    printed: Any = models.JSONField()
    failed_checks = models.PositiveSmallIntegerField()
    saved_by = models.ForeignKey(Member, models.PROTECT, null=True)
    saved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("Calculation sheet")
        default_related_name = "saved_sheets"
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.subject or self.title

    def get_absolute_url(self) -> str:
        return reverse("sheet", args=[self.pk])

    @property
    def title(self) -> str:
        return self.describe_calculation(self.calculation)

    @property
    def place(self) -> Anchor | Site:
        return self.anchor or self.site

    @cached_property
    def printout(self) -> Printout:
        return Printout.model_validate(self.printed)

    @property
    def history_scope(self) -> tuple[int, int | None]:
        return self.site_id, self.anchor_id

    @staticmethod
    def describe_calculation(name: str) -> str:
        return local(CATALOGUE[name].title) if name in CATALOGUE else name
