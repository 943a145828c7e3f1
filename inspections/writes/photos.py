import hashlib
import io
from collections.abc import Mapping
from typing import IO, Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any
from anchors_mgmt.register.models import Anchor
from inspections.models import Inspection, Photo, SlopePhoto
from inspections.photo_copies import marked_copy
from inspections.writes.entries import require_reason

MOST_MEGABYTES = 30
MOST_MEGAPIXELS = 64
PREVIEW_PIXELS = 1000
FORMATS = ("JPEG", "PNG", "WEBP")
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")


class Picture(NamedTuple):
    data: bytes
    preview: bytes
    sha256: str

    def store_in(self, photo: Photo | SlopePhoto) -> None:
        photo.sha256 = self.sha256
        photo.original.save("original", ContentFile(self.data), save=False)
        photo.preview.save("preview", ContentFile(self.preview))


def read_picture(name: str, file: IO[Any]) -> Picture:
    data = file.read(MOST_MEGABYTES * 2**20 + 1)
    return Picture(data, _preview(name, data), hashlib.sha256(data).hexdigest())


def add_photo(
    actor: Actor, inspection: Inspection, anchor: Anchor, name: str, file: IO[Any], reason: str = ""
) -> Photo:
    """Keeps the file as received, beside an upright preview. Sent twice, it is kept once."""
    picture = read_picture(name, file)
    with writing(actor, Role.INSPECTOR):
        actor.require_sight_of(inspection)
        inspection = Inspection.objects.get(pk=inspection.pk)
        if inspection.site_id != anchor.site_id:
            raise PermissionDenied
        if kept := inspection.photos.filter(anchor=anchor, sha256=picture.sha256).first():
            return kept
        actor.require(Role.MANAGER if inspection.is_approved else Role.INSPECTOR)
        require_reason(inspection, reason)
        photo = Photo(inspection=inspection, anchor=anchor, name=name)
        picture.store_in(photo)
        history.log(actor, photo, None, _snapshot(photo), reason)
    return photo


def edit_photo(actor: Actor, photo: Photo, values: Mapping[str, Any], reason: str = "") -> None:
    """Changes the `caption` or `mark`. The original is never touched."""
    with writing(actor, Role.INSPECTOR):
        actor.require_sight_of(photo)
        photo = Photo.objects.get(pk=photo.pk)
        before = history.snapshot(photo, ("caption", "mark"))
        refuse_any(assign(photo, {"caption": values.get("caption", photo.caption)}))
        photo.mark = values.get("mark", photo.mark)
        after = history.snapshot(photo, before)
        if after == before:
            return
        require_reason(photo.inspection, reason)
        actor.require(Role.MANAGER if photo.inspection.is_approved else Role.INSPECTOR)
        if photo.mark != before["mark"]:
            photo.preview.save(
                "preview", ContentFile(marked_copy(photo, PREVIEW_PIXELS)), save=False
            )
        photo.save()
        history.log(actor, photo, before, after, reason)


def remove_photo(actor: Actor, photo: Photo, reason: str = "") -> None:
    """The file stays on disk, under the name that the history gives."""
    with writing(actor, Role.INSPECTOR):
        actor.require_sight_of(photo)
        photo = Photo.objects.get(pk=photo.pk)
        if not photo.inspection.is_draft and not actor.manages:
            raise Refusal(
                _("Once it is submitted, only a manager can take back what was recorded.")
            )
        require_reason(photo.inspection, reason)
        history.log(actor, photo, _snapshot(photo), None, reason)
        photo.delete()


def _snapshot(photo: Photo) -> history.Snapshot:
    return {"name": photo.name, "original": photo.original.name}


def _preview(name: str, data: bytes) -> bytes:
    facts = {"name": name, "megabytes": MOST_MEGABYTES, "megapixels": MOST_MEGAPIXELS}
    too_large = _("%(name)s is over %(megabytes)s MB or %(megapixels)s megapixels.") % facts
    if len(data) > MOST_MEGABYTES * 2**20:
        raise Refusal(Fault(too_large, "photos"))
    formats = _heic_format(name) if _is_heic(data) else FORMATS
    try:
        with Image.open(io.BytesIO(data), formats=formats) as image:
            if image.width * image.height > MOST_MEGAPIXELS * 10**6:
                raise Refusal(Fault(too_large, "photos"))
            image.thumbnail((PREVIEW_PIXELS, PREVIEW_PIXELS))
            output = io.BytesIO()
            ImageOps.exif_transpose(image).convert("RGB").save(output, "JPEG", quality=80)
    except Image.DecompressionBombError:
        raise Refusal(Fault(too_large, "photos")) from None
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError):
        message = _("%(name)s is not a readable JPEG, PNG or WebP picture.") % facts
        raise Refusal(Fault(message, "photos")) from None
    return output.getvalue()


def _is_heic(data: bytes) -> bool:
    return data[4:8] == b"ftyp" and data[8:12] in _HEIC_BRANDS


def _heic_format(name: str) -> tuple[str, ...]:
    try:
        import pillow_heif
    except ImportError:
        message = _(
            "%(name)s is a HEIC picture, which this server cannot convert. "
            "Send it as JPEG, or have the extra anchor-karte[heic] installed."
        )
        raise Refusal(Fault(message % {"name": name}, "photos")) from None
    pillow_heif.register_heif_opener()
    return ("HEIF",)
