"""Photos and the face map, drawn to suit the frame that a form gives them."""

import math
from functools import partial
from typing import Any

import resvg_py
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from PIL import ImageFont

from anchors_mgmt.register.models import Site
from anchors_mgmt.reports.pdf import font_path
from inspections.diagnosis import diagnose
from inspections.documents.photos import reduced_preview
from inspections.figures.face_map import CELL_WIDTH, FaceMap, face_map
from inspections.owner_forms.xlsx import Picture
from inspections.site_summary import anchors_in_service

# Twice the screen's 96 dpi is enough for a photo on paper. Small lettering needs more.
PHOTO_SHARPNESS, FACE_SHARPNESS = 2, 3
LONGEST_SIDE = 5000
MOST_PANELS = 6
LINE_HEIGHT, LETTER_WIDTH, LEAST_WIDTH = 22, 11, 480


def photo_picture(photo: Any) -> Picture:
    return Picture(photo.name, partial(_draw_photo, photo))


def face_picture(site: Site, colouring: str) -> Picture:
    return Picture(_("Face map"), partial(_draw_face, site, colouring))


def _draw_photo(photo: Any, width: int, height: int) -> bytes:
    return reduced_preview(photo, (width * PHOTO_SHARPNESS, height * PHOTO_SHARPNESS))


def _draw_face(site: Site, colouring: str, width: int, height: int) -> bytes:
    """A long face is cut into as many panels as draws it largest."""
    anchors = list(anchors_in_service(site))
    draw = partial(face_map, anchors, colouring, outlines=diagnose(site, anchors).outlines)
    whole = draw()
    columns = max((panel.width // CELL_WIDTH for panel in whole.panels), default=1)
    cuts = [draw(math.ceil(columns / panels)) for panels in range(2, MOST_PANELS + 1)]

    def scale(page: dict[str, Any]) -> float:
        return min(width / page["width"], height / page["height"])

    page = max(map(_laid_out, (whole, *cuts)), key=scale)
    zoom = min(scale(page) * FACE_SHARPNESS, LONGEST_SIDE / max(page["width"], page["height"]))
    font = str(font_path())
    return resvg_py.svg_to_bytes(
        render_to_string("owner_forms/face.svg", page).strip(),
        background="#fff",
        width=max(round(page["width"] * zoom), 1),
        skip_system_fonts=True,
        font_files=[font],
        sans_serif_family=ImageFont.truetype(font).getname()[0],
    )


def _laid_out(face: FaceMap) -> dict[str, Any]:
    """The panels one under another, then the legend."""
    width = max([LEAST_WIDTH] + [panel.width for panel in (*face.panels, *face.unplaced)])
    panels, legend, x, y = [], [], 0, 0
    for panel in (*face.panels, *face.unplaced):
        has_heading = bool(face.unplaced) and panel is face.unplaced[0]
        y += LINE_HEIGHT * has_heading
        panels.append((y, panel, has_heading))
        y += panel.height
    for mark in (*face.legend, *face.outline_legend):
        length = 50 + LETTER_WIDTH * len(mark.meaning)
        if x + length > width:
            x, y = 0, y + LINE_HEIGHT
        legend.append((x + 24, y + LINE_HEIGHT, mark))
        x += length
    height = y + 3 * LINE_HEIGHT
    return {"face": face, "panels": panels, "legend": legend, "width": width, "height": height}
