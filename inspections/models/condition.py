"""What the rules make of the records. Assessments and statuses can always be computed again."""

from typing import Any, ClassVar

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Member, Organisation
from anchors_mgmt.register.models import Anchor, Site


class Condition(models.TextChoices):
    URGENT = "urgent", _("Urgent")
    ACTION = "action", _("Needs action")
    MONITOR = "monitor", _("Monitor")
    SOUND = "sound", _("Sound")
    UNKNOWN = "unknown", _("Not inspected")


class SiteGrade(models.TextChoices):
    """The road authorities' four grades. Never shown as numerals, which would read as stages."""

    SOUND = "sound", _("Sound")
    MONITOR = "monitor", _("Monitoring grade")
    ACTION = "action", _("Early action grade")
    URGENT = "urgent", _("Emergency action grade")


def name_grade(grade: str | None, organisation: Organisation) -> str:
    """In the owner's words, where the owner has any."""
    return (organisation.grade_name(grade) or str(SiteGrade(grade).label)) if grade else ""


class Assessment(SiteRecord):
    SITE_PATH: ClassVar[str] = "anchor__site__"

    anchor = models.OneToOneField(Anchor, models.CASCADE, primary_key=True)
    condition = models.CharField(max_length=10, choices=Condition)
    severity = models.PositiveSmallIntegerField()
    reasons: Any = models.JSONField(default=list)
    # As "|replace_cap|stop_water|", which every database can search.
    action_codes = models.TextField(blank=True)
    is_contradicted = models.BooleanField()
    is_urgent_in_draft = models.BooleanField()
    is_rising = models.BooleanField(default=False)
    needs_review = models.BooleanField(default=False)
    # Of its column's displacement check, for an anchor in stage I: "passes", "fails" or empty.
    slope_verdict = models.CharField(max_length=10, blank=True)

    # From the latest lift-off test.
    stage = models.CharField(max_length=3, blank=True)
    liftoff_force_kn = models.FloatField(null=True)
    tested_on = models.DateField(null=True)
    # From the latest test or re-tensioning.
    current_stage = models.CharField(max_length=3, blank=True)
    current_force_kn = models.FloatField(null=True)
    nut_offset_mm = models.FloatField(null=True)
    # What to do about the force. Null where no millimetres may be given.
    retension_mm = models.FloatField(null=True)
    retension_target_kn = models.FloatField(null=True)
    # The rest of the `Instruction`: its `hold`, `inputs` and `range_kn`.
    instruction: Any = models.JSONField(default=dict)
    # The day on which it is out of date, even with no new record.
    outdated_on = models.DateField(null=True)

    # What it tells its site: see assessment/signs.py.
    has_force_sign = models.BooleanField(default=False)
    measured_on = models.DateField(null=True)
    head_trouble_on = models.DateField(null=True)

    last_inspected_on = models.DateField(null=True)
    next_inspection_on = models.DateField(null=True)
    grease_due_on = models.DateField(null=True)

    inputs = models.JSONField(default=dict)
    rules_version = models.PositiveSmallIntegerField()
    assessed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        # Trouble is rare, so each index holds only that.
        indexes = [
            models.Index(
                fields=["condition", "anchor"],
                condition=~models.Q(condition="sound"),
                name="not_sound",
            ),
            models.Index(
                fields=["anchor"],
                condition=models.Q(is_urgent_in_draft=True),
                name="urgent_in_draft",
            ),
            models.Index(
                fields=["anchor"], condition=models.Q(needs_review=True), name="in_review"
            ),
            models.Index(fields=["anchor"], condition=models.Q(is_rising=True), name="rising"),
            models.Index(
                fields=["anchor"], condition=models.Q(current_stage="I"), name="in_stage_one"
            ),
        ]

    @property
    def reason_keys(self) -> list[str]:
        return [reason["key"] for reason in self.reasons]

    @property
    def actions(self) -> list[str]:
        return [code for code in self.action_codes.split("|") if code]


class SiteStatus(SiteRecord):
    """A site's anchors in service, summed up so that lists need not count them."""

    site = models.OneToOneField(Site, models.CASCADE, primary_key=True, related_name="status")
    anchors = models.PositiveIntegerField(default=0)
    urgent = models.PositiveIntegerField(default=0)
    action = models.PositiveIntegerField(default=0)
    monitor = models.PositiveIntegerField(default=0)
    sound = models.PositiveIntegerField(default=0)
    unknown = models.PositiveIntegerField(default=0)
    severity = models.PositiveSmallIntegerField(null=True)
    last_inspected_on = models.DateField(null=True)
    next_inspection_on = models.DateField(null=True)
    grease_due_on = models.DateField(null=True)
    rules_version = models.PositiveSmallIntegerField(default=0)
    # The site's own, in the form of an anchor's.
    reasons: Any = models.JSONField(default=list)
    # In the same form, what leaves the condition alone: other open actions, and closed reasons.
    advice: Any = models.JSONField(default=list)
    # Ranks sites of one severity, by their own reasons.
    danger = models.PositiveSmallIntegerField(default=0)
    slope_inspected_on = models.DateField(null=True)
    # Whether the owner's follow-up has brought `next_inspection_on` forward.
    is_followed_up = models.BooleanField(default=False)
    outdated_on = models.DateField(null=True)

    @property
    def reason_codes(self) -> list[str]:
        return list(dict.fromkeys(reason["kind"] for reason in self.reasons))

    @property
    def actions(self) -> list[str]:
        reasons = (*self.reasons, *self.advice)
        return list(dict.fromkeys(code for reason in reasons for code in reason["actions"]))

    @property
    def counts(self) -> list[tuple[str, int]]:
        return [(condition, getattr(self, condition)) for condition in Condition.values]

    @property
    def worst(self) -> str:
        """One anchor never inspected keeps a site from being called sound."""
        order = ("urgent", "action", "monitor", "unknown", "sound")
        own = {reason["condition"] for reason in self.reasons}
        return next((each for each in order if getattr(self, each) or each in own), "unknown")

    @property
    def trouble(self) -> dict[str, Any]:
        """All that needs action: how many anchors, and the evidence of the site's own reasons."""
        grave = (each for each in self.reasons if each["condition"] in ("urgent", "action"))
        keys = [key for each in grave for key in each["facts"].get("evidence", [each["key"]])]
        return {"urgent": self.urgent, "anchors": self.urgent + self.action, "evidence": keys}

    @property
    def proposed_grade(self) -> SiteGrade | None:
        return None if self.worst == "unknown" else SiteGrade(self.worst)

    @property
    def proposed_grade_name(self) -> str:
        return name_grade(self.proposed_grade, self.site.organisation)


class SiteRating(SiteRecord):
    site = models.ForeignKey(Site, models.PROTECT, related_name="ratings")
    grade = models.CharField(_("Site grade"), max_length=10, choices=SiteGrade)
    proposed = models.CharField(_("Proposed grade"), max_length=10, choices=SiteGrade, blank=True)
    note = models.TextField(_("Reason"), blank=True)
    confirmed_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    confirmed_on = models.DateField(default=timezone.localdate)
    # The status's `trouble` at that time. Null if it was confirmed before that was kept.
    trouble: Any = models.JSONField(null=True)

    class Meta:
        verbose_name = _("Site grade")

    def __str__(self) -> str:
        return self.site.name

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None

    def covers(self, status: SiteStatus) -> bool:
        """Whether it was given on this proposal, and in sight of all this trouble."""
        then, now = self.trouble or status.trouble, status.trouble
        is_known = set(now["evidence"]) <= set(then["evidence"])
        is_no_worse = all(now[name] <= then[name] for name in ("urgent", "anchors"))
        return self.proposed == (status.proposed_grade or "") and is_known and is_no_worse

    @property
    def grade_name(self) -> str:
        return name_grade(self.grade, self.site.organisation)


class SlopeCheck(SiteRecord):
    """A column's displacement check as a manager accepted it."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="slope_checks")
    column = models.PositiveIntegerField(_("Column"))
    passed = models.BooleanField(_("Passed"))
    inputs = models.JSONField()
    result = models.JSONField()
    accepted_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    accepted_on = models.DateField(default=timezone.localdate)

    class Meta:
        verbose_name = _("Displacement check")

    def __str__(self) -> str:
        return self.site.name

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None
