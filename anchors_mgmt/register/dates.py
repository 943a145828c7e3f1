from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault

EARLIEST = date(1900, 1, 1)


def past_date_faults(day: date | None, field: str, index: int = 0) -> list[Fault]:
    """A record from the future would outrank everything that is observed until then."""
    if day is not None and day > timezone.localdate():
        return [Fault(_("This date is in the future."), field, index)]
    if day is not None and day < EARLIEST:
        return [Fault(_("This date is before 1900."), field, index)]
    return []
