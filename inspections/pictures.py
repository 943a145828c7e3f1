"""Any picture that a camera, a phone or a scanner makes, as a small upright one in plain colour."""

import io

from PIL import ExifTags, Image

_EXIF, _JPEG = b"Exif\0\0", b"\xff\xd8"
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


def open_picture(data: bytes, formats: tuple[str, ...] | None = None) -> Image.Image:
    """Pillow cannot even open a JPEG whose resolution tag is odd. Then its tags are hidden."""
    try:
        return Image.open(io.BytesIO(data), formats=formats)
    except Exception:
        if not data.startswith(_JPEG) or _EXIF not in data:
            raise
    image = Image.open(io.BytesIO(data.replace(_EXIF, b"None\0\0", 1)), formats=["JPEG"])
    image.info["exif"] = data[data.index(_EXIF) :][: 2**16]
    return image


def upright(original: Image.Image, pixels: int) -> Image.Image:
    """In RGB, no more than `pixels` long, and without the original's metadata."""
    image = original
    if image.mode.startswith("I"):
        # Pillow would clip 16 bits to 8, and nearly all would be white.
        image = image.point(lambda value: value / 257).convert("L")
    elif image.mode in ("1", "P") or "transparency" in image.info:
        image = image.convert("RGBA")
    image.thumbnail((pixels, pixels))
    image = image.convert("RGBA")
    on_white = Image.new("RGB", image.size, "white")
    on_white.paste(image, mask=image)
    turn = _turn(original)
    return on_white if turn is None else on_white.transpose(turn)


def _turn(image: Image.Image) -> Image.Transpose | None:
    """Not `exif_transpose`, which writes all the other tags again and fails on any odd one."""
    try:
        return _TURNS.get(image.getexif().get(ExifTags.Base.Orientation, 1))
    except Exception:  # Pillow raises many kinds on damaged tags, and the picture is still good.
        return None
