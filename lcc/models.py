from typing import Any, Self, TypeVar

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Organisation
from anchors_mgmt.register.models import Site
from inspections.models import WorkOrder
from lcc.rate_names import describe_rates

M = TypeVar("M", bound=models.Model, covariant=True)


class Owned(models.QuerySet[M]):
    """Records of the whole organisation, which a member limited to sites does not see."""

    def seen_by(self, actor: Actor) -> Self:
        if actor.member and actor.member.limited_to_sites:
            return self.none()
        return self.filter(organisation=actor.organisation)


class RateBook(models.Model):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="rate_books")
    name = models.CharField(_("Title"), max_length=200)
    valid_from = models.DateField(_("Valid from"), default=timezone.localdate)
    source = models.TextField(_("Source of the prices"), blank=True)
    # Every value of a `Rates`, so that a change of our defaults moves none.
    rates: Any = models.JSONField(_("Rates"), default=dict, blank=True)
    version = models.PositiveIntegerField(default=1)

    objects = Owned.as_manager()

    describe_rates = staticmethod(describe_rates)

    class Meta:
        verbose_name = _("Rate book")

    def __str__(self) -> str:
        return f"{self.name} ({self.valid_from})"

    def get_absolute_url(self) -> str:
        return reverse("rate-book", args=[self.pk])


class Study(models.Model):
    """A result with all that it was computed from. Never changed: a new one is made from it."""

    class Kind(models.TextChoices):
        SCENARIO = "scenario", _("Scenario")
        CONVERSION = "conversion", _("Keep or convert")
        BUDGET = "budget", _("Estate budget")
        PLAN = "plan", _("Long-life plan")

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="cost_studies")
    kind = models.CharField(_("Kind of study"), max_length=20, choices=Kind)
    name = models.CharField(_("Title"), max_length=200)
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="cost_studies")
    # None is the manual's.
    rate_book = models.ForeignKey(RateBook, models.PROTECT, null=True, related_name="studies")
    rate_book_name = models.TextField(_("Rate book"), blank=True)
    uses_records = models.BooleanField(
        _("Use the deterioration fitted to our own records"), default=False
    )
    # What was asked; that with the rates and the register filled in; and what came of it.
    terms: Any = models.JSONField(default=dict, blank=True)
    inputs: Any = models.JSONField()
    result: Any = models.JSONField()
    created_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    # Of a long-life plan, whose first year then has these orders.
    adopted_on = models.DateField(_("Adopted on"), null=True, blank=True)
    orders = models.ManyToManyField(WorkOrder, blank=True, related_name="plans")
    # Those of them that it made for grease or a conversion, which a later plan may replace.
    routine_orders = models.ManyToManyField(WorkOrder, blank=True, related_name="routine_in")
    superseded_on = models.DateField(_("Superseded on"), null=True, blank=True)

    objects = Owned.as_manager()

    class Meta:
        verbose_name = _("Cost study")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("cost-study", args=[self.pk])

    @property
    def history_scope(self) -> tuple[int | None, None]:
        return self.site_id, None
