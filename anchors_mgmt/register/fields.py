"""Model fields for measured quantities. Each may be unknown, since old ledgers have holes."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise


def finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError(_("Enter a number."))


def above_zero(value: float) -> None:
    if value <= 0:
        raise ValidationError(_("Must be more than 0. Leave it blank if it is unknown."))


def measure(label: StrOrPromise, low: float, high: float) -> "models.FloatField[Any, float | None]":
    limits: list[Any] = [finite, MinValueValidator(low), MaxValueValidator(high)]
    return models.FloatField(label, null=True, blank=True, validators=limits)


def size(label: StrOrPromise, high: float) -> "models.FloatField[Any, float | None]":
    limits: list[Any] = [finite, above_zero, MaxValueValidator(high)]
    return models.FloatField(label, null=True, blank=True, validators=limits)


def count(label: StrOrPromise, high: int) -> "models.PositiveIntegerField[Any, int | None]":
    return models.PositiveIntegerField(
        label, null=True, blank=True, validators=[MaxValueValidator(high)]
    )
