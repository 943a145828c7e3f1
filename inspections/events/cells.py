"""Each load cell's force before an event and after it."""

from datetime import timedelta
from typing import Any

from django.db.models import Case, F, FloatField, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Abs, Round
from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from inspections.events.models import Event
from inspections.models import CellReading, LoadCell

# Our rule: a reading further from the event than this says nothing of it.
SPAN = timedelta(days=7)
_DAY, _MINUTE = timedelta(days=1), timedelta(minutes=1)
_COLUMNS = {"at": "at", "kn": "force_kn", "low": "low_kn", "high": "high_kn"}


def cells_around(actor: Actor, event: Event) -> QuerySet[Any]:
    """Those of the called sites. Cells that lack a sure reading first, then the largest change."""
    # A quake's time is cut to the minute, and a day's 24 hours of rain may begin the day before.
    is_rain = event.kind == Event.Kind.RAIN
    start, end = (event.at - _DAY, event.at + _DAY) if is_rain else (event.at, event.at + _MINUTE)
    readings = CellReading.objects.filter(cell=OuterRef("pk"))
    # A reading with a date alone is stored at midnight, and may have been taken at any hour.
    midnight = timezone.localtime(start).replace(hour=0, minute=0, second=0)
    before = readings.filter(at__range=(start - SPAN, start)).exclude(at=midnight).order_by("-at")
    after = readings.filter(at__range=(end, end + SPAN)).order_by("at")
    ends = {
        f"{side}_{name}": Subquery(nearest.values(column)[:1])
        for side, nearest in (("before", before), ("after", after))
        for name, column in _COLUMNS.items()
    }
    # Adding 0 turns −0.0 into 0.0.
    change = Round(F("after_kn") - F("before_kn"), 1, output_field=FloatField()) + 0.0
    return (
        LoadCell.objects.seen_by(actor)
        .filter(anchor__site__called_sites__callout=event.callout_id, anchor__retired_on=None)
        .exclude(ended_on__lt=end)
        .select_related("anchor__site")
        .annotate(**ends)
        .annotate(change_kn=Case(When(before_high=None, after_high=None, then=change)))
        .order_by(Abs("change_kn").desc(nulls_first=True), "pk")
    )
