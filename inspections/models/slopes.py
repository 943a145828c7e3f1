"""What was seen of the slope itself, and a manager's answers to a site's own reasons."""

import hashlib
import json
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, ClassVar

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import SiteRecord
from anchors_mgmt.register.fields import count, size
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import local, number
from inspections.models.records import Inspection, photo_path, picture_name
from inspections.models.work import ActionRecord
from inspections.vocabulary import CLEAN
from inspections.vocabulary.slope import ELEMENTS, STATES, WHOLE_SLOPE, defect_name


class SlopeFinding(SiteRecord):
    """An element of the slope in a state. With no element: nothing wrong with any of it."""

    SITE_PATH: ClassVar[str] = "inspection__site__"
    FIELDS = ("number", "element", "state", "size_mm", "length_m", "row", "column", "place", "note")

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="slope_findings")
    # The same in each inspection of the site that sees this defect. Blank for nothing wrong.
    number = models.CharField(_("Defect number"), max_length=50, blank=True)
    element = models.CharField(_("Part of the slope"), max_length=20, blank=True)
    state = models.CharField(_("State"), max_length=20)
    size_mm = size(_("Width, step or depth (mm)"), 100_000)
    length_m = size(_("Length (m)"), 10_000)
    row = count(_("Nearest row"), 9999)
    column = count(_("Nearest column"), 9999)
    place = models.CharField(_("Place"), max_length=200, blank=True)
    note = models.TextField(_("Note"), blank=True)

    class Meta:
        verbose_name = _("Slope finding")
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.inspection} {self.number}".strip()

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.inspection.history_scope

    @staticmethod
    def describe_element(code: str) -> str:
        return local(ELEMENTS.get(code, WHOLE_SLOPE))

    @staticmethod
    def describe_state(code: str) -> str:
        return local(STATES[code])

    @property
    def is_defect(self) -> bool:
        return self.state != CLEAN

    @property
    def name(self) -> str:
        return local(defect_name(self.element, self.state))

    @property
    def title(self) -> str:
        return f"{self.number} {self.name}".strip()

    @property
    def fingerprint(self) -> str:
        said = [getattr(self, name) for name in self.FIELDS]
        return hashlib.sha256(json.dumps(said).encode()).hexdigest()[:20]

    @property
    def size_text(self) -> str:
        return describe_size(vars(self))

    @property
    def place_text(self) -> str:
        return describe_place(vars(self))


def describe_size(values: Mapping[str, Any]) -> str:
    sizes = ((values["size_mm"], "mm"), (values["length_m"], "m"))
    return " × ".join(f"{number(value)} {unit}" for value, unit in sizes if value is not None)


def describe_place(values: Mapping[str, Any]) -> str:
    near = {
        "row": pgettext("on a face", "row %(row)s"),
        "column": pgettext("on a face", "column %(column)s"),
    }
    known = (text % values for name, text in near.items() if values[name] is not None)
    return gettext(", ").join(filter(None, (values["place"], *known)))


class SlopePhoto(SiteRecord):
    SITE_PATH: ClassVar[str] = "finding__inspection__site__"

    finding = models.ForeignKey(SlopeFinding, models.CASCADE, related_name="photos")
    name = models.TextField(_("File name"))
    original = models.FileField(_("Stored as"), upload_to=photo_path)
    preview = models.FileField(upload_to=photo_path)
    sha256 = models.CharField(max_length=64)
    # Unlike an anchor's photo, it has neither.
    caption, mark = "", MappingProxyType[str, Any]({})

    class Meta:
        verbose_name = _("Photo")
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.finding)

    @property
    def inspection(self) -> Inspection:
        return self.finding.inspection

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.finding.history_scope

    @property
    def download_name(self) -> str:
        return picture_name(self.name)


class SiteClosure(SiteRecord):
    """What came of one action of a site's own reason, or why it is not needed."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="closures")
    reason_key = models.CharField(max_length=200)
    action = models.CharField(_("Action"), max_length=30)
    # The keys of the observations behind the reason. Any other opens it again.
    evidence: Any = models.JSONField(default=list)
    why = models.TextField(_("Result or reason"))
    # Only a repair ends a defect. One that was judged to need none is still watched.
    is_repaired = models.BooleanField(_("Repaired"), default=False)
    # An investigation that found the ground at fault ends nothing: it calls for works.
    is_confirmed = models.BooleanField(_("Trouble confirmed"), default=False)
    closed_on = models.DateField(_("Closed on"), default=timezone.localdate)

    describe_action = staticmethod(ActionRecord.describe_action)

    class Meta:
        verbose_name = _("Closed action")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.site.name

    @property
    def history_scope(self) -> tuple[int, None]:
        return self.site_id, None

    @property
    def action_name(self) -> str:
        name = self.describe_action(self.action)
        if self.is_confirmed:
            return f"{name} ({_('Trouble confirmed')})"
        if self.action != "repair_slope":
            return name
        outcome = _("Repaired") if self.is_repaired else _("Not repaired: keep watching it")
        return f"{name} ({outcome})"
