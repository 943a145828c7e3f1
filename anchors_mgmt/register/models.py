from datetime import date
from typing import ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import FIRST_MODERN_YEAR as FIRST_MODERN_YEAR
from anchors_mgmt.accounts.models import Member, Organisation
from anchors_mgmt.register.fields import count, measure, size
from anchors_mgmt.tables import ApproximateDate
from anchors_mgmt.ui.links import record_url

MOST_FORCE_KN = 100_000


class Site(SiteRecord):
    class Structure(models.TextChoices):
        CUT_SLOPE = "cut_slope", _("Cut slope")
        FILL = "fill", _("Fill")
        LANDSLIDE = "landslide", _("Landslide")
        WALL = "wall", _("Wall")
        ABUTMENT = "abutment", _("Abutment")
        QUAY = "quay", _("Quay")
        BUILDING = "building", _("Building")

    class DesignField(models.TextChoices):
        CIVIL = "civil", _("Civil works")
        PORT = "port", _("Port")
        FISHING_PORT = "fishing_port", _("Fishing port")
        BUILDING = "building", _("Architecture")

    class Corrosion(models.TextChoices):
        GENERAL = "general", _("Class II (general)")
        SALT = "salt", _("Class III (salt)")
        ACID = "acid", _("Class III (acid soil)")

    class EmergencyRoute(models.TextChoices):
        FIRST = "first", _("First class")
        SECOND = "second", _("Second class")
        THIRD = "third", _("Third class")
        NONE = "none", _("Not designated")

    class Detour(models.TextChoices):
        NONE = "none", _("No detour")
        LONG = "long", _("Only a long detour")
        AVAILABLE = "available", _("Detour available")

    class Below(models.TextChoices):
        HOMES = "homes", _("Homes")
        RAILWAY = "railway", _("Railway")
        FACILITY = "facility", _("School, hospital or other facility")
        ROAD = "road", _("Road only")
        NOTHING = "nothing", _("Nothing to protect")

    SITE_PATH: ClassVar[str] = ""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="sites")
    name = models.CharField(_("Site name"), max_length=200)
    code = models.CharField(_("Site code"), max_length=50, blank=True)
    route = models.CharField(_("Route"), max_length=200, blank=True)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    latitude = measure(_("Latitude (°)"), -90, 90)
    longitude = measure(_("Longitude (°)"), -180, 180)
    structure = models.CharField(_("Structure"), max_length=20, choices=Structure, blank=True)
    design_field = models.CharField(
        _("Design field"), max_length=20, choices=DesignField, blank=True
    )
    corrosion_class = models.CharField(
        _("Corrosion class"), max_length=20, choices=Corrosion, blank=True
    )
    height_m = size(_("Height (m)"), 1000)
    interval_years = models.PositiveSmallIntegerField(
        _("Inspection interval (years)"),
        default=5,
        validators=[MinValueValidator(1), MaxValueValidator(50)],
    )
    allowable_displacement_mm = size(_("Allowable displacement (mm)"), 10_000)
    # What a failure would cost. Blank is unknown, which a plan takes as the worst.
    traffic_per_day = count(_("Traffic (vehicles a day)"), 1_000_000)
    emergency_route = models.CharField(
        _("Emergency route"), max_length=20, choices=EmergencyRoute, blank=True
    )
    detour = models.CharField(_("Detour"), max_length=20, choices=Detour, blank=True)
    below = models.CharField(_("What lies below"), max_length=20, choices=Below, blank=True)
    reminded = models.ManyToManyField(
        Member, blank=True, related_name="reminded_sites", verbose_name=_("Who is reminded")
    )
    remarks = models.TextField(_("Remarks"), blank=True)
    retired_on = models.DateField(_("Retired on"), null=True, blank=True)

    name_key = models.TextField()
    code_key = models.TextField(blank=True)
    sort_key = models.TextField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Site")
        constraints = [
            models.UniqueConstraint(fields=["organisation", "name_key"], name="site_name_once")
        ]
        indexes = [models.Index(fields=["organisation", "sort_key"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return record_url("site", self.pk)

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.pk, None


class Anchor(SiteRecord):
    class Precision(models.TextChoices):
        DAY = "day", _("To the day")
        MONTH = "month", _("Month only")
        YEAR = "year", _("Year only")

    class TypeMark(models.TextChoices):
        OLD = "old", _("Old type")
        MODERN = "modern", _("Modern type")

    site = models.ForeignKey(Site, models.PROTECT, related_name="anchors", db_index=False)
    number = models.CharField(_("Anchor number"), max_length=50)
    row = count(_("Row"), 9999)
    column = count(_("Column"), 9999)
    # Names, not references: an unknown one is kept, and counts from the day it is defined.
    spec = models.CharField(_("Spec"), max_length=100, blank=True)
    head = models.CharField(_("Head grade"), max_length=100, blank=True)
    design_force_kn = size(_("Design force (kN)"), MOST_FORCE_KN)
    lockoff_force_kn = measure(_("Lock-off force (kN)"), 0, MOST_FORCE_KN)
    free_length_m = size(_("Free length (m)"), 300)
    bond_length_m = size(_("Bond length (m)"), 100)
    bond_diameter_mm = size(_("Bond diameter (mm)"), 2000)
    ground_friction_mpa = size(_("Ground friction (N/mm²)"), 20)
    inclination_deg = measure(_("Inclination (°)"), -90, 90)
    slip_angle_deg = measure(_("Slip angle (°)"), -90, 90)
    tendon_stub_mm = measure(_("Tendon stub (mm)"), 0, 5000)
    installed_on = models.DateField(
        _("Installed on"),
        null=True,
        blank=True,
        validators=[MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(2200, 1, 1))],
    )
    installed_precision = models.CharField(
        _("Installation date known"), max_length=5, choices=Precision, default=Precision.DAY.value
    )
    # Blank leaves it to the year of installation.
    old_type_mark = models.CharField(
        _("Old or modern type"), max_length=6, choices=TypeMark, blank=True
    )
    latitude = measure(_("Latitude (°)"), -90, 90)
    longitude = measure(_("Longitude (°)"), -180, 180)
    remarks = models.TextField(_("Remarks"), blank=True)
    extra = models.JSONField(_("Other columns"), default=dict, blank=True)
    registered_on = models.DateField(_("Registered on"), default=timezone.localdate)
    retired_on = models.DateField(_("Retired on"), null=True, blank=True)

    number_key = models.TextField()
    sort_key = models.TextField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = _("Anchor")
        constraints = [
            models.UniqueConstraint(fields=["site", "number_key"], name="anchor_number_once")
        ]
        indexes = [
            models.Index(fields=["site", "sort_key"]),
            models.Index(
                fields=["site"], condition=models.Q(retired_on__isnull=False), name="retired"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.site.name} {self.number}"

    def get_absolute_url(self) -> str:
        return record_url("anchor", self.pk)

    @property
    def history_scope(self) -> tuple[int, int]:
        return self.site_id, self.pk

    @property
    def is_old_type(self) -> bool:
        year = self.site.organisation.first_modern_year
        return counts_as_old_type(self.old_type_mark, self.installed_on, year)

    @property
    def installed(self) -> date | None:
        """The installation date, as exact as it is known."""
        if self.installed_on is None or self.installed_precision == self.Precision.DAY:
            return self.installed_on
        return ApproximateDate.of(self.installed_on, self.installed_precision)  # type: ignore[arg-type]

    @property
    def installed_text(self) -> str:
        length = {"year": 4, "month": 7}.get(self.installed_precision)
        return self.installed_on.isoformat()[:length] if self.installed_on else ""


def with_sites(anchors: list[Anchor]) -> list[Anchor]:
    """As `prefetch_related("site__organisation")` would leave them, but quicker."""
    stored = Site.objects.select_related("organisation")
    sites = stored.in_bulk({anchor.site_id for anchor in anchors})
    for anchor in anchors:
        anchor._state.fields_cache = {"site": sites[anchor.site_id]}
    return anchors


def counts_as_old_type(mark: str | None, installed_on: date | None, first_modern_year: int) -> bool:
    if mark:
        return mark == Anchor.TypeMark.OLD
    return installed_on is not None and installed_on.year < first_modern_year


class AnchorRecord(SiteRecord):
    SITE_PATH: ClassVar[str] = "anchor__site__"

    anchor = models.ForeignKey(Anchor, models.PROTECT)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.anchor)

    @property
    def history_scope(self) -> tuple[int, int]:
        return self.anchor.history_scope


class HeadChange(AnchorRecord):
    changed_on = models.DateField(_("Changed on"))
    previous = models.CharField(_("Previous head grade"), max_length=100, blank=True)
    head = models.CharField(_("New head grade"), max_length=100)
    # The keys of the reasons that were on record, which orders it within its day.
    answers = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = _("Change of head")
        default_related_name = "head_changes"
        ordering = ["changed_on", "pk"]


class OwnSpec(models.Model):
    """Another make, by its strands or by its capacities."""

    class BondType(models.TextChoices):
        ECF_STRAND = "ecf_strand", _("Tension type, sand-coated ECF strand")
        PLAIN_STRAND = "plain_strand", _("Tension type, plain strand")
        COMPRESSION = "compression", _("Compression type")

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="specs")
    name = models.CharField(_("Spec name"), max_length=100)
    strand_mm = size(_("Strand diameter (mm)"), 100)
    strands = count(_("Strands"), 1000)
    ultimate_kn = size(_("Ultimate capacity (kN)"), MOST_FORCE_KN)
    yield_kn = size(_("Yield capacity (kN)"), MOST_FORCE_KN)
    area_mm2 = size(_("Steel area (mm²)"), 100_000)
    perimeter_mm = size(_("Perimeter (mm)"), 10_000)
    bond_type = models.CharField(_("Bond type"), max_length=20, choices=BondType, blank=True)
    restraint_length_m = size(_("Restraint length (m)"), 100)
    nut_travel_down_mm = measure(_("Nut travel, down (mm)"), 0, 1000)
    nut_travel_up_mm = measure(_("Nut travel, up (mm)"), 0, 1000)

    class Meta:
        verbose_name = _("Spec")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class OwnHead(models.Model):
    class Inside(models.TextChoices):
        FROM_AFAR = "from_afar", _("Visible from afar")
        CLOSE_UP = "close_up", _("Visible close up")
        NO = "no", _("Not visible")

    class Seal(models.TextChoices):
        PLATE = "plate", _("Plate seal")
        BACK = "back", _("Back seal")

    class Fixing(models.TextChoices):
        WEDGE_NUT = "wedge_nut", _("Wedge and nut")
        NUT = "nut", _("Nut only")

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="heads")
    code = models.CharField(_("Code"), max_length=100)
    name_ja = models.CharField(_("Name in Japanese"), max_length=100, blank=True)
    name_en = models.CharField(_("Name in English"), max_length=100, blank=True)
    greased = models.BooleanField(_("Greased"), default=True)
    inside_visible = models.CharField(_("Inside of the cap"), max_length=20, choices=Inside)
    seal = models.CharField(_("Seal"), max_length=20, choices=Seal)
    fixing = models.CharField(_("Fixing"), max_length=20, choices=Fixing)

    class Meta:
        verbose_name = _("Head grade")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class MakeAlias(models.Model):
    """A ledger's name for a spec or head that is known under another."""

    class Kind(models.TextChoices):
        SPEC = "spec", _("Spec")
        HEAD = "head", _("Head grade")

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="make_aliases")
    kind = models.CharField(_("Kind"), max_length=4, choices=Kind)
    name = models.CharField(_("Name"), max_length=100)
    same_as = models.CharField(_("Same as"), max_length=100)

    class Meta:
        verbose_name = _("Other name")
        ordering = ["kind", "name"]

    def __str__(self) -> str:
        return self.name
