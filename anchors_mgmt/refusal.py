"""What a write function raises instead of storing bad input."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.http import Http404
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Fault:
    message: StrOrPromise
    field: str | None = None
    # Which item of a bulk write.
    index: int = 0


class Refusal(Exception):
    def __init__(self, *faults: Fault | StrOrPromise) -> None:
        self.faults = [each if isinstance(each, Fault) else Fault(each) for each in faults]
        super().__init__("\n".join(str(each.message) for each in self.faults))


class RecordGone(Refusal, Http404):
    """It was deleted after the caller read it. A page that expects no refusal answers 404."""

    def __init__(self) -> None:
        super().__init__(_("This record no longer exists. It was discarded or taken back."))


def refuse_any(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise Refusal(*found)


def assign(record: Model, values: Mapping[str, Any], index: int = 0) -> list[Fault]:
    """Sets each value that its field accepts, and gives a fault for each that it does not."""
    faults = []
    for name, value in values.items():
        try:
            setattr(record, name, _cleaned(record._meta.model, name, value))
        except ValidationError as error:
            faults.append(Fault(" ".join(error.messages), name, index))
    return faults


def _clean(model: type[Model], name: str, value: Any) -> Any:
    field: Any = model._meta.get_field(name)
    if value is None and not field.null:
        value = field.get_default()
    if isinstance(value, str) and "\0" in value:
        raise ValidationError(_("Text cannot hold a null character."))
    return field.clean(value, None)


# A ledger repeats the same few values down its columns.
_clean_again = lru_cache(4096, typed=True)(_clean)


def _cleaned(model: type[Model], name: str, value: Any) -> Any:
    is_plain = type(value) in (int, float, date) or (type(value) is str and len(value) < 50)
    return (_clean_again if is_plain else _clean)(model, name, value)


def stale_edit() -> StrOrPromise:
    return _("Someone else changed this record after you opened it. Open it again to see how.")


def is_stale(record: Any, values: Mapping[str, Any]) -> bool:
    """Whether `values` name a `version` other than that of the record, read under the lock."""
    return bool(values.get("version", record.version) != record.version)


def require_version(record: Any, values: Mapping[str, Any]) -> None:
    if is_stale(record, values):
        raise Refusal(stale_edit())


def require_why(why: str, field: str = "why") -> None:
    if not why.strip():
        raise Refusal(Fault(_("Give a reason."), field))
