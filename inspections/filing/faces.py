"""The face by condition and by force, sized to share one landscape page."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Anchor
from inspections.figures.face_map import FaceMap, Outline, face_map

MOST_COLUMNS = 46
# What the page leaves for the drawings, in mm: one above the other, side by side, or alone.
STACKED, SIDE_BY_SIDE, ALONE = (267, 68), (130, 145), (267, 150)
# In mm for one unit of the drawing. The least prints an anchor's number at 3.5 pt.
LEAST_SCALE, MOST_SCALE = 0.137, 0.3


class FaceSheet(NamedTuple):
    faces: list[tuple[str, FaceMap]]
    units_per_mm: float
    is_one_page: bool
    is_side_by_side: bool = False


def face_sheet(anchors: Sequence[Anchor], outlines: Sequence[Outline]) -> FaceSheet:
    """A face too large to read on one page runs on over more."""
    titles = {"condition": _("By condition"), "ratio": _("By the latest force ÷ design force")}
    faces = [(titles[by], face_map(anchors, by, MOST_COLUMNS, outlines)) for by in titles]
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
