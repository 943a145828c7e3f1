import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.register.models import Site


def paper_path(paper: "Paper", filename: str) -> str:
    name = uuid.uuid4().hex
    return f"papers/{name[:2]}/{name}"


class Paper(SiteRecord):
    class Kind(models.TextChoices):
        DRAWING = "drawing", pgettext_lazy("kind of paper", "Drawing")
        REPORT = "report", pgettext_lazy("kind of paper", "Report")
        OVERVIEW = "overview", pgettext_lazy("kind of paper", "Overview photo")
        OTHER = "other", pgettext_lazy("kind of paper", "Other")

    site = models.ForeignKey(Site, models.PROTECT, related_name="papers")
    kind = models.CharField(_("Kind"), max_length=20, choices=Kind)
    name = models.TextField(_("File name"))
    note = models.CharField(_("Description"), max_length=200, blank=True)
    original = models.FileField(_("Stored as"), upload_to=paper_path)
    # Only a picture has one.
    preview = models.FileField(upload_to=paper_path, blank=True)
    size_bytes = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("Paper")
        ordering = ["kind", "-pk"]
        constraints = [models.UniqueConstraint(fields=["site", "sha256"], name="paper_once")]

    def __str__(self) -> str:
        return self.name

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None
