"""The face map of a site's page."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Fault, Refusal, refuse_any
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Anchor, Site
from inspections.diagnosis import diagnose
from inspections.figures.face_map import Colouring, Outline, face_map
from inspections.planning.colourings import by_band, by_change, by_ratio_with_field
from inspections.planning.grading import Grader
from inspections.planning.past import anchors_on, days_on_record


def face_context(
    request: HttpRequest, site: Site, anchors: Sequence[Anchor], outlines: Sequence[Outline] = ()
) -> dict[str, Any]:
    """`?by=` names the colouring, and `?on=` a day to show in place of today."""
    grader = Grader(site.organisation_id)
    try:
        day, error = _day(request.GET.get("on", "")), ""
    except Refusal as refusal:
        day, error = None, str(refusal)
    names = {
        "condition": _("Condition"),
        "stage": _("Stage") if day else _("Stage now"),
        "ratio": _("Force ÷ design force"),
        "change": _("Change in force"),
    } | ({"band": grader.table.name} if grader.table else {})
    name = request.GET.get("by", "")
    name = name if name in names else "condition"
    if day:
        anchors = anchors_on(site, day)
        outlines = diagnose(site, anchors, day).outlines
    colouring: str | Colouring = name
    if name == "ratio":
        colouring = by_ratio_with_field(anchors)
    elif name == "change":
        colouring = by_change(site, anchors, day or timezone.localdate())
    elif name == "band":
        colouring = by_band(site, grader)
    return {
        "face": face_map(anchors, colouring, outlines=outlines),
        "colouring": name,
        "colourings": names,
        "face_day": day,
        "face_days": sorted({*days_on_record(site), *([day] if day else [])}, reverse=True),
        "face_day_error": error,
    }


def _day(text: str) -> date | None:
    if not text:
        return None
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise Refusal(Fault(_("Write the date as 2025-04-01."), "on")) from None
    refuse_any(past_date_faults(day, "on"))
    return day
