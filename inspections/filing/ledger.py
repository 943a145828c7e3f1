"""The photo ledger (写真台帳): each of the day's photos beside last time's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Site
from inspections.coverage import counted
from inspections.diagnosis import SlopeRow
from inspections.models import Finding, Photo
from inspections.templatetags.conditions import as_said


class LedgerRow(NamedTuple):
    subject: str
    # What was recorded of the subject that day.
    remarks: list[str]
    photo: Any
    before: Any
    before_on: date | None


def photo_ledger(
    site: Site, day: date, findings: Sequence[Finding], slope_rows: Sequence[SlopeRow]
) -> list[LedgerRow]:
    return [*_of_slope(slope_rows), *_of_anchors(site, day, findings)]


def _of_slope(slope_rows: Sequence[SlopeRow]) -> Iterator[LedgerRow]:
    for row in slope_rows:
        finding = row.finding
        earlier = [
            (photo, each.inspection.inspected_on)
            for each in row.earlier
            for photo in each.photos.all()
        ]
        remarks = [row.name, finding.size_text, finding.place_text, finding.note]
        subject = _("Slope %(number)s") % {"number": finding.number}
        yield from _paired(subject, remarks, list(finding.photos.all()), earlier)


def _of_anchors(site: Site, day: date, findings: Sequence[Finding]) -> Iterator[LedgerRow]:
    found = defaultdict(list)
    for finding in findings:
        found[finding.anchor_id].append(finding)
    photos = counted(Photo, site).filter(inspection__inspected_on__lte=day)
    pictured = photos.filter(inspection__inspected_on=day).values("anchor")
    photos = photos.filter(anchor__in=pictured).select_related("anchor", "inspection")
    in_order = photos.order_by("anchor__sort_key", "anchor", "inspection__inspected_on", "pk")
    for anchor, own in groupby(in_order, key=lambda photo: photo.anchor):
        dated = [(photo, photo.inspection.inspected_on) for photo in own]
        taken = [photo for photo, on in dated if on == day]
        subject = f"{_('Anchor')} {anchor.number}"
        remarks = [
            " / ".join(filter(None, said)) for _condition, *said in as_said(found[anchor.pk])
        ]
        yield from _paired(subject, remarks, taken, dated[: -len(taken)])


def _paired(
    subject: str, remarks: list[str], photos: Sequence[Any], earlier: Sequence[tuple[Any, date]]
) -> Iterator[LedgerRow]:
    """In the order taken, with those of the last day that has any. `earlier` is oldest first."""
    last_time = [(photo, on) for photo, on in earlier if on == earlier[-1][1]]
    for index, photo in enumerate(photos):
        before, on = last_time[min(index, len(last_time) - 1)] if last_time else (None, None)
        yield LedgerRow(subject, list(filter(None, remarks)), photo, before, on)
