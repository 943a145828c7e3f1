from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.models import Member


class Token(models.Model):
    """Acts as its member, with the role and sites that the member has at the time of a request."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="tokens")
    name = models.CharField(_("Used for"), max_length=100)
    # The secret is 256 random bits, so a slow or salted hash would add nothing.
    sha256 = models.CharField(max_length=64, unique=True)
    ending = models.CharField(_("Ends in"), max_length=4)
    created_on = models.DateField(default=timezone.localdate)
    last_used_on = models.DateField(null=True)
    revoked_on = models.DateField(_("Revoked on"), null=True)

    class Meta:
        verbose_name = _("API token")

    def __str__(self) -> str:
        return f"{self.member} …{self.ending}"
