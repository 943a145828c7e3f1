import hashlib
import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import IO, Any, Self

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _
from PIL import Image, JpegImagePlugin

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media import NewFile
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any
from anchors_mgmt.register.models import Anchor
from inspections.models import Inspection, Photo, SlopePhoto
from inspections.photo_copies import marked_copy
from inspections.pictures import open_picture, upright
from inspections.writes.entries import require_reason

MOST_MEGABYTES = 30
# What phones sell as 108 and 64 megapixels is a little more. Only a JPEG can be read reduced.
MOST_MEGAPIXELS = 110
MOST_MEGAPIXELS_UNREDUCED = 70
PREVIEW_PIXELS = 1000
FORMATS = ("JPEG", "PNG", "WEBP")
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")

# Pillow warns from 89 megapixels.
Image.MAX_IMAGE_PIXELS = MOST_MEGAPIXELS * 10**6


class Picture:
    """An upload that was found readable, and its preview."""

    def __init__(self, data: bytes, preview: bytes, sha256: str) -> None:
        self.data, self.preview, self.sha256 = data, preview, sha256
        self._files = NewFile(Photo, "original", data), NewFile(Photo, "preview", preview)

    @contextmanager
    def stored(self) -> Iterator[Self]:
        """Goes around the outermost `writing`, as a NewFile does."""
        with self._files[0], self._files[1]:
            yield self

    def store_in(self, photo: Photo | SlopePhoto) -> None:
        photo.sha256 = self.sha256
        for file in self._files:
            file.attach_to(photo)
        photo.save()


# A caller that is itself `writing` hands over a Picture that it stored beforehand.
Upload = IO[Any] | Picture


def read_picture(name: str, file: Upload) -> Picture:
    if isinstance(file, Picture):
        return file
    data = file.read(MOST_MEGABYTES * 2**20 + 1)
    return Picture(data, _preview(name, data), hashlib.sha256(data).hexdigest())


@contextmanager
def stored_pictures(files: Iterable[Any]) -> Iterator[list[tuple[str, Picture]]]:
    """A form's uploads with their names. None is stored unless all are readable."""
    pictures = [(str(file.name), read_picture(str(file.name), file)) for file in files]
    with ExitStack() as stack:
        yield [(name, stack.enter_context(picture.stored())) for name, picture in pictures]


def add_photo(
    actor: Actor, inspection: Inspection, anchor: Anchor, name: str, file: Upload, reason: str = ""
) -> Photo:
    """Keeps the file as received, beside an upright preview. Sent twice, it is kept once."""
    actor.require(Role.INSPECTOR)
    with (
        read_picture(name, file).stored() as picture,
        writing(actor, Role.INSPECTOR, at=[inspection]),
    ):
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
    if describe_photo(actor, photo, values, reason):
        redraw_preview(photo.pk)


def describe_photo(actor: Actor, photo: Photo, values: Mapping[str, Any], reason: str = "") -> bool:
    """The part of `edit_photo` that needs no storage. True if the preview must be redrawn."""
    with writing(actor, Role.INSPECTOR, at=[photo]):
        actor.require_sight_of(photo)
        photo = Photo.objects.get(pk=photo.pk)
        before = history.snapshot(photo, ("caption", "mark"))
        refuse_any(assign(photo, {"caption": values.get("caption", photo.caption)}))
        photo.mark = values.get("mark", photo.mark)
        after = history.snapshot(photo, before)
        if after == before:
            return False
        require_reason(photo.inspection, reason)
        actor.require(Role.MANAGER if photo.inspection.is_approved else Role.INSPECTOR)
        photo.save()
        history.log(actor, photo, before, after, reason)
    return photo.mark != before["mark"]


def redraw_preview(photo_id: int) -> None:
    """With the mark that is stored. Safe to repeat."""
    stored = Photo.objects.filter(pk=photo_id)
    if photo := stored.first():
        preview = NewFile(Photo, "preview", marked_copy(photo, PREVIEW_PIXELS))
        with preview, transaction.atomic():
            # Whoever has changed the mark in the meantime draws it too.
            current = stored.select_for_update().first()
            if current and current.mark == photo.mark:
                preview.attach_to(current)
                current.save(update_fields=["preview"])


def remove_photo(actor: Actor, photo: Photo, reason: str = "") -> None:
    """The file stays on disk, under the name that the history gives."""
    with writing(actor, Role.INSPECTOR, at=[photo]):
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
    if len(data) > MOST_MEGABYTES * 2**20:
        raise _too_large(name, MOST_MEGAPIXELS)
    formats = _heic_format(name) if _is_heic(data) else FORMATS
    output = io.BytesIO()
    try:
        with open_picture(data, formats) as image:
            is_jpeg = isinstance(image, JpegImagePlugin.JpegImageFile)
            megapixels = MOST_MEGAPIXELS if is_jpeg else MOST_MEGAPIXELS_UNREDUCED
            if image.width * image.height > megapixels * 10**6:
                raise _too_large(name, megapixels)
            upright(image, PREVIEW_PIXELS).save(output, "JPEG", quality=80)
    except Image.DecompressionBombError:
        raise _too_large(name, MOST_MEGAPIXELS) from None
    except (Refusal, MemoryError):
        raise
    except Exception:  # The same bytes would fail again, so a phone must not be told to retry.
        message = _("%(name)s is not a readable JPEG, PNG or WebP picture.") % {"name": name}
        raise Refusal(Fault(message, "photos")) from None
    return output.getvalue()


def _too_large(name: str, megapixels: int) -> Refusal:
    facts = {"name": name, "megabytes": MOST_MEGABYTES, "megapixels": megapixels}
    message = _("%(name)s is over %(megabytes)s MB or %(megapixels)s megapixels.") % facts
    return Refusal(Fault(message, "photos"))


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
