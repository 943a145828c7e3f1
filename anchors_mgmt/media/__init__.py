"""Stored files. The storage may be another server, so it is never called inside `writing`."""

import logging
from typing import Any, Self

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError
from django.db.models import Model
from django.utils.translation import gettext as _

from anchors_mgmt.outside import Unavailable

logger = logging.getLogger(__name__)


class StorageUnavailable(Unavailable):
    """The bucket does not answer, or refuses us."""

    @staticmethod
    def advice() -> str:
        return _(
            "The storage for photos and files does not answer. "
            "Try again later, or tell whoever runs the server."
        )


class NewFile:
    """A file for one field of a record that is still to be saved.

    Enter it before `writing`: that stores the file. Leaving it deletes the file again unless a
    saved record names it, so a refusal or a repeat leaves nothing behind. It can be nested.
    """

    def __init__(self, model: type[Model], field: str, data: bytes) -> None:
        self._field: Any = model._meta.get_field(field)
        self._data, self._name, self._depth = data, "", 0
        self._record: Model | None = None

    def __enter__(self) -> Self:
        self._store()
        self._depth += 1
        return self

    def __exit__(self, *_: object) -> None:
        self._depth -= 1
        if not self._depth:
            self._delete_unless_named()

    def attach_to(self, record: Model) -> None:
        self._store()
        self._record = record
        setattr(record, self._field.name, self._name)

    def _store(self) -> None:
        if self._name:
            return
        self._name = self._field.generate_filename(None, self._field.name)
        try:
            self._name = default_storage.save(self._name, ContentFile(self._data))
        except OSError:
            # A full disk leaves the part that fitted.
            self._delete_unless_named()
            raise

    def _delete_unless_named(self) -> None:
        record = self._record
        try:
            if record is not None:
                saved = type(record)._base_manager.filter(pk=record.pk)
                if saved.filter(**{self._field.name: self._name}).exists():
                    return
            default_storage.delete(self._name)
        except (OSError, DatabaseError) as error:
            logger.warning("%s may be left in the storage unused: %s", self._name, error)
        self._name = ""
