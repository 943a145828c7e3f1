"""Photos as a PDF loads them."""

import io
from collections.abc import Iterable
from functools import partial
from typing import Any

from PIL import Image

from anchors_mgmt.reports.pdf import Assets
from inspections.photo_copies import photo_file

# A photo's 58 × 44 mm at 300 dpi.
PHOTO_PIXELS = (685, 520)


def previews(photos: Iterable[Any]) -> Assets:
    """Of anchors or of the slope. A template names each as `karte:` and its preview's name."""
    return {f"karte:{photo.preview.name}": partial(reduced_preview, photo) for photo in photos}


def reduced_preview(photo: Any, size: tuple[int, int] = PHOTO_PIXELS) -> bytes:
    printed = io.BytesIO()
    with photo_file(photo, "preview") as file, Image.open(file) as image:
        image.thumbnail(size)
        image.save(printed, "JPEG", quality=80)
    return printed.getvalue()
