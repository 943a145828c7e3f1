"""Copies of a photo with its circle or arrow, and with a board. The original is only read."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any

from django.utils.translation import gettext as _
from PIL import Image, ImageDraw, ImageFont

from anchors_mgmt.media import StorageUnavailable
from anchors_mgmt.media.checking import DamagedFile, open_checked
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.reports.pdf import font_path
from inspections.models import Photo, SlopePhoto
from inspections.models.records import describe_finding
from inspections.pictures import open_picture, upright
from inspections.vocabulary import CLEAN
from inspections.writes.photo_names import split_name

BOARD_COPY_PIXELS = 1600
_BOARD_WIDTH, _LABEL_WIDTH, _FONT_SIZE, _LINE_HEIGHT, _PADDING = 600, 152, 26, 34, 8
_MOST_LINES_A_ROW = 4
_BOARD_GREEN = "#17402f"


@contextmanager
def photo_file(photo: Photo | SlopePhoto, field: str) -> Iterator[IO[bytes]]:
    """Names a photo that cannot be read, since no document may go out without it."""
    stored = getattr(photo, field)
    try:
        with open_checked(stored) as file:
            yield file
    except OSError as error:
        if isinstance(error, StorageUnavailable) and not isinstance(error, DamagedFile):
            raise
        message = _(
            "The photo %(name)s (%(place)s) is missing from the server or damaged. "
            "Put %(file)s back from a backup, or remove the photo."
        )
        subject = photo.finding if isinstance(photo, SlopePhoto) else photo.anchor
        place = f"{subject.number}, {photo.inspection.inspected_on}"
        facts = {"name": photo.name, "place": place, "file": stored.name}
        raise Refusal(message % facts) from None


def marked_copy(photo: Photo, pixels: int) -> bytes:
    return _jpeg(_marked(photo, pixels))


def board_copy(photo: Photo | SlopePhoto, job: str = "") -> bytes:
    """The board is in the corner that is farthest from the mark, or else at the lower left."""
    picture, board = _marked(photo, BOARD_COPY_PIXELS), _board(board_rows(photo, job))
    size = max(picture.width, board.width), max(picture.height, board.height)
    copy = Image.new("RGB", size, "white")
    copy.paste(picture)
    x, y = photo.mark.get("end" if photo.mark.get("shape") == "arrow" else "start", (1, 0))
    left = copy.width - board.width if x < 0.5 else 0
    top = copy.height - board.height if y <= 0.5 else 0
    copy.paste(board, (left, top))
    return _jpeg(copy)


def board_rows(photo: Photo | SlopePhoto, job: str = "") -> list[tuple[str, str]]:
    if isinstance(photo, SlopePhoto):
        subject = _("Place"), photo.finding.place_text
        finding = finding_shown(photo)
    else:
        subject = _("Anchor"), photo.anchor.number
        finding = finding_shown(photo) or _anchors_findings(photo)
    rows = [
        (_("Job name"), job),
        (_("Site"), photo.inspection.site.name),
        subject,
        (_("Date"), photo.inspection.inspected_on.isoformat()),
        (_("Finding"), finding),
        (_("Caption"), photo.caption),
    ]
    return [(label, text) for label, text in rows if text]


def finding_shown(photo: Photo | SlopePhoto) -> str:
    if isinstance(photo, SlopePhoto):
        return f"{photo.finding.title} {photo.finding.size_text}".strip()
    shown, _file_name = split_name(photo.name)
    return describe_finding(*shown, None) if shown else ""


def _anchors_findings(photo: Photo) -> str:
    """For a photo of the anchor as a whole. "Nothing wrong" is said only where it stands alone."""
    findings = list(photo.inspection.findings.filter(anchor=photo.anchor_id).order_by("pk"))
    shown = [finding for finding in findings if finding.state != CLEAN] or findings
    return _(", ").join(finding.name for finding in shown)


def draw_mark(image: Image.Image, mark: Mapping[str, Any]) -> None:
    """A circle around `start` through `end`, or an arrow from `start` to `end`.

    Each point is a share of the upright picture's width and height.
    """
    (x0, y0), (x1, y1) = (
        (x * image.width, y * image.height) for x, y in (mark["start"], mark["end"])
    )
    draw, unit = ImageDraw.Draw(image), max(image.size) / 1000
    angle, barb = math.atan2(y0 - y1, x0 - x1), 50 * unit
    left, right = (
        (x1 + barb * math.cos(angle + turn), y1 + barb * math.sin(angle + turn))
        for turn in (-0.5, 0.5)
    )
    # A white edge, since red alone is lost on rust.
    for colour, width in (("white", math.ceil(14 * unit)), ("red", math.ceil(8 * unit))):
        if mark["shape"] == "circle":
            draw.circle((x0, y0), math.hypot(x1 - x0, y1 - y0) + width / 2, None, colour, width)
        else:
            draw.line([(x0, y0), (x1, y1)], colour, width)
            draw.line([left, (x1, y1), right], colour, width, joint="curve")


def _marked(photo: Photo | SlopePhoto, pixels: int) -> Image.Image:
    with suppress(ImportError):
        import pillow_heif

        pillow_heif.register_heif_opener()
    with photo_file(photo, "original") as file, open_picture(file.read()) as original:
        image = upright(original, pixels)
    # A small picture is enlarged, or the board would hide it.
    scale = pixels / max(image.size)
    width, height = (max(round(side * scale), 1) for side in image.size)
    image = image.resize((width, height))
    if photo.mark:
        draw_mark(image, photo.mark)
    return image


def _board(rows: Sequence[tuple[str, str]]) -> Image.Image:
    font = ImageFont.truetype(font_path(), _FONT_SIZE)
    wrapped = [(label, _wrap(text, font)) for label, text in rows]
    heights = [len(lines) * _LINE_HEIGHT + 2 * _PADDING for _label, lines in wrapped]
    board = Image.new("RGB", (_BOARD_WIDTH, sum(heights) + 1), _BOARD_GREEN)
    draw, top = ImageDraw.Draw(board), 0
    for (label, lines), height in zip(wrapped, heights, strict=True):
        cells = ((0, _LABEL_WIDTH, [label]), (_LABEL_WIDTH, _BOARD_WIDTH - 1, lines))
        for left, right, texts in cells:
            draw.rectangle((left, top, right, top + height), outline="white")
            for number, text in enumerate(texts):
                middle = top + _PADDING + (number + 0.5) * _LINE_HEIGHT
                draw.text((left + _PADDING, middle), text, "white", font, "lm")
        top += height
    return board


def _wrap(text: str, font: ImageFont.FreeTypeFont) -> list[str]:
    """By the character, as Japanese is."""
    lines = [""]
    for character in " ".join(text.split()):
        if font.getlength(lines[-1] + character) > _BOARD_WIDTH - _LABEL_WIDTH - 2 * _PADDING:
            if len(lines) == _MOST_LINES_A_ROW:
                return [*lines[:-1], lines[-1][:-1] + "…"]
            lines.append("")
        lines[-1] += character
    return lines


def _jpeg(image: Image.Image) -> bytes:
    output = io.BytesIO()
    image.save(output, "JPEG", quality=85)
    return output.getvalue()
