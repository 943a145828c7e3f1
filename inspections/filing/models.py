import uuid

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.register.models import Site


def report_path(report: "Report", filename: str) -> str:
    return f"reports/{uuid.uuid4().hex}"


class Report(SiteRecord):
    """One revision of the report on a day's inspections. Once issued, it never changes."""

    COVER_FIELDS = ("project", "client", "contractor", "engineer", "period_from", "period_to")
    FIELDS = (*COVER_FIELDS, "opinion", "correction")

    site = models.ForeignKey(Site, models.PROTECT, related_name="reports")
    inspected_on = models.DateField(_("Inspected on"))
    # 0 for the first issue.
    revision = models.PositiveSmallIntegerField(_("Revision"), default=0)
    project = models.CharField(_("Project name"), max_length=200, blank=True)
    client = models.CharField(_("Client"), max_length=200, blank=True)
    contractor = models.CharField(_("Contractor"), max_length=200, blank=True)
    engineer = models.CharField(_("Engineer in charge"), max_length=100, blank=True)
    period_from = models.DateField(_("Contract period, from"), null=True, blank=True)
    period_to = models.DateField(_("Contract period, to"), null=True, blank=True)
    # While it is blank, the diagnosis is printed.
    opinion = models.TextField(_("Overall opinion"), blank=True)
    # Of the diagnosis that stood when the opinion was last saved.
    opinion_basis = models.CharField(max_length=20, blank=True)
    correction = models.TextField(_("What is corrected, and why"), blank=True)
    version = models.PositiveIntegerField(default=1)

    # The rest is blank until it is issued. Revisions share their number.
    number = models.CharField(_("Report number"), max_length=20, blank=True)
    issued_on = models.DateField(_("Issued on"), null=True)
    approved_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")
    # Whether `opinion` was filled from the diagnosis on issue, so that a revision drafts it anew.
    is_opinion_drafted = models.BooleanField(default=False)
    language = models.CharField(max_length=5, blank=True)
    file = models.FileField(upload_to=report_path, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    # Of the draft that was approved, and of the day's inspections at that time.
    draft_fingerprint = models.CharField(max_length=20, blank=True)
    records_fingerprint = models.CharField(max_length=20, blank=True)

    class Meta:
        verbose_name = _("Inspection report")
        constraints = [
            models.UniqueConstraint(
                fields=["site", "inspected_on", "revision"], name="report_revision_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.site.name} {self.inspected_on}"

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None

    @property
    def label(self) -> str:
        if not self.issued_on:
            return gettext("Draft, not approved")
        if self.revision:
            return gettext("No. %(number)s, revision %(revision)s") % vars(self)
        return gettext("No. %(number)s") % vars(self)

    @property
    def file_name(self) -> str:
        return f"{gettext('Inspection report')}_{self.label}_{self.inspected_on}_{self.site}.pdf"
