"""What the server remembers of phones. The records themselves are ordinary inspections."""

from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.register.models import Anchor, AnchorRecord, Site
from inspections.models import Inspection, Photo


class Visit(SiteRecord):
    """One phone's day on one site."""

    client_id = models.UUIDField()
    member = models.ForeignKey(Member, models.PROTECT, related_name="+")
    site = models.ForeignKey(Site, models.PROTECT, related_name="+")
    # The inspection's own fields, as the phone last sent them.
    details: Any = models.JSONField(default=dict)
    # One as a rule. Another takes what arrives once that one is no longer the phone's to change.
    inspections = models.ManyToManyField(Inspection, related_name="visits")
    # More than it now has, if a draft was discarded.
    inspections_opened = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "client_id"], name="visit_once")]


class Receipt(SiteRecord):
    """One item of a phone's queue has been dealt with. It outlives what the item wrote."""

    SITE_PATH: ClassVar[str] = "visit__site__"

    visit = models.ForeignKey(Visit, models.PROTECT, related_name="receipts", db_index=False)
    client_id = models.UUIDField()
    kind = models.CharField(max_length=20)
    # The phone's own count. Its clock never orders anything.
    sequence = models.BigIntegerField()
    received_at = models.DateTimeField(default=timezone.now)
    anchor = models.ForeignKey(Anchor, models.PROTECT, null=True, related_name="+")
    inspection = models.ForeignKey(Inspection, models.SET_NULL, null=True, related_name="+")
    photo = models.ForeignKey(Photo, models.SET_NULL, null=True, related_name="+")
    # The findings or tests as they were stored, or the finding that the photo shows.
    content: Any = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["visit", "client_id"], name="receipt_once")]


class Disagreement(AnchorRecord):
    """Inspections of one day contradict each other on an anchor."""

    observed_on = models.DateField(_("Inspected on"))
    settled_at = models.DateTimeField(_("Settled at"), null=True)
    settled_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = _("Disagreement")
        default_related_name = "disagreements"
        constraints = [
            models.UniqueConstraint(
                fields=["anchor", "observed_on"],
                condition=models.Q(settled_at=None),
                name="one_open_disagreement",
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("disagreement", args=[self.pk])


class Phone(models.Model):
    """One browser's store, as one member has used it."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="phones")
    # Known only to the phone, which may therefore ask for its orders without signing in.
    client_id = models.UUIDField()
    name = models.CharField(_("Phone"), max_length=20)
    first_seen_at = models.DateTimeField(default=timezone.now)
    seen_at = models.DateTimeField(default=timezone.now)
    is_wipe_ordered = models.BooleanField(_("Wipe at its next contact"), default=False)
    wiped_at = models.DateTimeField(null=True)
    # How many records it could not send, and kept, when it was wiped.
    unsent = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name = _("Phone")
        ordering = ("-seen_at",)
        constraints = [models.UniqueConstraint(fields=["client_id", "member"], name="phone_once")]

    def __str__(self) -> str:
        return f"{self.name} ({self.member})"
