"""What was done about trouble."""

from datetime import date

from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.register.fields import measure
from anchors_mgmt.register.models import MOST_FORCE_KN, Anchor, AnchorRecord
from anchors_mgmt.ui.filters import local
from inspections.vocabulary import ACTIONS


class ActionRecord(AnchorRecord):
    action = models.CharField(_("Action"), max_length=30)

    class Meta:
        abstract = True

    @staticmethod
    def describe_action(code: str) -> str:
        return local(ACTIONS[code].name)

    @property
    def action_name(self) -> str:
        return self.describe_action(self.action)


class WorkOrder(ActionRecord):
    class Status(models.TextChoices):
        PROPOSED = "proposed", _("Proposed")
        SCHEDULED = "scheduled", _("Scheduled")
        DONE = "done", _("Done")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN = (Status.PROPOSED, Status.SCHEDULED)
    PLAN_FIELDS = ("assignee", "scheduled_on", "estimate_yen", "target_force_kn")
    RESULT_FIELDS = ("done_on", "cost_yen", "force_after_kn", "nut_travel_mm", "note")

    status = models.CharField(_("Status"), max_length=10, choices=Status, default=Status.DONE.value)
    assignee = models.CharField(_("Assigned to"), max_length=200, blank=True)
    scheduled_on = models.DateField(_("Scheduled for"), null=True, blank=True)
    estimate_yen = models.PositiveBigIntegerField(
        _("Estimate (¥)"), null=True, blank=True, validators=[MaxValueValidator(10**12)]
    )
    target_force_kn = measure(_("Target force (kN)"), 0, MOST_FORCE_KN)
    # The head grade that a new cap is ordered to bring. Closing the order may name another.
    planned_head = models.CharField(_("New head grade"), max_length=100, blank=True, default="")
    # False for work that was recorded as done without an order.
    ordered = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    done_on = models.DateField(_("Done on"), null=True)
    cost_yen = models.PositiveBigIntegerField(
        _("Cost (¥)"), null=True, blank=True, validators=[MaxValueValidator(10**12)]
    )
    force_after_kn = measure(_("Force after (kN)"), 0, MOST_FORCE_KN)
    nut_travel_mm = measure(_("Nut travel (mm, + tightens)"), -1000, 1000)
    note = models.TextField(_("Note"), blank=True)
    # The keys of the reasons that were open when it was recorded. Dates alone cannot say
    # whether a test came before or after work of the same day.
    answers = models.JSONField(default=list)
    # And the newest reading of its anchor's load cells.
    read_until = models.DateTimeField(null=True)
    # Why it was done, as that stood: `reasons`, and for an adjustment `force_kn` and `retension`.
    basis = models.JSONField(default=dict)

    class Meta:
        verbose_name = _("Work")
        default_related_name = "work_orders"
        constraints = [
            models.UniqueConstraint(
                fields=["anchor", "action"],
                condition=models.Q(status__in=["proposed", "scheduled"]),
                name="one_open_order",
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status in self.OPEN

    @property
    def force_before_kn(self) -> float | None:
        return self.basis.get("force_kn")

    @property
    def planned_status(self) -> str:
        return (self.Status.SCHEDULED if self.scheduled_on else self.Status.PROPOSED).value


class Closure(ActionRecord):
    """A manager's answer to one action of one reason: no work, a cause, or a confirmation."""

    reason_key = models.CharField(max_length=200)
    # The reason's date at the time: a load cell's later readings are not closed with it.
    observed_on = models.DateField()
    # For a load cell's reason, its newest reading at the time.
    read_until = models.DateTimeField(null=True)
    why = models.TextField(_("Reason"))
    closed_on = models.DateField(_("Closed on"), default=timezone.localdate)
    # For a retired anchor's gap: the anchor that took its place.
    successor = models.ForeignKey(
        Anchor, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Successor")
    )

    class Meta:
        verbose_name = _("Closed action")
        default_related_name = "closures"

    @staticmethod
    def counts_on(day: date) -> models.Q:
        """A review changes nothing on the slope, so it counts from the day of its record."""
        return models.Q(closed_on__lte=day) | models.Q(action="review", observed_on__lte=day)

    @property
    def outcome(self) -> str:
        if self.successor:
            return gettext("Succeeded by %(number)s") % {"number": self.successor.number}
        if self.reason_key.startswith("gap:"):
            return gettext("Gap accepted")
        names = {"review": gettext("Reviewed"), "investigate_cause": gettext("Cause")}
        return names.get(self.action, gettext("Closed without work"))
