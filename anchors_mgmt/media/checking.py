"""A stored file is held against its record, since a full disk or a failed copy cuts files short."""

import hashlib
from typing import IO, Any

from django.utils.translation import gettext as _

from anchors_mgmt.media import StorageUnavailable

# A record's `sha256` is that of the file in one of these fields.
_HASHED_FIELDS = ("original", "file")
_SHA256_OF_NOTHING = hashlib.sha256().hexdigest()
_END_OF_JPEG = b"\xff\xd9"


class DamagedFile(StorageUnavailable):
    @staticmethod
    def advice() -> str:
        return _(
            "This file is missing from the server or damaged. "
            "Ask whoever runs the server to put it back from a backup."
        )


def has_sha256(model: Any, field_name: str) -> bool:
    return field_name in _HASHED_FIELDS and hasattr(model, "sha256")


def is_whole(found_sha256: str, recorded_sha256: str) -> bool:
    """Where no checksum was recorded, only an empty file is known to be damaged."""
    if recorded_sha256:
        return found_sha256 == recorded_sha256
    return found_sha256 != _SHA256_OF_NOTHING


def open_checked(stored: Any) -> IO[bytes]:
    """Opens a record's file, or raises `DamagedFile`."""
    record = stored.instance
    recorded = record.sha256 if has_sha256(type(record), stored.field.name) else ""
    try:
        file = stored.storage.open(stored.name)
    except FileNotFoundError:
        raise DamagedFile(stored.name) from None
    digest, ending = hashlib.sha256(), b""
    for chunk in file.chunks():
        digest.update(chunk)
        ending = (ending + chunk[-2:])[-2:]
    # A preview has no checksum, but is a JPEG of our own making.
    is_cut = stored.field.name == "preview" and ending != _END_OF_JPEG
    if is_cut or not is_whole(digest.hexdigest(), recorded):
        file.close()
        raise DamagedFile(stored.name)
    file.seek(0)
    return file
