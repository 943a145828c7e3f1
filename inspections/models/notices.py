"""What members are told, and the memory that keeps anything from being told twice."""

from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.jobs.claims import Claimable
from anchors_mgmt.register.models import Anchor, Site


class Notice(Claimable):
    """Shown in the app at once; finished when its mail has gone, or has been given up."""

    class Kind(models.TextChoices):
        DIGEST = "digest"
        ALERT = "alert"
        # Conditions that new rules have changed.
        REJUDGED = "rejudged"
        # A quake or rain over the owner's threshold.
        EVENT = "event"
        # A later report has lowered or withdrawn what was told of one.
        CORRECTION = "correction"
        # Urgent alerts that nobody acknowledged in time.
        ESCALATION = "escalation"

    WAITING_LABEL = _("Mails not sent")

    member = models.ForeignKey(Member, models.PROTECT, related_name="notices")
    kind = models.CharField(max_length=10, choices=Kind)
    day = models.DateField()
    items: Any = models.JSONField(default=list)
    read_at = models.DateTimeField(null=True)
    # Why its mail did not go at the last try, in the mail server's words.
    failure = models.TextField(blank=True, default="")
    retry_at = models.DateTimeField(null=True)

    @property
    def is_urgent(self) -> bool:
        return self.kind == self.Kind.ALERT and any(
            each["reason"]["condition"] == "urgent" for each in self.items
        )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["member", "day"], condition=models.Q(kind="digest"), name="one_digest_a_day"
            ),
            models.UniqueConstraint(
                fields=["member", "day"],
                condition=models.Q(kind="rejudged"),
                name="one_list_of_changes_a_day",
            ),
        ]


class UrgentAlert(SiteRecord):
    """What one write made urgent at one site, and who acknowledged it."""

    GOES_WITH_SITE = True
    HISTORY_LABELS = {"acknowledged": _("Acknowledged")}

    site = models.ForeignKey(Site, models.CASCADE, related_name="urgent_alerts")
    # As in the notices that told of it.
    items: Any = models.JSONField(default=list)
    # Of a quake or rain; None for urgent anchors.
    event_id = models.BigIntegerField(null=True)
    # Until a manager decides on the site's call-out. None in those of releases up to 0.3.
    awaits_callout = models.BooleanField(null=True)
    raised_at = models.DateTimeField(default=timezone.now)
    escalated_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True, db_index=True)
    acknowledged_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)

    class Meta:
        verbose_name = _("Urgent alert")

    def __str__(self) -> str:
        return f"{self.site} {timezone.localtime(self.raised_at):%Y-%m-%d %H:%M}"

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None


class Reminder(models.Model):
    """One milestone of one due date, told to one member."""

    notice = models.ForeignKey(Notice, models.CASCADE)
    member = models.ForeignKey(Member, models.PROTECT, db_index=False)
    site = models.ForeignKey(Site, models.PROTECT)
    subject = models.CharField(max_length=20)
    due_on = models.DateField()
    days_after = models.IntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["member", "site", "subject", "due_on", "days_after"], name="reminded_once"
            )
        ]


class Alerted(models.Model):
    anchor = models.ForeignKey(Anchor, models.PROTECT, db_index=False)
    reason_key = models.CharField(max_length=200)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["anchor", "reason_key"], name="alerted_once")
        ]
