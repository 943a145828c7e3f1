"""Photos as a PDF loads them."""

import io
from collections.abc import Iterable
from functools import partial
from typing import Any

from PIL import Image

from anchors_mgmt.reports.pdf import Assets

# A photo's 58 × 44 mm at 300 dpi.
PHOTO_PIXELS = (685, 520)


def previews(photos: Iterable[Any]) -> Assets:
    """Of anchors or of the slope. A template names each as `karte:` and its preview's name."""
    return {f"karte:{photo.preview.name}": partial(_read_preview, photo) for photo in photos}


def _read_preview(photo: Any) -> bytes:
    printed = io.BytesIO()
    with photo.preview.open("rb") as file, Image.open(file) as image:
        image.thumbnail(PHOTO_PIXELS)
        image.save(printed, "JPEG", quality=80)
    return printed.getvalue()
