"""Photos as a PDF loads them."""

import io
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.utils.translation import gettext as _
from PIL import Image

from anchors_mgmt.media import StorageUnavailable
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.reports.pdf import Assets
from inspections.models import SlopePhoto

# A photo's 58 × 44 mm at 300 dpi.
PHOTO_PIXELS = (685, 520)


def previews(photos: Iterable[Any]) -> Assets:
    """Of anchors or of the slope. A template names each as `karte:` and its preview's name."""
    return {f"karte:{photo.preview.name}": partial(reduced_preview, photo) for photo in photos}


def reduced_preview(photo: Any, size: tuple[int, int] = PHOTO_PIXELS) -> bytes:
    """A document never goes out without one of its photos."""
    printed = io.BytesIO()
    try:
        with photo.preview.open("rb") as file, Image.open(file) as image:
            image.thumbnail(size)
            image.save(printed, "JPEG", quality=80)
    except StorageUnavailable:
        raise
    except OSError:
        message = _(
            "The photo %(name)s (%(place)s) is missing from the server or damaged. "
            "Put %(file)s back from a backup, or remove the photo."
        )
        facts = {"name": photo.name, "place": _place(photo), "file": photo.preview.name}
        raise Refusal(message % facts) from None
    return printed.getvalue()


def _place(photo: Any) -> str:
    if isinstance(photo, SlopePhoto):
        return f"{photo.finding.number}, {photo.finding.inspection.inspected_on}"
    return f"{photo.anchor.number}, {photo.inspection.inspected_on}"
