import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.models import Organisation


def form_path(form: "OwnerForm", filename: str) -> str:
    return f"forms/{uuid.uuid4().hex}"


class OwnerForm(models.Model):
    """A workbook with marks, as it was uploaded."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="owner_forms")
    name = models.CharField(_("Name of the form"), max_length=100)
    file = models.FileField(_("Stored as"), upload_to=form_path)
    uploaded_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name = _("Excel form")
        constraints = [
            models.UniqueConstraint(fields=["organisation", "name"], name="owner_form_name_once")
        ]

    def __str__(self) -> str:
        return self.name
