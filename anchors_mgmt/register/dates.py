from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault
from anchors_mgmt.register.models import Anchor

EARLIEST = date(1900, 1, 1)


def past_date_faults(day: date | None, field: str, index: int = 0) -> list[Fault]:
    """A record from the future would outrank everything that is observed until then."""
    if day is not None and day > timezone.localdate():
        return [Fault(_("This date is in the future."), field, index)]
    if day is not None and day < EARLIEST:
        return [Fault(_("This date is before 1900."), field, index)]
    return []


def installation_faults(anchor: Anchor, day: date, field: str, index: int = 0) -> list[Fault]:
    """Nothing is recorded of an anchor before it was there. A year or month counts whole."""
    if anchor.installed and day < anchor.installed:
        message = _("This date is before anchor %(number)s was installed (%(installed)s).")
        values = {"number": anchor.number, "installed": anchor.installed_text}
        return [Fault(message % values, field, index)]
    return []
