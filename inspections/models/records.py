"""What was seen and measured."""

import uuid
from collections.abc import Iterable, Mapping
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.register.fields import measure, size
from anchors_mgmt.register.models import MOST_FORCE_KN, AnchorRecord, Site
from anchors_mgmt.ui.filters import local, number
from anchors_mgmt.ui.links import record_url
from inspections.raw_readings import RawReadings
from inspections.vocabulary import CLEAN, finding_name


class Inspection(SiteRecord):
    class Kind(models.TextChoices):
        PERIODIC = "periodic", _("Periodic")
        PATROL = "patrol", _("After a patrol")
        DISASTER = "disaster", _("After a quake or storm")
        SOUNDNESS = "soundness", _("Soundness survey")

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        APPROVED = "approved", _("Approved")

    HISTORY_LABELS = {"findings": _("Findings"), "tests": _("Force tests")}

    site = models.ForeignKey(Site, models.PROTECT, related_name="inspections")
    inspected_on = models.DateField(_("Inspected on"))
    kind = models.CharField(_("Kind"), max_length=20, choices=Kind, default=Kind.PERIODIC.value)
    inspector = models.CharField(_("Inspected by"), max_length=200, blank=True)
    weather = models.CharField(_("Weather"), max_length=50, blank=True)
    temperature_c = measure(_("Temperature (°C)"), -50, 60)
    remarks = models.TextField(_("Remarks"), blank=True)
    status = models.CharField(
        _("Status"), max_length=20, choices=Status, default=Status.DRAFT.value
    )
    approved_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Inspection")
        indexes = [
            models.Index(fields=["site", "inspected_on"]),
            models.Index(fields=["status", "inspected_on"]),
        ]

    def __str__(self) -> str:
        return f"{self.site.name} {self.inspected_on}"

    def get_absolute_url(self) -> str:
        return record_url("inspection", self.pk)

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None

    @property
    def is_draft(self) -> bool:
        return self.status == self.Status.DRAFT

    @property
    def is_sampled(self) -> bool:
        return self.kind == self.Kind.SOUNDNESS

    @property
    def is_approved(self) -> bool:
        return self.status == self.Status.APPROVED

    @staticmethod
    def describe_findings(rows: Iterable[Mapping[str, Any]]) -> str:
        return "\n".join(Finding(**row).in_full for row in rows)

    @staticmethod
    def describe_tests(rows: Iterable[Mapping[str, Any]]) -> str:
        return "\n".join(ForceTest(**row).in_full for row in rows)


def describe_finding(part: str, state: str, hue: float | None) -> str:
    name = local(finding_name(part, state))
    if hue is None:
        return name
    return gettext("%(finding)s (hue %(hue)s)") % {"finding": name, "hue": number(hue, 1)}


class Finding(AnchorRecord):
    """A part in a state. With no part: a clean visual inspection, or an anchor not reached."""

    FIELDS = ("part", "state", "hue", "size_mm", "note")

    inspection = models.ForeignKey(Inspection, models.CASCADE, db_index=False)
    part = models.CharField(_("Part"), max_length=30, blank=True)
    state = models.CharField(_("State"), max_length=30)
    hue = measure(_("Hue (0 to 8)"), 0, 8)
    size_mm = size(_("Crack width or protrusion (mm)"), 10_000)
    note = models.TextField(_("Note"), blank=True)

    class Meta:
        default_related_name = "findings"
        constraints = [
            models.UniqueConstraint(
                fields=["inspection", "anchor", "part", "state"], name="finding_once"
            )
        ]

    @property
    def name(self) -> str:
        name = describe_finding(self.part, self.state, self.hue)
        return name if self.size_mm is None else f"{name} {self.size_mm:g} mm"

    @property
    def is_clean_visual(self) -> bool:
        return not self.part and self.state == CLEAN

    @property
    def in_full(self) -> str:
        return " / ".join(filter(None, (self.name, self.note)))


class ForceTest(AnchorRecord):
    class Kind(models.TextChoices):
        LIFTOFF = "liftoff", _("Lift-off test")
        DESIGN_FORCE = "design_force", _("Design force test")
        CAPACITY = "capacity", _("Capacity test")
        MULTI_CYCLE = "multi_cycle", _("Multi-cycle test")

    class Outcome(models.TextChoices):
        LIFTED = "lifted", _("Lifted off")
        NOT_LIFTED = "not_lifted", _("Did not lift")
        SLIPPED = "slipped", _("Slipped")
        # A multi-cycle test starts from a released anchor, so nothing lifts off.
        HELD = "held", _("Held its load")

    class Grip(models.TextChoices):
        HEAD = "head", _("By the anchor head")
        STUB = "stub", _("By the tendon stub")

    TYPED_FIELDS = (
        "kind",
        "outcome",
        "grip",
        "liftoff_force_kn",
        "highest_load_kn",
        "temperature_c",
        "note",
    )
    FIELDS = (*TYPED_FIELDS, "readings", "lines", "automatic", "raw")

    inspection = models.ForeignKey(Inspection, models.CASCADE)
    kind = models.CharField(_("Test"), max_length=20, choices=Kind, default=Kind.LIFTOFF.value)
    outcome = models.CharField(
        _("Outcome"), max_length=20, choices=Outcome, default=Outcome.LIFTED.value
    )
    liftoff_force_kn = measure(_("Lift-off force (kN)"), 0, MOST_FORCE_KN)
    highest_load_kn = size(_("Highest load (kN)"), MOST_FORCE_KN)
    temperature_c = measure(_("Temperature (°C)"), -50, 60)
    note = models.TextField(_("Note"), blank=True)
    grip = models.CharField(_("Gripping method"), max_length=10, choices=Grip, blank=True)
    # [{"load_kn", "displacement_mm"}], in the order taken.
    readings = models.JSONField(_("Jack readings"), default=list, blank=True)
    # {"first_line", "second_line"}, two such points each, where an engineer moved the fitted ones.
    lines = models.JSONField(_("Corrected lines"), default=dict, blank=True)
    # {"outcome", "force_kn"} as read off the curve, kept beside an engineer's other answer.
    automatic = models.JSONField(default=dict, blank=True)
    # The `RawReadings` that `readings` were converted from, if any.
    raw = models.JSONField(null=True, blank=True)

    class Meta:
        default_related_name = "force_tests"

    @property
    def name(self) -> str:
        force = self.highest_load_kn if self.liftoff_force_kn is None else self.liftoff_force_kn
        outcome = self.get_outcome_display()
        return outcome if force is None else f"{outcome} {number(force, 1)} kN"

    @property
    def raw_readings(self) -> RawReadings | None:
        return RawReadings.model_validate(self.raw) if self.raw else None

    @property
    def is_graded(self) -> bool:
        return self.outcome in (self.Outcome.LIFTED, self.Outcome.NOT_LIFTED)

    @property
    def is_corrected(self) -> bool:
        answer = {"outcome": self.outcome, "force_kn": self.liftoff_force_kn}
        return bool(self.automatic) and self.automatic != answer

    @property
    def in_full(self) -> str:
        highest = self.highest_load_kn and f"≤ {number(self.highest_load_kn, 1)} kN"
        warmth = self.temperature_c is not None and f"{number(self.temperature_c)} °C"
        raw = self.raw_readings
        parts = (
            self.get_kind_display(),
            self.name,
            highest,
            self.get_grip_display(),
            warmth,
            raw and raw.jack and raw.jack.name,
            *(raw.warnings() if raw else ()),
            self.note,
        )
        return " / ".join(str(each) for each in parts if each)


def picture_name(name: str) -> str:
    """A picture that was sent under another kind of name is not handed on under it."""
    is_picture = name.lower().endswith((".jpg", ".jpeg", ".png", ".webp", ".heic", ".heif"))
    return name if is_picture else f"{name}.jpg"


def photo_path(photo: models.Model, filename: str) -> str:
    name = uuid.uuid4().hex
    return f"photos/{name[:2]}/{name}"


class Photo(AnchorRecord):
    inspection = models.ForeignKey(Inspection, models.CASCADE)
    name = models.TextField(_("File name"))
    original = models.FileField(_("Stored as"), upload_to=photo_path)
    preview = models.FileField(upload_to=photo_path)
    sha256 = models.CharField(max_length=64)
    caption = models.CharField(_("Caption"), max_length=200, blank=True, default="")
    # {"shape", "start", "end"}: see `photo_copies.draw_mark`. The preview shows it.
    mark: Any = models.JSONField(_("Circle or arrow"), default=dict, blank=True)

    class Meta:
        verbose_name = _("Photo")
        default_related_name = "photos"

    @property
    def label(self) -> str:
        return self.caption or self.name

    @property
    def preview_url(self) -> str:
        """It changes with the picture, which browsers keep for an hour."""
        return f"{record_url('photo', self.pk)}?v={str(self.preview.name)[-8:]}"

    @property
    def download_name(self) -> str:
        return picture_name(self.name)
