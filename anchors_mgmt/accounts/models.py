from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.serializers.json import DjangoJSONEncoder
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

# Earlier anchors were built before corrosion protection was specified (KJS 6.2(2)).
FIRST_MODERN_YEAR = 1990


class Role(models.TextChoices):
    """In rising order: each role may do all that the one before it may."""

    VIEWER = "viewer", _("Viewer")
    INSPECTOR = "inspector", _("Inspector")
    MANAGER = "manager", _("Manager")
    OWNER = "owner", _("Owner")


class Organisation(models.Model):
    name = models.CharField(_("Organisation name"), max_length=200, unique=True)
    grease_interval_years = models.PositiveSmallIntegerField(
        _("Grease interval (years)"),
        default=10,
        validators=[MinValueValidator(1), MaxValueValidator(50)],
    )
    first_modern_year = models.PositiveSmallIntegerField(
        _("Old type if installed before (year)"),
        default=FIRST_MODERN_YEAR,
        blank=True,
        validators=[MinValueValidator(1950), MaxValueValidator(2050)],
    )
    era_dates = models.BooleanField(_("Era dates in Japanese PDFs"), default=False)
    first_inspection_years = models.PositiveSmallIntegerField(
        _("First inspection within (years)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(50)],
    )
    follow_up_months = models.PositiveSmallIntegerField(
        _("Follow-up of a site in trouble (months)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
    )
    escalation_minutes = models.PositiveSmallIntegerField(
        _("Tell the owners of an unacknowledged alert after (minutes)"),
        null=True,
        blank=True,
        default=60,
        validators=[MinValueValidator(1), MaxValueValidator(10_080)],
    )
    sound_grade_name = models.CharField(_("Own name for “Sound”"), max_length=30, blank=True)
    monitor_grade_name = models.CharField(
        _("Own name for “Monitoring grade”"), max_length=30, blank=True
    )
    action_grade_name = models.CharField(
        _("Own name for “Early action grade”"), max_length=30, blank=True
    )
    urgent_grade_name = models.CharField(
        _("Own name for “Emergency action grade”"), max_length=30, blank=True
    )
    gsi_tiles = models.BooleanField(_("Show GSI Tiles behind the map"), default=False)
    is_demo = models.BooleanField(_("Made-up data"), default=False)

    class Meta:
        verbose_name = _("Organisation")

    def __str__(self) -> str:
        return self.name

    def grade_name(self, grade: str) -> str:
        """The owner's own name for a site grade, if there is one."""
        return getattr(self, f"{grade}_grade_name")


class MemberManager(BaseUserManager["Member"]):
    def get(self, *conditions: Any, **lookups: Any) -> "Member":
        """Every request gets its member this way, and then needs the organisation."""
        return self.select_related("organisation").get(*conditions, **lookups)

    def get_by_natural_key(self, username: str | None) -> "Member":
        return self.get(email=(username or "").lower())


class Member(AbstractBaseUser):
    """One account in one organisation, so that no owner controls a way into another's data."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="members")
    email = models.EmailField(_("Email address"), unique=True)
    name = models.CharField(_("Name"), max_length=100, blank=True)
    role = models.CharField(_("Role"), max_length=20, choices=Role)
    language = models.CharField(_("Language"), max_length=5, choices=settings.LANGUAGES, blank=True)
    is_active = models.BooleanField(_("May sign in"), default=True)
    # A flag of its own, so that an empty list of sites means none and never all.
    limited_to_sites = models.BooleanField(_("Limited to named sites"), default=False)
    sites = models.ManyToManyField(
        "register.Site", blank=True, related_name="limited_members", verbose_name=_("Sites")
    )

    # Files made before this may hold what the member can no longer see.
    narrowed_at = models.DateTimeField(null=True, blank=True)

    totp_secret = models.CharField(_("Two-step sign-in"), max_length=64, blank=True)
    # The time step of the last code that was accepted.
    totp_step = models.BigIntegerField(default=0)

    objects: ClassVar[MemberManager] = MemberManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        verbose_name = _("Member")

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def mail_language(self) -> str:
        return self.language or settings.LANGUAGE_CODE


class Route(models.TextChoices):
    PAGE = "page", _("Web page")
    IMPORT = "import", _("Import")
    COMMAND = "command", _("Command")
    FIELD = "field", _("Field app")
    API = "api", _("API")


class Change(models.Model):
    """One write: who changed what, before and after. Never edited or deleted."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, db_index=False)
    at = models.DateTimeField(default=timezone.now)
    member = models.ForeignKey(Member, models.PROTECT, null=True, db_index=False)
    route = models.CharField(max_length=20, choices=Route)
    model = models.CharField(max_length=100)
    record_id = models.BigIntegerField()
    label = models.TextField()
    # Plain numbers, since the accounts stand below the apps that own these records.
    site_id = models.BigIntegerField(null=True, db_index=True)
    anchor_id = models.BigIntegerField(null=True, db_index=True)
    before: Any = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after: Any = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    reason = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["organisation", "-id"])]
