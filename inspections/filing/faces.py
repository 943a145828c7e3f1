"""The face by condition and by force, sized to share one landscape page."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from inspections.figures.face_map import (
    Colouring,
    FaceMap,
    Mark,
    Outline,
    face_map,
    named_colouring,
)

MOST_COLUMNS = 46
EARLIER = "#d5d9dd"
# What the page leaves for the drawings, in mm: one above the other, side by side, or alone.
STACKED, SIDE_BY_SIDE, ALONE = (267, 68), (130, 145), (267, 150)
# In mm for one unit of the drawing. The least prints an anchor's number at 3.5 pt.
LEAST_SCALE, MOST_SCALE = 0.137, 0.3


class FaceSheet(NamedTuple):
    faces: list[tuple[str, FaceMap]]
    units_per_mm: float
    is_one_page: bool
    is_side_by_side: bool = False


def face_sheet(
    anchors: Sequence[Anchor], outlines: Sequence[Outline], day: date | None = None
) -> FaceSheet:
    """A face too large to read on one page runs on over more."""
    inspected = {anchor.pk: anchor.assessment.last_inspected_on for anchor in anchors}
    measured = {anchor.pk: anchor.assessment.tested_on for anchor in anchors}
    colourings = {
        _("By condition"): _dated("condition", inspected, day, _("Not inspected this time")),
        _("By the latest force ÷ design force, cut to two decimals"): _dated(
            "ratio", measured, day, _("Not measured this time")
        ),
    }
    faces = [
        (title, face_map(anchors, colouring, MOST_COLUMNS, outlines))
        for title, colouring in colourings.items()
    ]
    panels = [*faces[0][1].panels, *faces[0][1].unplaced]
    width = max((panel.width for panel in panels), default=1)
    heights = [panel.height for panel in panels] or [1]

    def fitting(room: tuple[int, int], height: int) -> float:
        return min(room[0] / width, room[1] / height, MOST_SCALE)

    stacked, beside = fitting(STACKED, sum(heights)), fitting(SIDE_BY_SIDE, sum(heights))
    if max(stacked, beside) < LEAST_SCALE:
        two_a_page = max(fitting(STACKED, max(heights)), LEAST_SCALE)
        return FaceSheet(faces, 1 / min(two_a_page, fitting(ALONE, max(heights))), False)
    return FaceSheet(faces, 1 / max(stacked, beside), True, is_side_by_side=beside > stacked)


def _dated(name: str, days: Mapping[int, date | None], day: date | None, meaning: str) -> Colouring:
    """Shades what rests on an earlier visit, which would pass for that day's."""
    usual = named_colouring(name)
    earlier = {pk for pk, on in days.items() if on and day and on < day}

    def mark(anchor: Anchor) -> Mark:
        return usual.mark(anchor)._replace(shading=[[EARLIER]] if anchor.pk in earlier else ())

    return Colouring(mark, usual.legend + [Mark(meaning, fill=EARLIER)] * bool(earlier), usual.note)
