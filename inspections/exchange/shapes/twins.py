"""One force written twice, in kN and in tf."""

from anchors_mgmt.tables.units import GRAVITY, factor
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Field
from inspections.exchange.shapes.words import TEXT


def agree_but_for_rounding(kn: float, converted_kn: float) -> bool:
    """A force in tf is rounded to a whole one at most."""
    return abs(kn - converted_kn) <= GRAVITY / 2


def drop_twins(fields: list[Field]) -> None:
    """The column in kN is read, where the other says nothing more."""
    for field in fields:
        is_in_tf = factor(field.unit, "kN") == GRAVITY and not field.is_taught
        if is_in_tf and any(_is_twin(field, other) for other in fields if other.unit == "kn"):
            field.role = TEXT


def _is_twin(in_tf: Field, in_kn: Field) -> bool:
    if (in_tf.role, in_tf.period.names, in_tf.anchor) != (
        in_kn.role,
        in_kn.period.names,
        in_kn.anchor,
    ):
        return False
    for tf, kn in zip(in_tf.cells(), in_kn.cells(), strict=False):
        size, size_kn = values.figure(tf), values.figure(kn)
        if size is None or size_kn is None:
            if tf not in ("", kn) and not values.is_filler(tf):
                return False
        elif not agree_but_for_rounding(size_kn, size * GRAVITY):
            return False
    return True
